using Handover.Core.Assignment;

namespace Handover.Core.Planning;

/// <summary>
/// Plans a window by stiffening a <see cref="AugmentedLagrangian"/>. While it is soft, prices settle near those of the linear relaxation;
/// as it hardens, terminals stop trading places and the routes freeze into a plan.
/// </summary>
internal static class ScheduleSearch
{
    private const int PolishCount = 3;

    /// <summary>Each terminal's legs. They keep every rule of the window, however small the budget.</summary>
    public static Leg[][] Plan(Window window, Boundary[] boundaries, Budget budget) => Enumerable.Range(0, budget.AttemptCount)
        .Select(i => Attempt(window, boundaries, seed: i + 1, budget with { Progress = done => budget.Progress?.Invoke((i + done) / budget.AttemptCount) }))
        .MinBy(routes => window.CostOf(boundaries, routes))!;

    private static Leg[][] Attempt(Window window, Boundary[] boundaries, int seed, Budget budget)
    {
        var relaxation = new AugmentedLagrangian(window, boundaries, seed, budget.Cancellation);
        if (!Negotiate(relaxation, budget))
        {
            Impose(relaxation, window, boundaries, budget.Cancellation);
        }

        // Terminals shorten their routes one at a time, within the quotas.
        relaxation.Enforce();
        for (var sweep = 0; sweep < PolishCount; sweep++)
        {
            relaxation.Sweep(budget.Cancellation);
        }

        return Legs(relaxation);
    }

    private static Leg[][] Legs(AugmentedLagrangian relaxation) => [.. relaxation.Routes.Select(route => route.Select(leg => leg.Leg).ToArray())];

    /// <summary>Returns whether the routes came to keep every quota.</summary>
    private static bool Negotiate(AugmentedLagrangian relaxation, Budget budget)
    {
        // The ramps are empirical. After the budget, a short and much steeper one squeezes out the last breaches.
        var closingCount = 40 + budget.SweepCount / 10;
        for (var sweep = 0; ; sweep++)
        {
            var done = Math.Min(1, (double)sweep / budget.SweepCount);
            var closing = Math.Max(0, (double)(sweep - budget.SweepCount) / closingCount);
            var step = new Penalty(
                Budget.Ramp(0.2, 0.5, done) * Budget.Ramp(1, 20, closing), Budget.Ramp(0.1, 0.13, done) * Budget.Ramp(1, 2, closing));
            var premium = new Penalty(
                Budget.Ramp(0.12, 0.4, done) * Budget.Ramp(1, 40, closing), Budget.Ramp(0.17, 1.4, done) * Budget.Ramp(1, 4, closing));
            var breach = relaxation.Reprice(step, premium, fallShare: 0.45f, easePerPlace: 0.3f * (float)(1 - done));
            if (breach == 0 || closing == 1)
            {
                return breach == 0;
            }

            relaxation.Sweep(budget.Cancellation);
            budget.Progress?.Invoke(done);
        }
    }

    /// <summary>Ends a negotiation that ran out of budget: each step in turn gets an assignment that is allowed and close to the routes.</summary>
    private static void Impose(AugmentedLagrangian relaxation, Window window, Boundary[] boundaries, CancellationToken cancellation)
    {
        var wanted = Legs(relaxation);
        var logs = Array.ConvertAll(wanted, _ => new SpanLog());
        var solver = new AssignmentSolver(Workers.One);
        var satellites = Array.ConvertAll(boundaries, boundary => boundary.Satellite);
        for (var step = 0; step < window.StepCount; step++)
        {
            var problem = new RepairProblem(window, step, Array.ConvertAll(wanted, route => Leg.SatelliteAt(route, step)), satellites);
            satellites = solver.Solve(problem, cancellation)[..logs.Length].ToArray();
            SpanLog.Record(logs, satellites, window.SatelliteCount);
        }

        for (var terminal = 0; terminal < logs.Length; terminal++)
        {
            relaxation.Replace(terminal, [.. logs[terminal].From(0).Select(leg => window.CellsOf(terminal, leg))]);
        }
    }
}
