namespace Handover.Core.Tests.Planning;

public sealed class LookAheadPolicyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 6)];

    // An independent model gives the demand-aware policy 2349 handovers here.
    [Fact]
    public void It_saves_a_fifth_of_the_handovers_on_the_crowded_example_and_names_them_in_advance()
    {
        var outcome = (Cases.Example("crowded-150") with { Planning = new(Effort: 20) }).Under(PolicyKind.LookAhead);

        var namedCount = outcome.Steps.Zip(outcome.Steps.Skip(1)).Sum(steps => steps.First.Decisions.Zip(steps.Second.Decisions)
            .Count(pair => pair.Second.Transition == Transition.Handover && pair.First.NextSwitch == new Memo(pair.Second.Satellite, steps.Second.Time)));
        Assert.Equal(0, outcome.Summary.Totals.OutageCount);
        Assert.InRange(outcome.ChangeCount, 0, 0.8 * 2349);
        Assert.InRange(namedCount, 0.9 * outcome.ChangeCount, outcome.ChangeCount);
    }

    [Fact]
    public void Uneven_steps_save_a_fifth_too()
    {
        var scenario = Cases.Scattered(150, seed: 1) with { DurationS = 3000 };
        var times = UnevenTimes(scenario, seed: 1);

        var (ahead, blind) = (Live(scenario with { Policy = PolicyKind.LookAhead }, times), Live(scenario, times));

        Assert.InRange(ahead.ChangeCount, 0, 0.8 * blind.ChangeCount);
    }

    [Fact]
    public void With_no_competition_it_makes_the_fewest_handovers_possible()
    {
        var scenario = Cases.Huddle(seed: 1, terminalCount: 10, stepCount: 300, stepS: 20) with { TerminalsPerSatellite = 10 };

        Assert.Equal(scenario.Under(PolicyKind.Planned).Summary.HandoverLowerBound, scenario.Under(PolicyKind.LookAhead).ChangeCount);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Surprises_break_no_rule_and_cost_no_service(int seed)
    {
        var scenario = Surprising(seed);

        Live(scenario, seed % 2 == 0 ? scenario.StepTimes() : UnevenTimes(scenario, seed)).AssertKeepsEveryRule();
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Uneven_steps_decide_the_same_in_a_run_that_is_saved_and_resumed_at_each(int seed)
    {
        var scenario = Surprising(seed);
        var unbroken = Live(scenario, UnevenTimes(scenario, seed));

        var run = new Run(scenario, Workers.One);
        foreach (var expected in unbroken.Steps)
        {
            run = Run.Resume(scenario, run.Save(), Workers.One);
            Assert.Equal(expected.Decisions, run.StepThrough([expected.Time]).Single().Decisions);
        }
    }

    [Fact]
    public void It_knows_nothing_of_the_timeline_in_advance()
    {
        var calm = Cases.Huddle(seed: 4, terminalCount: 10, stepCount: 60, stepS: 20);
        var failures = new Changes([], [], [.. Enumerable.Range(0, 95).Select(satellite => new SatelliteChange(2 * satellite, InService: false))]);

        var struck = (calm with { Timeline = [new(calm.TimeOfStep(59), failures)] }).Under(PolicyKind.LookAhead);

        Assert.Equal(calm.Under(PolicyKind.LookAhead).Steps[..59].SelectMany(step => step.Decisions), struck.Steps[..59].SelectMany(step => step.Decisions));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(600)]
    [InlineData(86_400)]
    public void No_switch_is_named_beyond_the_horizon(double horizonS)
    {
        var outcome = (Cases.Huddle(seed: 1, terminalCount: 6, stepCount: 60, stepS: 20) with { Planning = new(1, horizonS) }).Under(PolicyKind.LookAhead);

        double[] leadsS = [.. from step in outcome.Steps from decision in step.Decisions where decision.NextSwitch is not null select decision.NextSwitch!.Value.Time - step.Time];
        Assert.NotEmpty(leadsS);
        Assert.All(leadsS, leadS => Assert.InRange(leadS, 20, Math.Max(20, horizonS)));
        outcome.AssertKeepsEveryRule();
    }

    [Theory]
    [InlineData(PolicyKind.LookAhead)]
    [InlineData(PolicyKind.Planned)]
    public void A_satellite_that_is_out_of_service_is_never_named_as_the_next(PolicyKind policy)
    {
        var calm = Cases.Huddle(seed: 1, terminalCount: 10, stepCount: 40, stepS: 20);
        int[] named = [.. calm.Under(policy).Steps[4].Decisions.Select(decision => decision.NextSwitch?.Satellite).OfType<int>().Distinct()];
        TimedChanges At(int step, bool inService) =>
            new(calm.TimeOfStep(step), new([], [], [.. named.Select(satellite => new SatelliteChange(satellite, inService))]));

        var outage = (calm with { Timeline = [At(5, false), At(12, true)] }).Under(policy).Steps[5..12];

        Assert.NotEmpty(named);
        Assert.Empty(outage.SelectMany(step => step.Decisions).Select(decision => decision.NextSwitch?.Satellite ?? -1).Intersect(named));
    }

    // A fifth of the work that a whole round needs is allowed in a step. That keeps a little under half of the gain.
    [Fact]
    public void A_round_that_is_spread_over_steps_keeps_the_rules_and_part_of_the_gain()
    {
        var scenario = Cases.Scattered(1200, seed: 2) with { TerminalsPerSatellite = 12, StepS = 30, DurationS = 2400, Planning = new(5) };
        var run = new Run(scenario, new LookAheadPolicy(5, 1650, 30, Workers.All, 110_000), Workers.All, new(scenario.Constellation.Count));

        var spread = new Outcome([.. run.StepThrough(scenario.StepTimes())], run.Summarize());

        var (blind, whole) = (scenario.Under(PolicyKind.DemandAware), scenario.Under(PolicyKind.LookAhead, threadCount: 2));
        Assert.InRange(spread.Steps[0].Decisions.Count(decision => decision.NextSwitch is not null), 150, 400);
        Assert.All(spread.Steps[8].Decisions, decision => Assert.NotNull(decision.NextSwitch));
        Assert.Equal(blind.Summary.Totals.ServedCount, spread.Summary.Totals.ServedCount);
        Assert.InRange(spread.ChangeCount, 0, blind.ChangeCount - (blind.ChangeCount - whole.ChangeCount) / 3);
    }

    private static Scenario Surprising(int seed) =>
        Cases.Huddle(seed, terminalCount: 3 * seed, stepCount: 90, stepS: 20).WithSurprises(seed) with { Policy = PolicyKind.LookAhead, Planning = new(2, 900) };

    // From a fifth of the scenario's step to nearly twice it.
    private static double[] UnevenTimes(Scenario scenario, int seed)
    {
        var random = new Random(seed);
        return [.. scenario.StepTimes().Select(time => Timeline.Round(time + 0.8 * scenario.StepS * random.NextDouble()))];
    }

    private static Outcome Live(Scenario scenario, double[] times)
    {
        var run = new Run(scenario, Workers.One);
        return new([.. run.StepThrough(times)], run.Summarize());
    }
}
