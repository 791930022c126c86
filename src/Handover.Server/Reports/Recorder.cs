using Handover.Core;
using Handover.Core.Runs;
using Handover.Core.Statistics;
using Handover.Server.Memory;

namespace Handover.Server.Reports;

/// <summary>Follows a run through its steps, for its report. It changes no decision.</summary>
internal sealed class Recorder : IDisposable
{
    private readonly Sampling sampling;
    private readonly MemoryBudget.Reservation memory;
    private readonly OrderedDictionary<string, LinkHistory> histories = [];
    private readonly List<AssignmentCopy> frames = [];

    /// <param name="runCount">How many runs the report records.</param>
    public Recorder(Scenario scenario, int runCount, MemoryBudget budget)
    {
        sampling = Sampling.Of(scenario, runCount);
        var placeCount = sampling.FrameCount * (scenario.Constellation.Count + scenario.Gateways.Count);
        memory = budget.ForWork("the report");
        memory.Resize(MemoryEstimate.Recording(sampling.LinkCount, placeCount, sampling.MostBytes));
        foreach (var id in sampling.FollowedIds)
        {
            histories[id] = new(id);
        }
    }

    /// <summary>Takes the steps, and passes them on with the decisions that <paramref name="detail"/> asks for.</summary>
    public IEnumerable<StepResult> Steps(IScheduledRun run, DecisionDetail detail, CancellationToken cancellation)
    {
        foreach (var step in run.Steps(detail == DecisionDetail.None ? DecisionDetail.Changes : detail, cancellation))
        {
            Record(run, step);
            yield return detail == DecisionDetail.None ? step with { Decisions = [] } : step;
        }
    }

    /// <param name="given">The scenario as it was asked for.</param>
    /// <returns>The recording, as <see cref="Pages.PageData"/>.</returns>
    public byte[] Finish(Summary summary, V1.Scenario? given, CancellationToken cancellation)
    {
        LinkHistory[] followed = [.. histories.Values.Where(history => history.SkylineDeg is not null)];
        return new Recording(summary, given ?? new(), sampling, followed, frames).Pack(cancellation);
    }

    public void Dispose() => memory.Dispose();

    private void Record(IScheduledRun run, StepResult result)
    {
        var step = result.Sequence - 1;
        var isSampled = sampling.HasSample(step);
        var changed = new HashSet<LinkHistory>();
        foreach (var decision in result.Decisions)
        {
            if (histories.TryGetValue(decision.TerminalId, out var history)
                && history.IsChangedBy(decision)
                && (isSampled || history.Admits(step, sampling.MostChanges)))
            {
                history.Add(step, decision.Transition, decision.Reason, run.Observe(history.Id));
                changed.Add(history);
            }
        }

        foreach (var history in isSampled ? histories.Values.Except(changed) : [])
        {
            if (run.Observe(history.Id) is { } terminal)
            {
                history.Add(step, terminal.Link is null ? Transition.Outage : Transition.Keep, Reason.None, terminal);
            }
        }

        if (sampling.HasFrame(step))
        {
            frames.Add(run.CopyAssignment(maxTerminalCount: 0));
        }
    }
}
