namespace Handover.Core.Tests.Runs;

public sealed class RunTests
{
    private static readonly PolicyKind[] LivePolicies = [.. Enum.GetValues<PolicyKind>().Where(policy => policy != PolicyKind.Planned)];

    public static MatrixTheoryData<PolicyKind, int> PoliciesAndSeeds => new(LivePolicies, [1, 2, 3]);

    public static TheoryData<PolicyKind> Policies => [.. LivePolicies];

    [Theory]
    [MemberData(nameof(PoliciesAndSeeds))]
    public void No_constraint_is_ever_broken(PolicyKind policy, int seed)
    {
        var outcome = Cases.Huddle(seed, terminalCount: 7 * seed, stepCount: 60, stepS: 25).WithSurprises(seed).Under(policy);

        outcome.AssertKeepsEveryRule();
        Assert.All(outcome.Decisions.Where(decision => decision.Satellite >= 0), decision =>
        {
            Assert.InRange(decision.Link.Elevation.Degrees, 5, 90);
            Assert.InRange(decision.Link.TimeLeftS, 0.05, 7200);
            Assert.InRange(decision.Link.UsableS, 0, decision.Link.TimeLeftS);
        });
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void One_thread_and_two_decide_alike(PolicyKind policy)
    {
        var scenario = (Cases.Scattered(2500, seed: 5) with { TerminalsPerSatellite = 12, DurationS = 80, Planning = new(1, 200) }).WithTurmoil(5);

        Assert.Equal(scenario.Under(policy, threadCount: 1).Decisions, scenario.Under(policy, threadCount: 2).Decisions);
    }

    [Theory]
    [MemberData(nameof(PoliciesAndSeeds))]
    public void A_run_that_is_saved_and_resumed_at_every_step_decides_the_same(PolicyKind policy, int seed)
    {
        var huddle = Cases.Huddle(seed, terminalCount: 8 * seed, stepCount: 50, stepS: 20).WithSurprises(seed);
        var scenario = huddle with { Policy = policy, Hysteresis = new(1, 30), Planning = new(2, 600) };
        var run = new Run(scenario, Workers.One);

        foreach (var expected in scenario.Under(policy).Steps)
        {
            run = Run.Resume(scenario, run.Save(), Workers.One);
            Assert.Equal(expected.Decisions, run.StepThrough([expected.Time]).Single().Decisions);
        }
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void The_changes_alone_tell_every_terminals_satellite(PolicyKind policy)
    {
        var scenario = Cases.Huddle(seed: 2, terminalCount: 15, stepCount: 80, stepS: 20).WithSurprises(2) with { Policy = policy };
        var known = new Dictionary<string, int>();

        foreach (var (brief, full) in new Simulation(scenario, Workers.One).Steps(DecisionDetail.Changes, Cases.Cancellation).Zip(scenario.Under(policy).Steps))
        {
            brief.Decisions.ToList().ForEach(decision => known[decision.TerminalId] = decision.Satellite);
            Assert.All(full.Decisions, decision => Assert.Equal(decision.Satellite, known[decision.TerminalId]));
        }
    }

    [Fact]
    public void The_summary_counts_what_the_decisions_show()
    {
        var outcome = Cases.Huddle(seed: 3, terminalCount: 14, stepCount: 400, stepS: 10).WithSurprises(3).Under(PolicyKind.SignalStrength);
        var (totals, served) = (outcome.Summary.Totals, outcome.Decisions.Where(decision => decision.Satellite >= 0).ToList());

        Assert.Equal(served.Count(decision => decision.Previous >= 0 && decision.Previous != decision.Satellite), totals.HandoverCount);
        Assert.Equal(served.Count(decision => decision.Previous < 0), totals.AttachCount);
        Assert.Equal(outcome.Decisions.Count(decision => decision.Transition == Transition.Drop), totals.DropCount);
        Assert.Equal(outcome.Decisions.Count(decision => decision.Outage != OutageReason.None), totals.OutageCount);
        Assert.Equal(served.Average(decision => decision.Link.Snr), totals.MeanSnr, 1e-9);
        Assert.Equal(served.Count, outcome.Summary.Tally.LoadSums.Sum());
        Assert.Equal(400, outcome.Summary.Tally.Stretches.Sum(stretch => stretch.StepCount));
        Assert.True(totals is { DropCount: > 0, ShortfallCount: > 0 });
    }
}
