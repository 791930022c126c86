using System.Collections.Concurrent;
using System.Threading.Channels;
using Grpc.Core;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Requests;

namespace Handover.Server.Work;

/// <summary>Somewhere to run one simulation after another.</summary>
internal delegate IAsyncEnumerable<SimulationReply> SweepLane(V1.SimulateRequest request, CancellationToken cancellation);

/// <summary>Where a sweep's simulations run: on this process's cores, or on those of a cluster.</summary>
internal interface ISweepLanes
{
    /// <summary>One lane for each simulation that should run at once.</summary>
    IEnumerable<SweepLane> Open();
}

/// <summary>
/// Gives each lane the next variant whenever it is free. A lane that finds no memory closes and leaves its variant to the
/// others, so a sweep fails for want of memory only if not even one simulation at a time fits.
/// </summary>
internal sealed class Sweeper(ISweepLanes lanes, MemoryBudget budget, Limits limits)
{
    /// <returns>SweepResponses.</returns>
    public IAsyncEnumerable<EncodedReply> SweepAsync(V1.SweepRequest request, CancellationToken cancellation)
    {
        var done = new double[request.Variants.Count];
        return OwnThread.CollectAsync(RunAsync, Progress, cancellation);

        EncodedReply Progress() =>
            EncodedReply.Of(new V1.SweepResponse { Progress = new() { FractionDone = done.DefaultIfEmpty().Average() } });

        async Task RunAsync(ChannelWriter<EncodedReply> results, CancellationToken stop)
        {
            // Once the scenario is checked, this covers the copies of it that the lanes are given.
            using var memory = new Admission(budget, "the sweep", MemoryEstimate.Scenario);
            memory.Expect(request.Scenario, limits);
            var variants = await OwnThread.RunAsync(() => SweepReader.Read(request, limits), stop);
            var pending = new ConcurrentQueue<int>(Enumerable.Range(0, variants.Length));
            var options = new ParallelOptions { MaxDegreeOfParallelism = variants.Length, CancellationToken = stop };
            await Parallel.ForEachAsync(lanes.Open(), options, (lane, stopLane) => WorkAsync(lane, mayClose: true, stopLane));
            await WorkAsync(lanes.Open().First(), mayClose: false, stop);

            async ValueTask WorkAsync(SweepLane lane, bool mayClose, CancellationToken stopLane)
            {
                while (pending.TryDequeue(out var i))
                {
                    try
                    {
                        await foreach (var reply in lane(SweepReader.Simulation(request, variants[i]), stopLane))
                        {
                            done[i] = Math.Max(done[i], reply.FractionDone);
                            if (reply.Summary is { } summary)
                            {
                                await results.WriteAsync(Result(i, variants[i], summary), stopLane);
                            }
                        }
                    }
                    catch (Refusal refusal) when (mayClose && refusal.StatusCode == StatusCode.ResourceExhausted)
                    {
                        pending.Enqueue(i);
                        return;
                    }
                }
            }
        }
    }

    private static EncodedReply Result(int index, V1.Variant variant, byte[][] summary) =>
        EncodedReply.Of(new V1.VariantResult { Index = index, Variant = variant })
            .With(EncodedReply.Of(summary).Within(V1.VariantResult.SummaryFieldNumber))
            .Within(V1.SweepResponse.ResultFieldNumber);
}
