using Handover.Core.Policies;
using Handover.Core.Statistics;

namespace Handover.Core.Runs;

/// <summary>
/// A simulation in which a schedule makes every choice, under the rules of demand-aware. A choice that breaks one leaves
/// its terminal unserved.
/// </summary>
public sealed class Scoring : IScheduledRun
{
    private readonly Run run;
    private readonly StandingChoices standing;
    private readonly ViolationTally violations = new();

    /// <param name="rows">In order of time. Each holds from the first step at or after its time.</param>
    /// <param name="connectionTerminalCount">As for a <see cref="Simulation"/>.</param>
    public Scoring(Scenario scenario, IReadOnlyList<ScheduleRow> rows, Workers workers, int connectionTerminalCount = 0)
    {
        scenario = scenario with { Policy = PolicyKind.DemandAware };
        var tally = new RunTally(scenario.Constellation.Count, connectionTerminalCount);
        run = new(scenario, PolicyCatalog.For(scenario, workers), workers, tally);
        standing = new(rows);
        standing.Follow(scenario.Initial);
    }

    /// <summary>From 0 to 1. Another thread may read it at any time.</summary>
    public double FractionDone => (double)run.StepCount / run.Scenario.StepCount;

    public IEnumerable<StepResult> Steps(DecisionDetail detail, CancellationToken cancellation = default)
    {
        while (run.StepCount < run.Scenario.StepCount)
        {
            var time = run.Scenario.TimeOfStep(run.StepCount);
            var changes = run.Scenario.ChangesBetween(run.LastTime, time).ToList();
            changes.ForEach(change => standing.Follow(change.Changes));
            var choices = Changes.None with { Choices = standing.At(time), OnBadChoice = BadChoiceAction.LeaveUnserved };
            var result = run.Step(time, [.. changes, new(time, choices)], detail, cancellation);
            violations.Add(result, standing.LineOf);
            yield return result;
        }
    }

    public Observation? Observe(string terminalId) => run.Observe(terminalId);

    public AssignmentCopy CopyAssignment(int maxTerminalCount) => run.CopyAssignment(maxTerminalCount);

    public Score Summarize() =>
        new(run.Summarize(run.Scenario.DurationS), violations.CountByRule, violations.First, [.. standing.UnusedRows]);
}
