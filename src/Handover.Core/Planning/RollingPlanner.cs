namespace Handover.Core.Planning;

/// <summary>Each terminal's legs through one window, whose step 0 is step <paramref name="First"/> of the run.</summary>
/// <param name="SettledCount">How many of its steps are final. The rest will be planned again.</param>
internal sealed record Plan(int First, int StepCount, int SettledCount, Leg[][] Routes)
{
    public int SettledEnd => First + SettledCount;
}

/// <summary>
/// Plans a run of any length in overlapping windows, and bounds the best that any plan could do.
/// The plan never makes more handovers plus re-attachments than a baseline schedule.
/// </summary>
/// <remarks>
/// It always holds a whole schedule: the plan so far, then the baseline. A window's new routes replace that stretch only
/// if they cost no more, counting what it would cost to go back to the baseline after it.
/// </remarks>
/// <param name="windowSteps">
/// The most steps to plan together, up to <see cref="Window.MaxStepCount"/>. Large runs get fewer.
/// </param>
internal sealed class RollingPlanner(int satelliteCount, int windowSteps, Workers workers)
{
    private readonly WindowBuilder builder = new(satelliteCount, workers);
    private readonly LowerBound bound = new();
    private readonly List<Boundary> origins = [];

    /// <summary>Whether it is time to <see cref="Settle"/>.</summary>
    public bool IsFull => builder.StepCount >= windowSteps || builder.IsFull;

    /// <summary>On the handovers plus re-attachments of the settled steps: see <see cref="Planning.LowerBound"/>.</summary>
    public long LowerBound => bound.ChangeCount;

    /// <param name="guess">Each terminal's satellite in some schedule that serves as many as can be served.</param>
    public void Add(StepLinks links, int[] capacities, int[] guess, CancellationToken cancellation)
    {
        origins.AddRange(Enumerable.Repeat(Boundary.NeverServed, links.TerminalCount - origins.Count));
        builder.Add(links, capacities, guess, cancellation);
    }

    /// <summary>
    /// How many of the steps that it holds would be settled: all if the run ends with them, or else the earlier ones.
    /// </summary>
    public int SettledCount(bool runEnds) => runEnds ? builder.StepCount : Math.Max(1, builder.StepCount * 2 / 3);

    /// <summary>Plans the steps that it holds, and lets go of those that are settled.</summary>
    /// <param name="baseline">It has the same steps, and is the same one in every call. The plan is written into it.</param>
    public Plan Settle(Baseline baseline, bool runEnds, int effort, Action<double> progress, CancellationToken cancellation)
    {
        var window = builder.ToWindow(cancellation);
        var budget = Budget.ForRun(window, effort, cancellation);
        var settledCount = SettledCount(runEnds);
        Boundary[] boundaries = [.. runEnds ? origins : origins.Select(baseline.Rejoining)];
        Leg[][] routes = [];
        var fractionsDone = new double[2];
        Action[] jobs =
        [
            () => routes = ScheduleSearch.Plan(
                window, boundaries, budget with { Progress = done => Report(0, done) }, workers),
            () => bound.Advance(window, settledCount, budget with { Progress = done => Report(1, done) }),
        ];
        workers.ForEach(jobs, job => job(), cancellation);
        progress(1);

        var incumbent = baseline.RoutesFrom(builder.First);
        var isBetter = window.CostOf(boundaries, routes) <= window.CostOf(boundaries, incumbent);
        var plan = new Plan(builder.First, window.StepCount, settledCount, isBetter ? routes : incumbent);
        baseline.Adopt(plan);
        MoveOrigins(plan);
        builder.ForgetBefore(plan.SettledEnd);
        return plan;

        void Report(int job, double done)
        {
            lock (fractionsDone)
            {
                fractionsDone[job] = done;
                progress(fractionsDone.Average());
            }
        }
    }

    private void MoveOrigins(Plan plan)
    {
        foreach (var (terminal, route) in plan.Routes.Index())
        {
            if (origins[terminal] != Boundary.NeverServed || (route is [var first, ..] && first.First < plan.SettledCount))
            {
                origins[terminal] = Boundary.From(Leg.SatelliteAt(route, plan.SettledCount - 1));
            }
        }
    }
}
