namespace Handover.Core.Tests.Runs;

/// <summary>The rules of docs/network.md. The fifth is among the <see cref="OptimalityTests"/>.</summary>
public sealed class SharedBandwidthTests
{
    private const double SlackMhz = 1e-6;

    public static MatrixTheoryData<PolicyKind, int> PoliciesAndSeeds =>
        new([PolicyKind.DemandAware, PolicyKind.LookAhead, PolicyKind.Planned], Enumerable.Range(1, 4));

    /// <summary>The first 300 cities, under the paper's constellation.</summary>
    internal static Scenario ReferenceCase => Cases.WithTerminalsOf(SharedData.PathOf("terminals/cities.csv"), 300) with
    {
        Mask = Angle.FromDegrees(25),
        MinTimeLeftS = 15,
        StepS = 15,
        DurationS = 600,
        SatelliteBandwidthMhz = 500,
    };

    [Theory]
    [MemberData(nameof(PoliciesAndSeeds))]
    public void Every_step_keeps_the_first_three_rules(PolicyKind policy, int seed)
    {
        var calm = Cases.Huddle(seed, terminalCount: 30 * seed, stepCount: 20, stepS: 25) with
        {
            SatelliteBandwidthMhz = 200 * seed,
            Planning = new(2, 300),
        };
        var scenario = WithBandwidthChanges((seed % 2 == 0 ? calm.Ranked(seed) : calm).WithTurmoil(seed), seed);

        var outcome = scenario.Under(policy);

        foreach (var step in outcome.Steps)
        {
            var program = new BandwidthProgram(scenario, step.Time);
            AssertFits(step, program);
            AssertNobodyElseFits(step, program);
            AssertDropsAreForced(step, program);
        }

        Assert.Contains(outcome.Decisions, decision => decision.Reason == Reason.NoBandwidthLeft);
        Assert.Null(outcome.Summary.HandoverLowerBound);
        Assert.Equal(outcome.Decisions, scenario.Under(policy, threadCount: 2).Decisions);
    }

    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 500)]
    [InlineData(3, 800)]
    public void Where_every_satellite_is_full_a_run_serves_97_percent_of_the_relaxation(int seed, int terminalCount)
    {
        var huddle = Cases.Huddle(seed, terminalCount, stepCount: 12, stepS: 20);

        AssertNearRelaxation(huddle with { SatelliteBandwidthMhz = 5 * terminalCount, Mask = Angle.FromDegrees(15) });
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void Through_turmoil_a_run_serves_97_percent_of_the_relaxation(int seed, bool hasClasses)
    {
        var calm = Cases.Scattered(1200, seed) with
        {
            SatelliteBandwidthMhz = 500,
            Mask = Angle.FromDegrees(15),
            StepS = 20,
            DurationS = 100,
        };

        AssertNearRelaxation((hasClasses ? calm.Ranked(seed) : calm).WithTurmoil(seed));
    }

    [Fact]
    public void Small_cases_are_within_one_terminal_of_the_optimum_in_SCIP()
    {
        var shortfalls = Enumerable.Range(1, 12).Select(seed =>
        {
            var scenario = Cases.Huddle(seed, terminalCount: 12 + seed, stepCount: 1, stepS: 1) with
            {
                SatelliteBandwidthMhz = 150 + 10 * seed,
                Mask = Angle.FromDegrees(20),
                Start = 300 * seed,
            };
            var servedCount = scenario.Under(PolicyKind.DemandAware).Steps[0].ServedCount;
            return new BandwidthProgram(scenario, scenario.Start).Optimum() - servedCount;
        });

        Assert.All(shortfalls, shortfall => Assert.InRange(shortfall, 0, 1));
    }

    [Fact]
    public void The_reference_case_serves_97_percent_with_at_most_600_handovers()
    {
        var scenario = ReferenceCase;

        var totals = scenario.Under(PolicyKind.DemandAware).Summary.Totals;

        Assert.Equal(246.74, scenario.StepTimes().Average(time => new BandwidthProgram(scenario, time).Relaxation()), 0.05);
        Assert.InRange(totals.ServedCount / 41.0, 0.97 * 246.74, 246.74);
        Assert.InRange(totals.HandoverCount, 0, 600);
    }

    [Fact]
    public void Fair_share_has_the_reference_figures()
    {
        var outcome = ReferenceCase.Under(PolicyKind.FairShare);

        var throughput = outcome.Summary.Tally.Throughputs.InMbps();
        Assert.Equal(1641.990, outcome.Steps[0].Objective, 0.01);
        Assert.Equal(0, outcome.Summary.Totals.OutageCount);
        Assert.Equal(723, outcome.Summary.Totals.HandoverCount, 0.02 * 723);
        Assert.Equal(341.0, throughput.Mean, 0.02 * 341.0);
        Assert.Equal(70.3, throughput.Percentiles[5], 0.02 * 70.3);
    }

    [Theory]
    [InlineData(PolicyKind.SignalStrength)]
    [InlineData(PolicyKind.Hysteresis)]
    [InlineData(PolicyKind.FairShare)]
    public void Policies_that_ignore_demand_share_evenly_and_count_the_shortfall(PolicyKind policy)
    {
        var scenario = Cases.Huddle(seed: 1, terminalCount: 60, stepCount: 10, stepS: 30) with { SatelliteBandwidthMhz = 400 };

        var outcome = scenario.Under(policy);

        foreach (var sharers in outcome.Steps.SelectMany(step => step.Decisions.GroupBy(decision => decision.Satellite)))
        {
            var shareMhz = Math.Min(250, 400.0 / sharers.Count());
            Assert.All(sharers, decision => Assert.Equal(shareMhz, decision.UsedBandwidthMhz, 1e-9));
            Assert.All(sharers, one => Assert.Equal(shareMhz * Math.Log2(1 + one.Link.Snr), one.ThroughputMbps, 1e-6));
        }

        var totals = outcome.Summary.Totals;
        Assert.Equal(outcome.Decisions.Count(decision => decision.ThroughputMbps < 200), totals.ShortfallCount);
        Assert.InRange(totals.ShortfallCount, 1, totals.ServedCount - 1);
        Assert.Equal(outcome.Decisions.Average(decision => decision.ThroughputMbps), totals.Delivery.MeanThroughputMbps, 1e-6);
    }

    private static void AssertNearRelaxation(Scenario scenario)
    {
        var totals = scenario.Under(PolicyKind.DemandAware).Summary.Totals;

        var relaxation = scenario.StepTimes().Sum(time => new BandwidthProgram(scenario, time).Relaxation());
        Assert.InRange(totals.ServedCount / relaxation, 0.97, 1);
        Assert.True(totals.OutageCount > 0);
    }

    private static Scenario WithBandwidthChanges(Scenario scenario, int seed)
    {
        var random = new Random(seed);
        return scenario with { Timeline = [.. scenario.Timeline.Select(at => at with { Changes = Resized(at.Changes) })] };

        Changes Resized(Changes changes) =>
            changes with { Satellites = [.. changes.Satellites.Select(one => one with { BandwidthMhz = random.Next(900) })] };
    }

    private static void AssertFits(StepResult step, BandwidthProgram program)
    {
        foreach (var sharers in step.Decisions.Where(decision => decision.Satellite >= 0).GroupBy(one => one.Satellite))
        {
            Assert.All(sharers, one => Assert.Equal(program.NeedsMhz[(one.TerminalId, one.Satellite)], one.UsedBandwidthMhz, SlackMhz));
            Assert.All(sharers, one => Assert.Equal(program.Network.Terminals[one.TerminalId].Receiver.DemandMbps, one.ThroughputMbps));
            Assert.True(Fit([.. sharers.Select(one => one.TerminalId)], sharers.Key, program, SlackMhz));
        }
    }

    private static void AssertNobodyElseFits(StepResult step, BandwidthProgram program)
    {
        var served = step.Decisions.ToLookup(decision => decision.Satellite, decision => decision.TerminalId);
        foreach (var (id, satellite) in program.NeedsMhz.Keys.Where(link => served[-1].Contains(link.Id)))
        {
            Assert.False(Fit([id, .. served[satellite]], satellite, program, -SlackMhz), $"{id} fits in step {step.Sequence}");
        }
    }

    private static void AssertDropsAreForced(StepResult step, BandwidthProgram program)
    {
        var held = step.Decisions.Where(one => program.NeedsMhz.ContainsKey((one.TerminalId, one.Previous))).ToList();
        foreach (var dropped in held.Where(decision => decision.Satellite < 0))
        {
            var satellite = dropped.Previous;
            var stillFit = Fit([.. held.Where(one => one.Previous == satellite).Select(one => one.TerminalId)], satellite, program, 0);

            // The higher class may be further along a chain of moves.
            var higherClassMoved = step.Decisions.Any(one =>
                one.Satellite >= 0 && one.Satellite != one.Previous && PriorityOf(one) > PriorityOf(dropped));
            Assert.True(!stillFit || higherClassMoved, $"{dropped.TerminalId} was dropped in step {step.Sequence}");
        }

        int PriorityOf(Decision decision) => program.Network.Terminals[decision.TerminalId].Priority;
    }

    private static bool Fit(string[] ids, int satellite, BandwidthProgram program, double slackMhz) =>
        ids.Length <= program.Network.Capacities[satellite]
        && ids.Sum(id => program.NeedsMhz[(id, satellite)]) <= program.Network.BandwidthsMhz[satellite] + slackMhz;
}
