using System.Runtime.CompilerServices;
using Grpc.Core;
using Handover.V1;

namespace Handover.Client;

/// <summary>Carries a sweep on when the node that runs it is lost. The cluster itself makes up for the loss of any other.</summary>
internal static class Sweeps
{
    public static async IAsyncEnumerable<SweepResponse> RunAsync(
        SweepRequest request,
        int nodeCount,
        Func<SweepRequest, CancellationToken, IAsyncEnumerable<SweepResponse>> send,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var pending = Enumerable.Range(0, request.Variants.Count).ToList();
        do
        {
            int[] sent = [.. pending];
            var part = new SweepRequest
            {
                Scenario = request.Scenario,
                SummaryOptions = request.SummaryOptions,
                Variants = { sent.Select(i => request.Variants[i]) },
                InParts = true,
            };
            var replies = send(part, cancellationToken).GetAsyncEnumerator(cancellationToken);
            await using (replies.ConfigureAwait(false))
            {
                while (await NextAsync(replies, mayLose: nodeCount > 1).ConfigureAwait(false) is { } reply)
                {
                    if (reply.Result is { } result)
                    {
                        pending.Remove(result.Index = sent[result.Index]);
                    }

                    reply.Progress?.FractionDone = 1 - (1 - reply.Progress.FractionDone) * sent.Length / request.Variants.Count;
                    yield return reply;
                }
            }
        }
        while (pending.Count > 0 && --nodeCount > 0);
    }

    private static async Task<SweepResponse?> NextAsync(IAsyncEnumerator<SweepResponse> replies, bool mayLose)
    {
        try
        {
            return await replies.MoveNextAsync().ConfigureAwait(false) ? replies.Current : null;
        }
        catch (RpcException failure) when (mayLose && failure.IsTransient)
        {
            return null;
        }
    }
}
