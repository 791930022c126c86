using System.Runtime.CompilerServices;
using Handover.Cluster.Nodes;
using Handover.Server;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Services;
using Handover.Server.Work;

namespace Handover.Cluster.Sweeps;

[Alias("simulation")]
internal interface ISimulationGrain : IGrainWithGuidKey
{
    /// <param name="request">
    /// A serialised SimulateRequest. With in_parts, the summary comes in <see cref="Answer.Parts"/>.
    /// </param>
    [Alias("simulate")]
    IAsyncEnumerable<Answer> SimulateAsync(byte[] secret, [Immutable] byte[] request, CancellationToken cancellation);

    /// <summary>The same in parts, and with the summary comes <see cref="Answer.Recording"/>.</summary>
    /// <param name="reportedRunCount">As for a <see cref="SweepLane"/>.</param>
    [Alias("record")]
    IAsyncEnumerable<Answer> RecordAsync(
        byte[] secret, [Immutable] byte[] request, int reportedRunCount, CancellationToken cancellation);
}

/// <summary>Runs one simulation of a sweep, and keeps nothing.</summary>
[GrainType("simulation")]
[CollectionAgeLimit(Minutes = 2)]
internal sealed class SimulationGrain(
    Simulator simulator, MemoryBudget budget, Limits limits, ClusterSecret clusterSecret, Faults faults)
    : Grain, ISimulationGrain
{
    public IAsyncEnumerable<Answer> SimulateAsync(byte[] secret, byte[] request, CancellationToken cancellation) =>
        RecordAsync(secret, request, reportedRunCount: 0, cancellation);

    public async IAsyncEnumerable<Answer> RecordAsync(
        byte[] secret, byte[] request, int reportedRunCount, [EnumeratorCancellation] CancellationToken cancellation)
    {
        clusterSecret.Require(secret);
        await using var answers = AnswersAsync(request, reportedRunCount, cancellation).GetAsyncEnumerator(cancellation);
        while (await NextAsync() is { } answer)
        {
            yield return answer;
        }

        async Task<Answer?> NextAsync()
        {
            try
            {
                return await answers.MoveNextAsync() ? answers.Current : null;
            }
            catch (Exception e) when (!Faults.IsCancellation(e))
            {
                return Answer.Of(faults.Explain(e, nameof(SimulateAsync)));
            }
        }
    }

    private async IAsyncEnumerable<Answer> AnswersAsync(
        byte[] bytes, int reportedRunCount, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var memory = new RequestMemory(budget, limits);
        var request = memory.Parse<V1.SimulateRequest>(bytes);
        await foreach (var reply in simulator.SimulateAsync(request, reportedRunCount, cancellation))
        {
            yield return reply.Summary switch
            {
                null => Answer.Of(new V1.SimulateResponse { Progress = new() { FractionDone = reply.FractionDone } }),
                var summary when request.InParts => new([], Parts: summary, Recording: reply.Recording),
                var summary =>
                    Answer.Of(new V1.SimulateResponse { Summary = V1.Summary.Parser.ParseFrom(Parts.Join(summary)) }),
            };
        }
    }
}
