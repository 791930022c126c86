namespace Handover.Core.Tests.Planning;

public sealed class PlannedPolicyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    // The limits are 8.13 and 10.71 handovers a terminal, which an independent prototype reached. A fifth of the default effort must do.
    [Theory]
    [InlineData("paper-150", 1219)]
    [InlineData("crowded-150", 1606)]
    public void The_examples_are_planned_to_within_a_fifth_of_the_bound(string example, int mostHandovers)
    {
        var plan = (Cases.Example(example) with { Planning = new(Effort: 20) }).Under(PolicyKind.Planned);

        Assert.Equal(0, plan.Summary.Totals.OutageCount);
        Assert.InRange(plan.ChangeCount, 0, mostHandovers);
        Assert.InRange(plan.Summary.HandoverLowerBound!.Value, 0.8 * plan.ChangeCount, plan.ChangeCount);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_exact_optimum_lies_between_the_bound_and_the_plan(int seed)
    {
        var calm = Cases.Huddle(seed, terminalCount: 5 + seed % 4, stepCount: 12, stepS: 120) with { Mask = Angle.FromDegrees(15) };
        var scenario = seed % 3 == 0 ? calm : calm.WithSurprises(seed);
        var optimum = WholeRunProgram.FewestChanges(scenario);

        var (whole, windowed) = (scenario.Under(PolicyKind.Planned), scenario.PlannedInWindows(5));

        Assert.InRange(optimum, whole.Summary.HandoverLowerBound!.Value, whole.ChangeCount);
        Assert.InRange(optimum, windowed.Summary.HandoverLowerBound!.Value, windowed.ChangeCount);
        Assert.InRange(whole.ChangeCount - whole.Summary.HandoverLowerBound.Value, 0, 2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void With_no_competition_the_plan_meets_the_bound(int seed)
    {
        var scenario = (Cases.Huddle(seed, terminalCount: 20, stepCount: 600, stepS: 20) with { TerminalsPerSatellite = 20, DemandMbps = 200 * seed });

        Assert.All([scenario.Under(PolicyKind.Planned), scenario.PlannedInWindows(200)], plan =>
        {
            Assert.True(plan.ChangeCount > 200);
            Assert.Equal(plan.ChangeCount, plan.Summary.HandoverLowerBound);
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void However_poor_the_search_the_plan_keeps_every_rule_and_is_no_worse_than_either_live_policy(int seed)
    {
        var scenario = Cases.Huddle(seed, terminalCount: 2 * seed, stepCount: 90, stepS: 30).WithSurprises(seed) with { Planning = new(Effort: 1) };
        var fewest = Math.Min(scenario.Under(PolicyKind.DemandAware).ChangeCount, scenario.Under(PolicyKind.LookAhead).ChangeCount);

        Assert.All([2, 7, 30, 90], windowSteps =>
        {
            var plan = scenario.PlannedInWindows(windowSteps);
            plan.AssertKeepsEveryRule();
            Assert.InRange(plan.ChangeCount, plan.Summary.HandoverLowerBound!.Value, fewest);
        });
    }

    [Fact]
    public void Windows_of_a_few_passes_lose_little()
    {
        var scenario = Cases.Huddle(seed: 1, terminalCount: 10, stepCount: 600, stepS: 20);
        var (whole, windowed) = (scenario.Under(PolicyKind.Planned), scenario.PlannedInWindows(200));

        Assert.InRange(windowed.ChangeCount, 0, 1.05 * whole.ChangeCount);
        Assert.InRange(windowed.Summary.HandoverLowerBound!.Value, 0.95 * whole.Summary.HandoverLowerBound!.Value, whole.ChangeCount);
    }

    [Fact]
    public void Every_switch_is_named_a_step_ahead_and_a_move_from_a_usable_link_is_called_planned()
    {
        var plan = Cases.Huddle(seed: 2, terminalCount: 12, stepCount: 150, stepS: 20).WithSurprises(2).Under(PolicyKind.Planned);

        var switches = from pair in plan.Steps.Zip(plan.Steps.Skip(1))
                       from decision in pair.Second.Decisions
                       where decision.Transition is Transition.Handover or Transition.Attach
                       join earlier in plan.Steps.SelectMany(step => step.Decisions, (step, decision) => (step.Time, Decision: decision))
                           on (pair.First.Time, decision.TerminalId) equals (earlier.Time, earlier.Decision.TerminalId)
                       where earlier.Decision.Transition != Transition.Leave
                       select (Named: earlier.Decision.NextSwitch, Made: new Memo(decision.Satellite, pair.Second.Time));
        Assert.All(switches, change => Assert.Equal(change.Made, change.Named));
        Assert.Contains(plan.Decisions, decision => decision.Reason == Reason.Planned);
        Assert.DoesNotContain(plan.Decisions, decision => decision is { Transition: Transition.Handover, Reason: Reason.MadeRoom or Reason.BetterLink });
    }

    [Theory]
    [InlineData(PolicyKind.Planned)]
    [InlineData(PolicyKind.LookAhead)]
    public void The_number_of_threads_changes_no_decision(PolicyKind policy)
    {
        var scenario = Cases.Scattered(1100, seed: 3) with { TerminalsPerSatellite = 6, StepS = 60, DurationS = 900, Planning = new(Effort: 1) };

        var (one, four) = (scenario.Under(policy, threadCount: 1), scenario.Under(policy, threadCount: 4));

        Assert.Equal(one.Decisions, four.Decisions);
        Assert.Equal(one.Summary.HandoverLowerBound, four.Summary.HandoverLowerBound);
    }

    [Theory]
    [InlineData(PolicyKind.Planned, 0, 5)]
    [InlineData(PolicyKind.Planned, 3, 1)]
    [InlineData(PolicyKind.LookAhead, 0, 5)]
    [InlineData(PolicyKind.LookAhead, 3, 1)]
    public void A_run_with_no_terminals_or_one_step_has_nothing_to_plan(PolicyKind policy, int terminalCount, int stepCount)
    {
        var outcome = Cases.Huddle(seed: 1, terminalCount, stepCount, stepS: 10).Under(policy);

        Assert.Equal((0, terminalCount), (outcome.ChangeCount, outcome.Summary.Totals.ServedCount));
        Assert.Equal(policy == PolicyKind.Planned ? 0 : null, outcome.Summary.HandoverLowerBound);
    }

    // At this effort the search would go on for many minutes.
    [Fact(Timeout = 120_000)]
    public async Task Progress_moves_during_the_search_and_cancelling_ends_it()
    {
        var scenario = Cases.Example("crowded-150") with { Policy = PolicyKind.Planned, Planning = new(Effort: 10_000, HorizonS: 1) };
        var simulation = new Simulation(scenario, Workers.All);
        using var source = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        var firstStep = Task.Run(() => simulation.Steps(DecisionDetail.None, source.Token).First(), TestContext.Current.CancellationToken);

        // Running ahead is three tenths of the work, so anything beyond that is the search.
        while (simulation.FractionDone <= 0.30001 && !firstStep.IsCompleted)
        {
            await Task.Delay(10, source.Token);
        }

        await source.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => firstStep);
    }

    [Fact]
    public void Progress_never_falls_and_ends_at_one()
    {
        var scenario = Cases.Huddle(seed: 1, terminalCount: 3, stepCount: 9000, stepS: 1) with { Policy = PolicyKind.Planned, Planning = new(Effort: 1) };
        var simulation = new Simulation(scenario, Workers.One);

        double[] fractions = [.. simulation.Steps(DecisionDetail.None, TestContext.Current.CancellationToken).Select(_ => simulation.FractionDone)];

        Assert.Equal(fractions.Order(), fractions);
        Assert.InRange(fractions[0], 0.5, 0.7);
        Assert.Equal(1, fractions[^1]);
    }

    [Fact]
    public void A_live_run_cannot_be_planned()
    {
        var run = new Run(Cases.Huddle(seed: 1, terminalCount: 3, stepCount: 5, stepS: 10) with { Policy = PolicyKind.Planned }, Workers.One);

        Assert.Contains("look-ahead", Assert.Throws<InvalidOperationException>(() => run.StepThrough([3]).ToList()).Message);
    }
}
