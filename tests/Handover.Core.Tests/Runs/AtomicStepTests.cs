using System.Text.Json;

namespace Handover.Core.Tests.Runs;

/// <summary>A step that is given up, at whatever point, leaves no trace.</summary>
public sealed class AtomicStepTests
{
    private static readonly JsonSerializerOptions WithInfinities = new()
    {
        NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static MatrixTheoryData<PolicyKind, int> PoliciesAndSeeds => new(Enum.GetValues<PolicyKind>(), [1, 2]);

    // Each step is first tried with other changes, at a later time, and stopped at a seeded one of its calls into an orbit.
    // A fresh orbit makes it interpolate every satellite anew, so those calls come from every stage that knows of orbits.
    [Theory]
    [MemberData(nameof(PoliciesAndSeeds))]
    public void A_step_that_fails_or_is_cancelled_leaves_the_run_as_it_was(PolicyKind policy, int seed)
    {
        var random = new Random(seed);
        var trap = new Trap();
        var huddle = Cases.Huddle(seed, terminalCount: 9 * seed, stepCount: 16, stepS: 60).WithSurprises(seed);
        var trapped = new Constellation([.. huddle.Constellation.Satellites.Select(one => one with { Orbit = new TrappedOrbit(one.Orbit, trap) })]);
        var scenario = huddle with { Constellation = trapped, Policy = policy, Hysteresis = new(1, 30), Planning = new(1, 400) };
        var (undisturbed, run) = (new Run(scenario, Workers.One), new Run(scenario, Workers.One));

        foreach (var time in scenario.StepTimes())
        {
            var before = StateOf(run);
            var attemptTime = policy == PolicyKind.Planned ? time : time + random.Next(2) * 700;
            var present = scenario.Initial.Terminals.Where(terminal => run.Has(terminal.Id) == true).ToList();
            var stirred = present[0] with { Velocity = new(0.2, 0, 0), Weather = new() { RainRateMmPerH = 30 } };
            TerminalChange[] joining = policy == PolicyKind.Planned ? [] : [Cases.At("stranger", 10, 10)];
            var changes = new Changes([stirred, .. joining], [present[^1].Id], [new(3, false)]) { Orbits = [trapped.Satellites[0]] };
            using var source = new CancellationTokenSource();
            var callCount = policy == PolicyKind.Planned && run.StepCount > 0
                ? 1700
                : trap.CountCalls(() => Attempt(Run.Resume(scenario, run.Save(), Workers.One)));

            trap.Set(random.Next(2) == 0 ? source.Cancel : () => throw new InsufficientMemoryException(), CallToStopAt(callCount));
            var failure = Record.Exception(() => Attempt(run));

            Assert.True(failure is OperationCanceledException or InsufficientMemoryException, $"{failure}");
            trap.Set(null, 0);
            Assert.Equal(before, StateOf(run));
            var (expected, actual) = (undisturbed.StepThrough([time]).Single(), run.StepThrough([time]).Single());
            Assert.Equal(expected.Decisions, actual.Decisions);
            Assert.Equal(expected.Objective, actual.Objective);
            Assert.Equal(expected.Notices, actual.Notices);

            void Attempt(Run target) => target.Step(attemptTime, [new(attemptTime, changes)], DecisionDetail.All, source.Token);
        }

        Assert.Equal(undisturbed.Summarize().Terminals, run.Summarize().Terminals);

        // Most calls are those that place the satellites, so the last few get half of the chances.
        int CallToStopAt(int callCount) => callCount - 1 - random.Next(random.Next(2) == 0 ? callCount : 100);
    }

    // Cancelling from another thread reaches the stages that never call an orbit: the solver's and the planner's.
    [Theory]
    [InlineData(PolicyKind.DemandAware)]
    [InlineData(PolicyKind.VisibilityTime)]
    [InlineData(PolicyKind.Hysteresis)]
    [InlineData(PolicyKind.LookAhead)]
    public async Task Steps_that_are_cancelled_at_any_moment_change_no_decision(PolicyKind policy)
    {
        var random = new Random(1);
        var calm = Cases.Scattered(2500, seed: 1) with { Policy = policy, TerminalsPerSatellite = 12, StepS = 30, DurationS = 210 };
        var scenario = (calm with { Planning = new(1, 120) }).WithTurmoil(1);
        var run = new Run(scenario, new(2));

        foreach (var expected in scenario.Under(policy).Steps)
        {
            StepResult? actual = null;
            for (var spins = 100.0; actual is null; spins *= 1 + random.NextDouble())
            {
                using var source = new CancellationTokenSource();
                var step = Task.Run(() => run.StepAsScheduled(DecisionDetail.All, source.Token), Cases.Cancellation);
                Thread.SpinWait((int)spins);
                await source.CancelAsync();
                await Task.WhenAny(step);
                actual = step.Exception?.InnerException is OperationCanceledException || step.IsCanceled ? null : await step;
            }

            Assert.Equal(expected.Decisions, actual.Decisions);
        }
    }

    private static string StateOf(Run run) => JsonSerializer.Serialize(
        new
        {
            Terminals = run.Save().Terminals.Select(saved => $"{saved} {saved.Terminal.Observer.Course.Velocity} {string.Concat(saved.Memos)}"),
            Rest = run.Save() with { Terminals = [] },
            run.TerminalCount,
        },
        WithInfinities);

    /// <summary>Stops a step at one of its calls.</summary>
    private sealed class Trap
    {
        private Action? stop;
        private int callsLeft;

        public void Set(Action? action, int callsBefore)
        {
            stop = action;
            callsLeft = callsBefore;
        }

        public int CountCalls(Action work)
        {
            Set(null, 0);
            work();
            return -callsLeft;
        }

        public void Pass()
        {
            if (callsLeft-- == 0)
            {
                stop?.Invoke();
            }
        }
    }

    private sealed class TrappedOrbit(IOrbit orbit, Trap trap) : IOrbit
    {
        public DateTime Epoch => orbit.Epoch;

        public double PeriodS => orbit.PeriodS;

        public double PerigeeRadiusKm => orbit.PerigeeRadiusKm;

        public double ApogeeRadiusKm => orbit.ApogeeRadiusKm;

        public OrbitFault Locate(double time, out Vec3 positionKm)
        {
            trap.Pass();
            return orbit.Locate(time, out positionKm);
        }
    }
}
