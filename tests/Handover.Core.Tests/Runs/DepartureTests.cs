namespace Handover.Core.Tests.Runs;

/// <summary>Terminals that leave, come back, and are folded into the totals.</summary>
public sealed class DepartureTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Decisions_come_in_the_order_of_first_joining_and_figures_outlive_a_departure(int seed)
    {
        var scenario = Churning(seed, idCount: 40);

        var outcome = scenario.Under(PolicyKind.DemandAware);

        var order = outcome.Decisions.Select(decision => decision.TerminalId).Distinct().ToList();
        Assert.All(outcome.Steps, step => Assert.Equal(step.Decisions.OrderBy(one => order.IndexOf(one.TerminalId)), step.Decisions));
        Assert.Equal(order, outcome.Summary.Terminals.Select(terminal => terminal.Id));
        var served = outcome.Decisions.Where(decision => decision.Satellite >= 0).ToLookup(decision => decision.TerminalId);
        Assert.All(outcome.Summary.Terminals, terminal => Assert.Equal(served[terminal.Id].Count(), terminal.Counts.ServedCount));
        Assert.Equal(scenario.Timeline.Sum(change => change.Changes.Removed.Count), outcome.Decisions.Count(one => one.Transition == Transition.Leave));
    }

    [Fact]
    public void Past_the_limit_those_that_left_first_are_folded_and_no_total_changes()
    {
        var scenario = Churning(seed: 1, idCount: int.MaxValue);
        var left = scenario.Timeline.SelectMany(change => change.Changes.Removed).ToList();

        var (whole, folded) = (scenario.Under(PolicyKind.DemandAware), (scenario with { MaxDepartedTerminals = 12 }).Under(PolicyKind.DemandAware));

        Assert.Equal(whole.Decisions, folded.Decisions);
        Assert.Equal(whole.Summary.Terminals.ExceptBy(left[..^12], terminal => terminal.Id), folded.Summary.Terminals);
        Assert.Equal(left.Count - 12, folded.Summary.Folded.TerminalCount);
        Assert.Equal(whole.Summary.Totals with { SnrSum = 0 }, folded.Summary.Totals with { SnrSum = 0 });
        Assert.Equal(whole.Summary.Totals.MeanSnr, folded.Summary.Totals.MeanSnr, 1e-9);
        Assert.Equal(whole.Summary.ReattachCount, folded.Summary.ReattachCount);
        Assert.Equal(whole.Summary.MeanConnectionS, folded.Summary.MeanConnectionS, 1e-9);
        var notice = Assert.Single(folded.Summary.Notices.Except(whole.Summary.Notices));
        Assert.StartsWith($"{left.Count - 12} terminals", notice.Message);
    }

    [Theory]
    [InlineData(PolicyKind.DemandAware)]
    [InlineData(PolicyKind.Hysteresis)]
    [InlineData(PolicyKind.LookAhead)]
    public void A_resumed_run_has_other_rows_but_decides_and_folds_the_same(PolicyKind policy)
    {
        var scenario = Churning(seed: 2, idCount: 40) with { Policy = policy, MaxDepartedTerminals = 8, Planning = new(1, 300) };
        var unbroken = scenario.Under(policy);

        var run = new Run(scenario, Workers.One);
        foreach (var expected in unbroken.Steps)
        {
            run = Run.Resume(scenario, run.Save(), Workers.One);
            Assert.Equal(expected.Decisions, run.StepThrough([expected.Time]).Single().Decisions);
        }

        Assert.Equal(unbroken.Summary.Terminals, run.Summarize().Terminals);
        Assert.Equal(unbroken.Summary.Folded, run.Summarize().Folded);
    }

    [Fact]
    public void A_row_that_was_left_is_used_again()
    {
        var scenario = Churning(seed: 1, idCount: int.MaxValue);
        var run = new Run(scenario, Workers.One);

        Assert.All(run.StepThrough(scenario.StepTimes()), _ => Assert.InRange(run.Links!.Terminals.RowCount, 15, 15 + 3));
    }

    [Fact]
    public void A_terminal_that_joins_and_leaves_between_two_steps_was_never_there()
    {
        var run = new Run(Cases.Paper, Workers.One);
        TimedChanges[] changes = [new(0, Changes.Of(Cases.At("brief", 0, 0), Cases.At("staying", 0, 0))), new(1, new([], ["brief"], []))];

        var step = run.Step(2, changes, DecisionDetail.All, Cases.Cancellation);

        Assert.Equal("staying", Assert.Single(step.Decisions).TerminalId);
        Assert.Null(run.Has("brief"));
    }

    // Fifteen terminals on three places, so that ties are common. In every step three leave and three join.
    private static Scenario Churning(int seed, int idCount)
    {
        var random = new Random(seed);
        List<string> present = [];
        var scenario = Cases.Paper with { Initial = Changes.Of(Join(15, [])), StepS = 40, DurationS = 1600, TerminalsPerSatellite = 2 };
        return scenario with { Timeline = [.. scenario.StepTimes().Skip(1).Select(time => new TimedChanges(time, Churn()))] };

        Changes Churn()
        {
            var places = Enumerable.Range(0, present.Count).OrderBy(_ => random.Next()).Take(3).Order();
            string[] leaving = [.. places.Select(place => present[place])];
            present.RemoveAll(leaving.Contains);
            return new(Join(3, leaving), leaving, []);
        }

        TerminalChange[] Join(int count, string[] leaving)
        {
            var fresh = Enumerable.Range(0, 1000).Select(_ => $"t{random.Next(idCount)}").Except([.. present, .. leaving]).Take(count).ToList();
            present.AddRange(fresh);
            return [.. fresh.Select(id => Cases.At(id, 5 * random.Next(3), 0))];
        }
    }
}
