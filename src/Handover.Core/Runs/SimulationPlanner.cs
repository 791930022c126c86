using Handover.Core.Candidates;
using Handover.Core.Planning;
using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <summary>
/// Makes the plans of the planned policy. The same scenario runs a window ahead under demand-aware and under look-ahead.
/// That shows the planner each step's links, and the better of the two schedules is the one to beat.
/// </summary>
/// <remarks>The plans depend on the scenario alone, so a planner that was interrupted just starts again.</remarks>
/// <param name="windowSteps">The most steps to plan together.</param>
internal sealed class SimulationPlanner(Scenario scenario, Workers workers, int windowSteps = Window.MaxStepCount)
{
    // Roughly the shares of the time that running ahead takes, and following the plan. The search takes the rest.
    private const double AheadShare = 0.3;
    private const double FollowShare = 0.05;

    private Work? work;
    private double aheadCount;
    private double searchedCount;

    /// <summary>On the handovers plus re-attachments of the steps that are settled; null where none can be proved.</summary>
    public long? LowerBound => work is { KnowsEveryLimit: true } ? work.Planner.LowerBound : null;

    /// <summary>The work done so far, as a number of steps that are wholly dealt with. Any thread may ask.</summary>
    public double StepsDone(long decidedCount)
    {
        var searched = Volatile.Read(ref searchedCount);
        return searched + AheadShare * (Volatile.Read(ref aheadCount) - searched) + FollowShare * (decidedCount - searched);
    }

    /// <summary>The plan that settles a step. Steps must be the scenario's own, and be asked for in order.</summary>
    public Plan PlanFor(long step, double time, CancellationToken cancellation)
    {
        if (time != scenario.TimeOfStep(step) || step >= scenario.StepCount)
        {
            throw new InvalidOperationException("The planned policy needs a simulation. For a live run, use look-ahead.");
        }

        var present = work ?? new(scenario, workers, windowSteps);
        work = null;
        while (present.Plan.SettledEnd <= step)
        {
            PlanNextWindow(present, cancellation);
        }

        work = present;
        return present.Plan;
    }

    private static long ChangeCount(Run run)
    {
        var summary = run.Summarize();
        return summary.Totals.HandoverCount + summary.ReattachCount;
    }

    private void PlanNextWindow(Work present, CancellationToken cancellation)
    {
        do
        {
            present.StepAhead(cancellation);
            Volatile.Write(ref aheadCount, present.StepCount);
        }
        while (present.StepCount < scenario.StepCount && !present.Planner.IsFull);

        if (present.Rivals.Count > 1)
        {
            var best = present.Rivals.MinBy(rival => FinalChangeCount(rival.Run, cancellation));
            present.Rivals.RemoveAll(rival => rival != best);
        }

        var runEnds = present.StepCount == scenario.StepCount;
        var first = present.Plan.SettledEnd;
        var count = present.Planner.SettledCount(runEnds);
        present.Plan = present.Planner.Settle(
            present.Rivals[0].Baseline, runEnds, scenario.Planning.Effort, Report, cancellation);

        void Report(double done) => Volatile.Write(ref searchedCount, first + done * count);
    }

    // A copy goes on to the end, so that no schedule need be kept for longer than a window.
    private long FinalChangeCount(Run run, CancellationToken cancellation)
    {
        var copy = Run.Resume(run.Scenario, run.Save(), workers);
        while (copy.StepCount < scenario.StepCount)
        {
            copy.StepAsScheduled(DecisionDetail.None, cancellation);
        }

        return ChangeCount(copy);
    }

    private sealed record Rival(Run Run, Baseline Baseline);

    /// <summary>The planner knows a terminal by its join number, which is the same in every run of the scenario.</summary>
    private sealed class Work(Scenario scenario, Workers workers, int windowSteps)
    {
        private readonly StepLinks links = new(workers);
        private int terminalCount;

        public RollingPlanner Planner { get; } = new(scenario.Constellation.Count, windowSteps, workers);

        public List<Rival> Rivals { get; } =
        [
            new(new(scenario with { Policy = PolicyKind.DemandAware }, workers), new(scenario.Constellation.Count)),
            new(new(scenario with { Policy = PolicyKind.LookAhead }, workers), new(scenario.Constellation.Count)),
        ];

        public Plan Plan { get; set; } = new(0, 0, 0, []);

        /// <summary>The planner knows nothing of bandwidth, and which satellites get antennas depends on the schedule.</summary>
        public bool KnowsEveryLimit { get; private set; } = true;

        public long StepCount => Rivals[0].Run.StepCount;

        public void StepAhead(CancellationToken cancellation)
        {
            Rivals.ForEach(rival => rival.Run.StepAsScheduled(DecisionDetail.None, cancellation));
            var finder = Rivals[0].Run.Links!;
            KnowsEveryLimit &= !finder.Fleet.SharesBandwidth && !finder.Fleet.Gateways.Any(gateway => gateway.AntennaCount > 0);
            var rows = RowsByJoinNumber(finder.Terminals);
            var schedules = Rivals.ConvertAll(rival => SatellitesOf(rival.Run));
            foreach (var (rival, satellites) in Rivals.Zip(schedules))
            {
                rival.Baseline.Add(satellites);
            }

            links.Survey(finder, rows, cancellation);
            Planner.Add(links, finder.Fleet.Capacities, schedules[0], cancellation);
        }

        private int[] SatellitesOf(Run run) => Array.ConvertAll(
            RowsByJoinNumber(run.Links!.Terminals), row =>
                row == StepLinks.Absent ? Fleet.NoSatellite : run.Satellites.Span[row]);

        private int[] RowsByJoinNumber(Terminals terminals)
        {
            if (terminals.Rows.Span is [.., var newest])
            {
                terminalCount = Math.Max(terminalCount, (int)terminals.JoinNumberOf(newest) + 1);
            }

            var rows = Column.Filled(terminalCount, StepLinks.Absent);
            foreach (var row in terminals.Rows.Span)
            {
                rows[terminals.JoinNumberOf(row)] = row;
            }

            return rows;
        }
    }
}
