using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Grpc.Core;
using Handover.Core.Runs;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Reports;
using Handover.Server.Requests;
using Handover.Server.Sweeps;

namespace Handover.Server.Work;

/// <summary>Somewhere to run one simulation after another.</summary>
/// <param name="reportedRunCount">To have the run recorded: how many share its report. Otherwise 0.</param>
internal delegate IAsyncEnumerable<SimulationReply> SweepLane(
    V1.SimulateRequest request, int reportedRunCount, CancellationToken cancellation);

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
    public async IAsyncEnumerable<EncodedReply> SweepAsync(
        V1.SweepRequest request, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var done = new double[request.Variants.Count];
        V1.Comparison? comparison = null;
        await foreach (var reply in OwnThread.CollectAsync(RunAsync, Progress, cancellation))
        {
            yield return reply;
        }

        if (request.IncludeComparison)
        {
            yield return EncodedReply.Of(comparison!).Within(V1.SweepResponse.ComparisonFieldNumber);
        }

        EncodedReply Progress() =>
            EncodedReply.Of(new V1.SweepResponse { Progress = new() { FractionDone = done.DefaultIfEmpty().Average() } });

        async Task RunAsync(ChannelWriter<EncodedReply> results, CancellationToken stop)
        {
            // Once the scenarios are checked, this covers the copies of them that the lanes are given.
            using var memory = new Admission(budget, "the sweep", MemoryEstimate.Scenario);
            var sweep = await OwnThread.RunAsync(() => new Sweep(request, Read), stop);
            using var report = request.IncludeReport ? new SweepReport(sweep, budget) : null;
            var finished = request.FinishedResults.Select(result => result.Index).ToHashSet();

            // One that the report records runs again, but its result is not sent twice.
            foreach (var index in finished.Where(index => ReportedRunCount(index) == 0))
            {
                done[index] = 1;
            }

            var pending = new ConcurrentQueue<int>(Enumerable.Range(0, done.Length).Where(i => done[i] == 0));
            var options = new ParallelOptions { MaxDegreeOfParallelism = done.Length, CancellationToken = stop };
            await Parallel.ForEachAsync(lanes.Open(), options, (lane, stopLane) => WorkAsync(lane, mayClose: true, stopLane));
            await WorkAsync(lanes.Open().First(), mayClose: false, stop);
            if (request.IncludeComparison || report is not null)
            {
                comparison = await OwnThread.RunAsync(sweep.Compare, stop);
                foreach (var piece in report?.Pieces(comparison) ?? [])
                {
                    await results.WriteAsync(EncodedReply.Of(new V1.SweepResponse { Report = piece }), stop);
                }
            }

            int ReportedRunCount(int index) => report?.RunCountFor(index) ?? 0;

            Scenario Read(V1.Scenario scenario)
            {
                stop.ThrowIfCancellationRequested();
                memory.Expect(scenario, limits);
                return ScenarioReader.Read(scenario, limits);
            }

            async ValueTask WorkAsync(SweepLane lane, bool mayClose, CancellationToken stopLane)
            {
                while (pending.TryDequeue(out var i))
                {
                    try
                    {
                        await foreach (var reply in lane(sweep.Simulation(i), ReportedRunCount(i), stopLane))
                        {
                            done[i] = Math.Max(done[i], reply.FractionDone);
                            if (reply.Recording is { } recording)
                            {
                                report?.Keep(i, recording);
                            }

                            if (reply.Summary is { } summary && !finished.Contains(i))
                            {
                                await results.WriteAsync(sweep.Finish(i, summary), stopLane);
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
}
