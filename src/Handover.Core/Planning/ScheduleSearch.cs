using Handover.Core.Assignment;

namespace Handover.Core.Planning;

/// <summary>
/// Plans a window by raising the penalties of an <see cref="AugmentedLagrangian"/>. While they are low, prices settle near
/// those of the linear relaxation; as they rise, terminals stop trading places and the routes become a plan.
/// </summary>
internal static class ScheduleSearch
{
    private const int PolishCount = 2;

    /// <summary>Each terminal's legs. They keep every rule of the window, however small the budget.</summary>
    public static Leg[][] Plan(Window window, Boundary[] boundaries, Budget budget, Workers workers)
    {
        var attempts = new Leg[budget.AttemptCount][][];
        var fractionsDone = new double[attempts.Length];
        workers.ForEach([.. Enumerable.Range(0, attempts.Length)], Try, budget.Cancellation);
        return attempts.MinBy(routes => window.CostOf(boundaries, routes))!;

        void Try(int attempt) =>
            attempts[attempt] = Attempt(
                window, boundaries, seed: attempt + 1, budget with { Progress = done => Report(attempt, done) });

        void Report(int attempt, double done)
        {
            lock (fractionsDone)
            {
                fractionsDone[attempt] = done;
                budget.Progress?.Invoke(fractionsDone.Average());
            }
        }
    }

    private static Leg[][] Attempt(Window window, Boundary[] boundaries, int seed, Budget budget)
    {
        var relaxation = new AugmentedLagrangian(window, boundaries, seed, budget.Cancellation);
        if (!RaisePenalties(relaxation, budget))
        {
            Repair(relaxation, window, boundaries, budget.Cancellation);
        }

        // Terminals shorten their routes one at a time, within the quotas.
        relaxation.Cells.Enforce();
        for (var sweep = 0; sweep < PolishCount; sweep++)
        {
            relaxation.Sweep(onlyOverfull: false, budget.Cancellation);
        }

        return Legs(relaxation);
    }

    private static Leg[][] Legs(AugmentedLagrangian relaxation) =>
        Array.ConvertAll(relaxation.Routes, route => route.Select(leg => leg.Leg).ToArray());

    /// <summary>Returns whether the routes came to keep every quota.</summary>
    private static bool RaisePenalties(AugmentedLagrangian relaxation, Budget budget)
    {
        // The ramps are empirical. After the budget, a short and much steeper one squeezes out the last breaches.
        var closingCount = 40 + budget.SweepCount / 10;
        for (var sweep = 0; ; sweep++)
        {
            var done = Math.Min(1, (double)sweep / budget.SweepCount);
            var closing = Math.Max(0, (double)(sweep - budget.SweepCount) / closingCount);
            var step = new Penalty(
                Budget.Ramp(0.2, 0.5, done) * Budget.Ramp(1, 20, closing),
                Budget.Ramp(0.1, 0.13, done) * Budget.Ramp(1, 2, closing));
            var premium = new Penalty(
                Budget.Ramp(0.12, 0.4, done) * Budget.Ramp(1, 40, closing),
                Budget.Ramp(0.17, 1.4, done) * Budget.Ramp(1, 4, closing));
            var easePerPlace = (float)(0.3 * (1 - done));
            var (isOverfull, isUnderfull) = relaxation.Cells.Reprice(step, premium, budget.FallShare, easePerPlace);
            var keepsQuotas = !isOverfull && !isUnderfull;
            if (keepsQuotas || closing == 1)
            {
                return keepsQuotas;
            }

            // Those on no overfull cell seldom move, so they sit out some sweeps; but only they can fill an empty place.
            var sweepsPerWholeOne = closing > 0 ? 8 : 2;
            relaxation.Sweep(onlyOverfull: !isUnderfull && sweep % sweepsPerWholeOne != 0, budget.Cancellation);
            budget.Progress?.Invoke(done);
        }
    }

    /// <summary>
    /// Ends a search that ran out of budget: each step in turn gets an assignment that is allowed and close to the
    /// routes.
    /// </summary>
    private static void Repair(
        AugmentedLagrangian relaxation, Window window, Boundary[] boundaries, CancellationToken cancellation)
    {
        var routes = Legs(relaxation);
        var logs = Array.ConvertAll(routes, _ => new SpanLog());
        var solver = new AssignmentSolver(Workers.One);
        var satellites = Array.ConvertAll(boundaries, boundary => boundary.Satellite);
        for (var step = 0; step < window.StepCount; step++)
        {
            var wanted = Array.ConvertAll(routes, route => Leg.SatelliteAt(route, step));
            satellites = solver.Solve(new RepairProblem(window, step, wanted, satellites), cancellation)[..logs.Length]
                .ToArray();
            SpanLog.Record(logs, satellites, window.SatelliteCount);
        }

        for (var terminal = 0; terminal < logs.Length; terminal++)
        {
            relaxation.Replace(terminal, [.. logs[terminal].From(0).Select(leg => window.CellsOf(terminal, leg))]);
        }
    }
}
