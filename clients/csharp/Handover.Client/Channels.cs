using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Grpc.Net.Client;

namespace Handover.Client;

/// <summary>Turns an address and the options into a gRPC channel.</summary>
internal sealed class Channels(HandoverClientOptions options)
{
    private const int DefaultPort = 50051;
    private const int MaxMessageBytes = 256 << 20;

    private readonly AuthenticationHeaderValue? authorization =
        Bearer(options.Token ?? Environment.GetEnvironmentVariable("HANDOVER_TOKEN"));

    private readonly X509ChainPolicy? trust = Trust(options.CaFile ?? Environment.GetEnvironmentVariable("HANDOVER_CA_FILE"));

    /// <summary>With no scheme, an address means TLS just when a CA file is given, and its port is 50051 unless stated.</summary>
    public Uri UrlOf(string address)
    {
        var hasScheme = address.Contains("://", StringComparison.Ordinal);
        if (!Uri.TryCreate(hasScheme ? address : $"grpc://{address}", UriKind.Absolute, out var url)
            || (hasScheme && url.Scheme is not ("http" or "https"))
            || url is not { Host.Length: > 0, UserInfo: "", PathAndQuery: "/" })
        {
            // What stands before an @ may be a secret.
            var shown = address[(address.LastIndexOf('@') + 1)..];
            throw new ArgumentException($"\"{shown}\" is not a server's address; write HOST:PORT, http://HOST:PORT or https://HOST:PORT.");
        }

        return hasScheme ? url : new UriBuilder(trust is null ? "http" : "https", url.Host, url.IsDefaultPort ? DefaultPort : url.Port).Uri;
    }

    /// <param name="hasAlternative">
    /// Whether there is another node to go to, and so a reason to give a silent one up early.
    /// </param>
    public GrpcChannel Open(Uri url, bool hasAlternative)
    {
        var handler = new SocketsHttpHandler
        {
            ConnectTimeout = TimeSpan.FromSeconds(5),
            KeepAlivePingDelay = TimeSpan.FromSeconds(hasAlternative ? 1 : 5),
            KeepAlivePingTimeout = TimeSpan.FromSeconds(hasAlternative ? 4 : 10),
            KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
            EnableMultipleHttp2Connections = true,
            UseProxy = url.Scheme == "https" && !url.IsLoopback,
            SslOptions = { CertificateChainPolicy = trust },
        };

        // Given an HttpClient, gRPC connects whenever it is asked to, and adds no backoff of its own to a live run's.
        var http = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan, DefaultRequestHeaders = { Authorization = authorization } };
        return GrpcChannel.ForAddress(url, new GrpcChannelOptions
        {
            HttpClient = http,
            DisposeHttpClient = true,
            MaxReceiveMessageSize = MaxMessageBytes,
        });
    }

    private static AuthenticationHeaderValue? Bearer(string? text) => text?.Trim() switch
    {
        null or "" => null,
        var token when token.All(character => character is >= ' ' and <= '~') => new("Bearer", token),
        _ => throw new ArgumentException("The token must be one line of printable ASCII characters."),
    };

    private static X509ChainPolicy? Trust(string? caFile)
    {
        if (string.IsNullOrEmpty(caFile))
        {
            return null;
        }

        var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        try
        {
            policy.CustomTrustStore.ImportFromPemFile(caFile);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new ArgumentException($"The CA file {caFile} cannot be read: {error.Message}", error);
        }

        return policy.CustomTrustStore.Count > 0 ? policy : throw new ArgumentException($"The CA file {caFile} holds no PEM certificate.");
    }
}
