namespace Handover.Core.Tests.Runs;

/// <summary>What gateways see is worked out here by taking them for terminals.</summary>
public sealed class FeederLinkTests
{
    private static readonly Scenario World = Cases.Scattered(40, seed: 1) with
    {
        TerminalsPerSatellite = 4,
        StepS = 30,
        DurationS = 900,
        Planning = new(3),
    };

    [Fact]
    public void A_link_ends_when_the_terminal_or_the_last_gateway_loses_the_satellite()
    {
        var scenario = World.WithGateways(25, antennaCount: null, seed: 2) with { Timeline = [] };
        var direct = World.LinksAt(500).ToList();

        var links = scenario.LinksAt(500, allowedOnly: false)
            .ToDictionary(link => (link.TerminalId, link.Satellite));

        var coveredS = direct.Select(link => link.Satellite).Distinct().ToDictionary(one => one, CoveredS);
        foreach (var (id, satellite, link, _) in direct)
        {
            Assert.Equal(Math.Min(link.TimeLeftS, coveredS[satellite]), links[(id, satellite)].Link.TimeLeftS, 0.02);
            Assert.Equal(coveredS[satellite] > 0 ? Reason.None : Reason.NoGateway, links[(id, satellite)].Refusal);
        }

        Assert.Contains(direct, link => coveredS[link.Satellite] is > 0 and var seconds && seconds < link.Link.TimeLeftS);
        Assert.Contains(0, coveredS.Values);

        double CoveredS(int satellite)
        {
            var time = 500.0;
            while (time < 2000 && SeenAt(scenario, time).Where(link => link.Satellite == satellite).ToList() is [_, ..] seen)
            {
                time += seen.Max(link => link.Link.TimeLeftS) + 0.002;
            }

            return time - 500;
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_satellite_keeps_its_gateway_and_then_takes_the_one_with_most_time_left(int seed)
    {
        var scenario = World.WithGateways(28, antennaCount: null, seed);

        var outcome = scenario.Under(PolicyKind.DemandAware);

        Dictionary<int, string> gateways = [];
        HashSet<int> inUse = [];
        var handoverCount = 0;
        foreach (var step in outcome.Steps)
        {
            var seen = SeenAt(scenario, step.Time).ToLookup(link => link.Satellite);
            var feeders = seen.ToDictionary(links => links.Key, links => links
                .OrderByDescending(link => link.TerminalId == gateways.GetValueOrDefault(links.Key))
                .ThenByDescending(link => link.Link.TimeLeftS)
                .First());
            var served = step.Decisions.Where(decision => decision.Satellite >= 0).ToList();
            Assert.All(served, one => Assert.Equal(feeders[one.Satellite].TerminalId, one.Gateway!.Id));
            Assert.All(served, one => Assert.Equal(one.Link.DelayS + feeders[one.Satellite].Link.DelayS, one.PathDelayS, 1e-9));
            handoverCount += inUse.Intersect(served.Select(one => one.Satellite)).Count(one => gateways[one] != feeders[one].TerminalId);
            gateways = feeders.ToDictionary(feeder => feeder.Key, feeder => feeder.Value.TerminalId);
            inUse = [.. served.Select(decision => decision.Satellite)];
        }

        Assert.Equal(handoverCount, outcome.Summary.Tally.FeederHandoverCount);
        Assert.True(handoverCount > 0);
        Assert.Contains(outcome.Decisions, one => one is { Transition: Transition.Handover, Reason: Reason.NoGateway });
        Assert.Contains(outcome.Decisions, decision => decision.Outage == OutageReason.NoGateway);
    }

    [Theory]
    [InlineData(PolicyKind.DemandAware)]
    [InlineData(PolicyKind.MaxElevation)]
    [InlineData(PolicyKind.LookAhead)]
    [InlineData(PolicyKind.Planned)]
    public void No_gateway_feeds_more_satellites_than_it_has_antennas_or_any_that_it_does_not_see(PolicyKind policy)
    {
        var scenario = World.WithGateways(20, antennaCount: 2, seed: 4);

        var outcome = scenario.Under(policy);

        foreach (var step in outcome.Steps)
        {
            var feeders = step.Decisions.Where(one => one.Satellite >= 0).Select(one => (one.Gateway!.Id, one.Satellite)).ToHashSet();
            Assert.Subset(SeenAt(scenario, step.Time).Select(link => (link.TerminalId, link.Satellite)).ToHashSet(), feeders);
            Assert.Equal(feeders.Count, feeders.DistinctBy(feeder => feeder.Satellite).Count());
            Assert.InRange(feeders.CountBy(feeder => feeder.Id).Max(load => load.Value), 1, 2);
        }

        Assert.Null(outcome.Summary.HandoverLowerBound);
    }

    [Fact]
    public void A_single_antenna_goes_to_the_satellite_that_most_could_use_and_stays_while_that_is_in_use()
    {
        var direct = Cases.Huddle(seed: 1, terminalCount: 30, stepCount: 40, stepS: 10) with { TerminalsPerSatellite = 30 };
        var scenario = direct with { Gateways = [new("g", GeodeticPoint.FromDegrees(12, 12)) { AntennaCount = 1 }] };
        var userCounts = direct.LinksAt(0).CountBy(link => link.Satellite).ToDictionary();
        var seen = SeenAt(scenario, 0).ToDictionary(link => link.Satellite, link => link.Link.TimeLeftS);

        var steps = scenario.Under(PolicyKind.DemandAware).Steps;

        var first = steps[0].Decisions.Max(decision => decision.Satellite);
        Assert.Equal(seen.Keys.Max(userCounts.GetValueOrDefault), steps[0].ServedCount);
        Assert.All(steps.Where(step => step.Time < seen[first]), step => Assert.Equal(first, step.Decisions.Max(one => one.Satellite)));
    }

    [Theory]
    [InlineData(PolicyKind.LookAhead)]
    [InlineData(PolicyKind.Planned)]
    public void Plans_know_when_a_gateway_will_be_lost(PolicyKind policy)
    {
        var scenario = World.WithGateways(25, antennaCount: null, seed: 2) with
        {
            TerminalsPerSatellite = 40,
            MinTimeLeftS = World.StepS,
            Timeline = [],
        };

        var outcome = scenario.Under(policy);

        // With room for all, taking the link that lasts longest is the best that can be done.
        outcome.AssertKeepsEveryRule();
        Assert.Equal(scenario.Under(PolicyKind.DemandAware).ChangeCount, outcome.ChangeCount);
        var ends = outcome.Steps.Zip(outcome.Steps.Skip(1))
            .SelectMany(pair => pair.First.Decisions.Zip(pair.Second.Decisions))
            .Where(pair => pair.Second is { Transition: Transition.Handover, Reason: Reason.NoGateway })
            .ToList();
        Assert.NotEmpty(ends);
        Assert.All(ends, pair => Assert.NotNull(pair.First.NextSwitch));
    }

    [Theory]
    [InlineData(PolicyKind.DemandAware)]
    [InlineData(PolicyKind.FairShare)]
    [InlineData(PolicyKind.LookAhead)]
    public void A_run_that_is_resumed_at_every_step_has_the_same_decisions_and_figures(PolicyKind policy)
    {
        var shared = Cases.Scattered(200, seed: 1) with { SatelliteBandwidthMhz = 200, StepS = 30, DurationS = 450 };
        var scenario = shared.WithTurmoil(seed: 1).WithGateways(30, antennaCount: 3, seed: 2) with
        {
            Policy = policy,
            InterruptionS = 0.2,
            Planning = new(2, 300),
        };
        var whole = scenario.Under(policy);
        var run = new Run(scenario, Workers.One);

        foreach (var expected in whole.Steps)
        {
            run = Run.Resume(scenario, run.Save(), Workers.One);
            Assert.Equal(expected.Decisions, run.StepThrough([expected.Time]).Single().Decisions);
        }

        Assert.Equal(whole.Summary.Totals, run.Summarize().Totals);
        Assert.Equal(whole.Summary.Tally.FeederHandoverCount, run.Summarize().Tally.FeederHandoverCount);
    }

    private static IEnumerable<ListedLink> SeenAt(Scenario scenario, double time)
    {
        var changes = scenario.Timeline.Where(at => at.Time <= time).SelectMany(at => at.Changes.Gateways).ToList();
        var working = scenario.Gateways.Where((_, i) => changes.FindLast(change => change.Gateway == i).InService ?? true);
        var asTerminals = Cases.Paper with
        {
            Initial = Changes.Of([.. working.Select(gateway => TerminalChange.At(gateway.Id, gateway.Place))]),
            Mask = Angle.FromDegrees(10),
            MinTimeLeftS = 0,
            DemandMbps = 0,
        };
        return asTerminals.LinksAt(time);
    }
}
