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
        var huddle = Ranked(Cases.Huddle(seed, terminalCount: 30, stepCount: 8, stepS: 60), seed).WithSurprises(seed);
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
        var scenario = (seed % 2 == 0 ? Ranked(calm, seed) : calm).WithTurmoil(seed);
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

    private static Scenario Ranked(Scenario scenario, int seed)
    {
        var random = new Random(seed);
        return scenario with { Initial = Changes.Of([.. scenario.Initial.Terminals.Select(terminal => terminal with { Priority = random.Next(4) })]) };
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
