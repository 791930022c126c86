using System.Diagnostics;
using Grpc.Core;
using Grpc.Net.Client;

namespace Handover.Client;

/// <summary>The nodes that a client may use, which one it uses now, and when it moves on to the next.</summary>
internal sealed class Servers : IDisposable
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    // A peer that hangs up before it has ever answered is more likely the wrong port than a node in trouble.
    private static readonly TimeSpan PatienceWithStrangers = TimeSpan.FromSeconds(1);

    private readonly Uri[] urls;
    private readonly GrpcChannel[] channels;
    private readonly TimeSpan reconnectTimeout;
    private volatile int current;
    private volatile bool everAnswered;

    public Servers(IEnumerable<string> addresses, HandoverClientOptions options)
    {
        var opener = new Channels(options);
        urls = [.. addresses.Select(opener.UrlOf)];
        if (urls.Length == 0)
        {
            throw new ArgumentException("No server's address is given; write HOST:PORT.");
        }

        channels = [.. urls.Select(url => opener.Open(url, hasAlternative: urls.Length > 1))];
        reconnectTimeout = options.ReconnectTimeout;
    }

    public int Count => channels.Length;

    /// <summary>Makes a call once, on the first node that takes a connection.</summary>
    public async Task<T> CallAsync<T>(Func<GrpcChannel, Task<T>> call, CancellationToken cancellationToken)
    {
        var first = current;
        for (var tried = 1; ; tried++)
        {
            var node = (first + tried - 1) % channels.Length;
            try
            {
                var reply = await call(channels[node]).ConfigureAwait(false);
                (current, everAnswered) = (node, true);
                return reply;
            }
            catch (RpcException failure)
            {
                cancellationToken.ThrowIfCancellationRequested();
                everAnswered |= failure.IsFromServer;
                MoveOn(node, failure);
                if (!failure.NeverConnected || tried == channels.Length)
                {
                    throw failure.Explained(failure.NeverConnected ? urls : [urls[node]]);
                }
            }
        }
    }

    /// <summary>Makes a call that is safe to repeat, node after node, until one answers or the time to reconnect is up.</summary>
    public async Task<T> RetryAsync<T>(Func<GrpcChannel, Task<T>> call, CancellationToken cancellationToken)
    {
        Stopwatch? lostFor = null;
        for (var pause = FirstPause; ; pause = pause * 2 < LongestPause ? pause * 2 : LongestPause)
        {
            try
            {
                return await CallAsync(call, cancellationToken).ConfigureAwait(false);
            }
            catch (RpcException failure) when (failure.IsTransient && (everAnswered || !failure.NeverConnected))
            {
                lostFor ??= Stopwatch.StartNew();
                if (lostFor.Elapsed >= (everAnswered ? reconnectTimeout : PatienceWithStrangers))
                {
                    throw;
                }
            }

            // Jitter keeps the many clients of a lost node from coming back in step.
            await Task.Delay(pause * (0.5 + (Random.Shared.NextDouble() / 2)), cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>For a stream that fails after its first message. If its node is at fault, the next call starts at another.</summary>
    public RpcException Broke(GrpcChannel channel, RpcException failure)
    {
        var node = Array.IndexOf(channels, channel);
        MoveOn(node, failure);
        return failure.Explained([urls[node]]);
    }

    public void Dispose() => Array.ForEach(channels, channel => channel.Dispose());

    private void MoveOn(int node, RpcException failure) => current = failure.IsTransient ? (node + 1) % channels.Length : node;
}
