using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;
using StackExchange.Redis;

namespace Handover.Cluster.Storage;

/// <summary>Finds out why Redis could not be connected to, which its library reports alike for nearly every cause.</summary>
internal static class RedisDiagnosis
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <summary>What follows "Redis at HOST:PORT". It sends no password.</summary>
    public static async Task<string> ExplainAsync(ConfigurationOptions configuration)
    {
        var endPoint = configuration.EndPoints[0];
        try
        {
            var plainAnswer = await AskAsync(endPoint, PingAsync);
            if (plainAnswer is ['+' or '-', ..])
            {
                return configuration.Ssl
                    ? "does not speak TLS; write redis://, and no ssl=true"
                    : Refuses(plainAnswer, configuration);
            }

            if (!configuration.Ssl)
            {
                return "takes the connection but does not answer as Redis; if it needs TLS, write rediss://";
            }

            var host = configuration.SslHost ?? (endPoint as DnsEndPoint)?.Host ?? $"{(endPoint as IPEndPoint)?.Address}";
            var secureAnswer = await AskAsync(endPoint, (stream, stop) => PingSecurelyAsync(stream, host, stop));
            return secureAnswer is ['+' or '-', ..]
                ? Refuses(secureAnswer, configuration)
                : "does not answer as Redis over TLS; it may want a client certificate, which a node cannot present";
        }
        catch (AuthenticationException e)
        {
            return $"failed in TLS: {e.Message.TrimEnd('.')}; on Linux, name a private CA in the SSL_CERT_FILE variable";
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException)
        {
            return $"does not answer: {(e is SocketException ? e.Message : "the connection timed out")}";
        }
    }

    private static string Refuses(string answer, ConfigurationOptions configuration) => answer switch
    {
        _ when answer.StartsWith("-NOAUTH", StringComparison.Ordinal) => string.IsNullOrEmpty(configuration.Password)
            ? "needs a password; put it in the HANDOVER_REDIS_PASSWORD variable"
            : "refuses the password in HANDOVER_REDIS_PASSWORD, or its user",
        ['-', .. var error] => $"answers: {error}",
        _ => "answers, but refuses the node's commands; check its password, user and database, and that it is no replica",
    };

    // Null if the other side hangs up or stays silent.
    private static async Task<string?> AskAsync(EndPoint endPoint, Func<Stream, CancellationToken, Task<string?>> ask)
    {
        using var patience = new CancellationTokenSource(Patience);
        using var socket = endPoint is UnixDomainSocketEndPoint
            ? new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified)
            : new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(endPoint, patience.Token);
        try
        {
            await using var stream = new NetworkStream(socket);
            return await ask(stream, patience.Token);
        }
        catch (Exception e) when (e is IOException or OperationCanceledException)
        {
            return null;
        }
    }

    private static async Task<string?> PingSecurelyAsync(Stream stream, string host, CancellationToken stop)
    {
        await using var secure = new SslStream(stream);
        await secure.AuthenticateAsClientAsync(new() { TargetHost = host }, stop);
        return await PingAsync(secure, stop);
    }

    private static async Task<string?> PingAsync(Stream stream, CancellationToken stop)
    {
        await stream.WriteAsync("PING\r\n"u8.ToArray(), stop);
        var answer = new byte[200];
        return Encoding.ASCII.GetString(answer, 0, await stream.ReadAsync(answer, stop)).Split('\r', '\n')[0];
    }
}
