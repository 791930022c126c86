using System.Diagnostics;
using System.Runtime.CompilerServices;
using Grpc.Core;
using Grpc.Net.Client;
using Handover.V1;

namespace Handover.Client;

/// <summary>A watch that outlives its connection.</summary>
internal static class Watches
{
    public static async IAsyncEnumerable<WatchRunResponse> RunAsync(
        Servers servers, WatchRunRequest request, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var clock = Stopwatch.StartNew();
        var rest = request.Clone();
        AsyncServerStreamingCall<WatchRunResponse>? call = null;
        try
        {
            while (await servers.RetryAsync(ReadAsync, cancellationToken).ConfigureAwait(false) is { } reply)
            {
                rest.AfterSequence = reply.Assignment?.Sequence ?? reply.Result?.Sequence ?? rest.AfterSequence;
                rest.Incarnation = reply.Assignment?.Incarnation ?? rest.Incarnation;
                yield return reply;
            }
        }
        finally
        {
            call?.Dispose();
        }

        async Task<WatchRunResponse?> ReadAsync(GrpcChannel channel)
        {
            try
            {
                call ??= Start(channel);
                return await Parts.ReadAsync(call.ResponseStream, cancellationToken).ConfigureAwait(false);
            }
            catch (RpcException)
            {
                call?.Dispose();
                call = null;
                if (request.HasDurationS)
                {
                    rest.DurationS = Math.Max(0, request.DurationS - clock.Elapsed.TotalSeconds);
                }

                throw;
            }
        }

        AsyncServerStreamingCall<WatchRunResponse> Start(GrpcChannel channel) =>
            new HandoverService.HandoverServiceClient(channel).WatchRun(rest.Clone(), cancellationToken: cancellationToken);
    }
}
