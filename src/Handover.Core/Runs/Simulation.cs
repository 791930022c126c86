using Handover.Core.Policies;
using Handover.Core.Statistics;

namespace Handover.Core.Runs;

/// <summary>A run whose clock and changes come from its scenario.</summary>
public sealed class Simulation : IScheduledRun
{
    private readonly SimulationPlanner? planner;
    private readonly Run run;

    /// <param name="connectionTerminalCount">
    /// For how many terminals, the first to join, the summary says who served them when.
    /// </param>
    public Simulation(Scenario scenario, Workers workers, int connectionTerminalCount = 0)
        : this(
            scenario, workers, scenario.Policy == PolicyKind.Planned ? new(scenario, workers) : null, connectionTerminalCount)
    {
    }

    internal Simulation(Scenario scenario, Workers workers, SimulationPlanner? planner, int connectionTerminalCount)
    {
        this.planner = planner;
        var tally = new RunTally(scenario.Constellation.Count, connectionTerminalCount);
        run = new(scenario, PolicyCatalog.For(scenario, workers, planner), workers, tally);
    }

    /// <summary>From 0 to 1. Another thread may read it at any time.</summary>
    public double FractionDone => (planner?.StepsDone(run.StepCount) ?? run.StepCount) / run.Scenario.StepCount;

    public IEnumerable<StepResult> Steps(DecisionDetail detail, CancellationToken cancellation = default)
    {
        while (run.StepCount < run.Scenario.StepCount)
        {
            yield return run.StepAsScheduled(detail, cancellation);
        }
    }

    public Observation? Observe(string terminalId) => run.Observe(terminalId);

    public AssignmentCopy CopyAssignment(int maxTerminalCount) => run.CopyAssignment(maxTerminalCount);

    public Summary Summarize() => run.Summarize(run.Scenario.DurationS) with
    {
        HandoverLowerBound = run.StepCount == run.Scenario.StepCount ? planner?.LowerBound : null,
    };
}
