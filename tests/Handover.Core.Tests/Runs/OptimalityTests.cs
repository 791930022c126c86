namespace Handover.Core.Tests.Runs;

/// <summary>Every step of a run, against solvers that see the whole problem.</summary>
public sealed class OptimalityTests
{
    private static readonly PolicyKind[] PapersPolicies =
        [PolicyKind.DemandAware, PolicyKind.SignalStrength, PolicyKind.VisibilityTime, PolicyKind.SignalAndVisibility];

    public static MatrixTheoryData<PolicyKind, int> SmallCases => new(PapersPolicies, Enumerable.Range(1, 8));

    public static MatrixTheoryData<PolicyKind, int> LargeCases =>
        new([.. PapersPolicies, PolicyKind.MaxElevation, PolicyKind.Hysteresis], Enumerable.Range(1, 4));

    // About twelve satellites serve the huddle, so the later seeds are overloaded.
    [Theory]
    [MemberData(nameof(SmallCases))]
    public void The_objective_is_that_of_the_papers_program_in_SCIP(PolicyKind policy, int seed)
    {
        var huddle = Cases.Huddle(seed, terminalCount: 4 * seed, stepCount: 15, stepS: 40).WithSurprises(seed);
        var scenario = huddle with { Policy = policy, TerminalsPerSatellite = 1 + seed % 3, MinTimeLeftS = seed % 2 == 0 ? 0.05 : 30 };

        AssertEveryStep(scenario);
    }

    [Theory]
    [MemberData(nameof(SmallCases))]
    public void Priorities_agree_with_a_lexicographic_program(PolicyKind policy, int seed)
    {
        var huddle = Cases.Huddle(seed, terminalCount: 30, stepCount: 8, stepS: 60).Ranked(seed).WithSurprises(seed);
        var scenario = huddle with { Policy = policy, TerminalsPerSatellite = 1 + seed % 2 };

        var run = AssertEveryStep(scenario);
        Assert.True(run.Summarize().Totals.OutageCount > 0);
    }

    // The first two seeds have too few open rows for the auction and for several parts, and the later ones enough.
    [Theory]
    [MemberData(nameof(LargeCases))]
    public void Every_step_finds_the_optimum_of_the_full_graph(PolicyKind policy, int seed)
    {
        var calm = Cases.Scattered(seed < 3 ? 450 : 2500, seed) with
        {
            Policy = policy,
            TerminalsPerSatellite = seed * seed,
            StepS = 7 * seed,
            DurationS = 84 * seed,
        };

        AssertOptimumOfFullGraph((seed % 2 == 0 ? calm.Ranked(seed) : calm).WithTurmoil(seed));
    }

    [Theory]
    [InlineData(1, 100, 0.25)]
    [InlineData(2, 500, 0.25)]
    [InlineData(3, 2000, 0)]
    [InlineData(4, 500, 3)]
    public void Fair_share_finds_the_optimum_of_the_full_graph(int seed, double bandwidthMhz, double penalty)
    {
        var calm = Cases.Scattered(300 * seed, seed) with
        {
            Policy = PolicyKind.FairShare,
            SatelliteBandwidthMhz = bandwidthMhz,
            HandoverPenalty = penalty,
            StepS = 20,
            DurationS = 160,
        };

        AssertOptimumOfFullGraph((seed % 2 == 0 ? calm.Ranked(seed) with { TerminalsPerSatellite = 5 } : calm).WithTurmoil(seed));
    }

    [Theory]
    [InlineData(PolicyKind.DemandAware, null)]
    [InlineData(PolicyKind.DemandAware, 2)]
    [InlineData(PolicyKind.VisibilityTime, null)]
    [InlineData(PolicyKind.SignalStrength, 3)]
    [InlineData(PolicyKind.FairShare, null)]
    public void With_gateways_every_step_finds_the_optimum_of_the_full_graph(PolicyKind policy, int? antennaCount)
    {
        var calm = Cases.Scattered(500, seed: 5) with { Policy = policy, TerminalsPerSatellite = 3, StepS = 25, DurationS = 300 };

        AssertOptimumOfFullGraph(calm.WithTurmoil(seed: 5).WithGateways(30, antennaCount, seed: 6));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Where_bandwidth_never_binds_the_objective_is_that_of_the_papers_program(int seed)
    {
        var huddle = Cases.Huddle(seed, terminalCount: 8 * seed, stepCount: 12, stepS: 40).WithSurprises(seed);

        // No terminal needs more than its own 250 MHz, and a surprise may give a satellite three.
        AssertEveryStep(huddle with { TerminalsPerSatellite = 2, SatelliteBandwidthMhz = 750 });
    }

    private static void AssertOptimumOfFullGraph(Scenario scenario)
    {
        var policy = scenario.Policy;
        var graph = new FullGraph(scenario, Workers.One);
        var (alone, shared) = (new Run(scenario, Workers.One), new Run(scenario, new(2)));

        foreach (var time in scenario.StepTimes())
        {
            var expected = graph.Step(time, scenario.ChangesBetween(alone.LastTime, time), Optimum.ServingIn(alone));
            var step = alone.StepAsScheduled(DecisionDetail.Changes, Cases.Cancellation);
            var actual = graph.ValueOf(Optimum.ServingIn(alone));
            Assert.True(expected.Matches(actual), $"step {step.Sequence}: expected {expected}, but got {actual}");
            Assert.True(policy == PolicyKind.Hysteresis || expected.Matches(Optimum.Of(alone, step)), $"step {step.Sequence} misreports");
            Assert.Equal(step.Decisions, shared.StepAsScheduled(DecisionDetail.Changes, Cases.Cancellation).Decisions);
        }
    }

    private static Run AssertEveryStep(Scenario scenario)
    {
        var run = new Run(scenario, Workers.All);
        foreach (var time in scenario.StepTimes())
        {
            var expected = new ZeroOneProgram(scenario, time, Optimum.ServingIn(run)).Solve();
            var actual = Optimum.Of(run, run.StepAsScheduled(DecisionDetail.None, Cases.Cancellation));
            Assert.True(expected.Matches(actual), $"step {run.StepCount}: expected {expected}, but got {actual}");
        }

        return run;
    }
}
