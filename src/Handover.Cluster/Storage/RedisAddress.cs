using System.Globalization;
using System.Net;
using StackExchange.Redis;

namespace Handover.Cluster.Storage;

/// <summary>Reads where Redis is. No message quotes the text, which may hold a password.</summary>
internal static class RedisAddress
{
    private const int DefaultPort = 6379;
    private const string Forms = "write HOST:PORT and any options, redis://HOST:PORT, or rediss://HOST:PORT for TLS";
    private const string NoPassword = "leave the password out, and put it in the HANDOVER_REDIS_PASSWORD variable";

    /// <exception cref="ArgumentException">It cannot be read.</exception>
    public static ConfigurationOptions Parse(string text, string? password)
    {
        // Options may follow a URL as they follow HOST:PORT.
        var parts = text.Split(',', 2, StringSplitOptions.TrimEntries);
        parts[0] = parts[0].Contains("://", StringComparison.Ordinal) ? OptionsOf(parts[0]) : parts[0];
        var configuration = ConfigurationOptions.Parse(string.Join(',', parts));
        if (configuration.EndPoints.Count == 0 || configuration.Password is not null)
        {
            throw new ArgumentException(configuration.Password is null ? Forms : NoPassword);
        }

        configuration.Password = password;
        configuration.BacklogPolicy = BacklogPolicy.FailFast;
        configuration.ReconnectRetryPolicy = new LinearRetry(500);
        configuration.SetDefaultPorts();
        return configuration;
    }

    public static bool IsLoopback(ConfigurationOptions configuration) => configuration.EndPoints.All(endPoint => endPoint switch
    {
        IPEndPoint ip => IPAddress.IsLoopback(ip.Address),
        DnsEndPoint name => name.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase),
        _ => true,
    });

    private static string OptionsOf(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url)
            || url is not { Scheme: "redis" or "rediss", Host.Length: > 0, Query: "" })
        {
            throw new ArgumentException(text.Contains('@') ? $"{Forms}; {NoPassword}" : Forms);
        }

        var credentials = url.UserInfo.Split(':', 2);
        if (credentials is [_, { Length: > 0 }])
        {
            throw new ArgumentException(NoPassword);
        }

        var database = url.AbsolutePath.Trim('/');
        if (database.Length > 0 && !int.TryParse(database, NumberStyles.None, CultureInfo.InvariantCulture, out _))
        {
            throw new ArgumentException("the URL's path must be the number of a database");
        }

        return $"{url.Host}:{(url.IsDefaultPort ? DefaultPort : url.Port)},ssl={url.Scheme == "rediss"}"
            + (credentials[0].Length > 0 ? $",user={Uri.UnescapeDataString(credentials[0])}" : "")
            + (database.Length > 0 ? $",defaultDatabase={database}" : "");
    }
}
