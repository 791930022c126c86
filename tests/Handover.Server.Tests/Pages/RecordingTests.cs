namespace Handover.Server.Tests.Pages;

public sealed class RecordingTests : ServerTest
{
    [Theory]
    [InlineData(Policy.DemandAware, 1, DecisionDetail.All)]
    [InlineData(Policy.FairShare, 2, DecisionDetail.Changes)]
    [InlineData(Policy.Hysteresis, 3, DecisionDetail.Unspecified)]
    [InlineData(Policy.LookAhead, 4, DecisionDetail.All)]
    [InlineData(Policy.Planned, 5, DecisionDetail.Unspecified)]
    public async Task A_report_holds_the_runs_decisions_and_changes_none(Policy policy, int seed, DecisionDetail detail)
    {
        var scenario = Eventful(policy, seed, stepCount: 25);
        scenario.SatelliteBandwidthMhz = 300;
        scenario.Gateways.Add(new V1.Gateway { Id = "west", LatitudeDeg = 10, LongitudeDeg = 0 });
        scenario.Gateways.Add(new V1.Gateway { Id = "east", LatitudeDeg = 20, LongitudeDeg = 30 });
        var request = new SimulateRequest { Scenario = scenario, Decisions = detail };
        var plain = await Client.SimulateAsync(request, Cancellation).ToListAsync(Cancellation);
        var decisions = (await Client.StepsAsync(scenario))
            .SelectMany(step => step.Decisions.Select(decision => (Step: step.Sequence - 1, Decision: decision)))
            .ToLookup(made => made.Decision.TerminalId);

        request.IncludeReport = true;
        var replies = await Client.SimulateAsync(request, Cancellation).ToListAsync(Cancellation);

        Assert.Equal(Results(plain), Results(replies));
        Assert.Equal(plain[^1].Summary.Availability, replies[^1].Summary.Availability);
        var recorded = Reports.DataOf(string.Concat(replies.Select(reply => reply.Report)), "run-0")["detail"]!;
        var satellites = recorded["satellites"]!.AsArray().Select(satellite => (string)satellite!["id"]!).Prepend("").ToList();
        string[] gateways = ["", "west", "east"];
        var followed = recorded["followed"]!.AsArray();
        Assert.Equal(decisions.Select(own => own.Key), followed.Select(history => (string)history!["id"]!));
        foreach (var history in followed)
        {
            var links = history!["links"]!;
            var own = decisions[(string)history["id"]!].Select(made => made.Decision).ToList();
            Assert.Equal(decisions[own[0].TerminalId].Select(made => (double)made.Step), links["step"].Values());
            Assert.Equal(own.Select(one => one.SatelliteId), links["satellite"].Values().Select(i => satellites[(int)i + 1]));
            Assert.Equal(own.Select(one => one.Gateway), links["gateway"].Values().Select(i => gateways[(int)i + 1]));
            Assert.Equal(own.Select(one => (double)one.Event), links["event"].Values());
            Assert.Equal(own.Select(one => (double)one.OutageReason), links["outage"].Values());
            Assert.All(
                own.Zip(links["throughputMbps"].Values()).Where(pair => pair.First.Event != Event.Leave),
                pair => Assert.Equal(pair.First.ThroughputMbps, pair.Second, 0.0051));
        }

        static IEnumerable<StepResult> Results(List<SimulateResponse> replies) =>
            replies.Select(reply => reply.Result).OfType<StepResult>().Select(Untimed);
    }

    [Fact]
    public async Task A_long_run_is_sampled_but_keeps_every_handover()
    {
        var scenario = new Scenario { Terminals = { Sites.At("a", 50, 5) }, Policy = Policy.MaxElevation, DurationS = 9001 };
        var handoverSteps = (await Client.StepsAsync(scenario))
            .Where(step => step.HandoverCount > 0)
            .Select(step => step.Sequence - 1.0);

        var recorded = Reports.DataOf(await Client.ReportAsync(scenario), "run-0")["detail"]!;

        var links = recorded["followed"]![0]!["links"]!;
        var steps = links["step"].Values();
        Assert.InRange(steps.Length, 1000, 2100);
        var events = links["event"].Values();
        Assert.Equal(handoverSteps, steps.Where((_, i) => events[i] == (int)Event.Handover));
        Assert.Empty(recorded["frameSteps"]!.AsArray().Select(step => (double)step!).Append(9001).Except(steps));
    }
}
