using Grpc.Health.V1;

namespace Handover.Server.Tests;

public sealed class SimulationTests : ServerTest
{
    private static readonly Scenario Endless = new() { RandomTerminals = new() { Count = 150 }, DurationS = 3e7 };

    protected override ServerOptions Options => new() { Limits = new() { MaxSolves = 1 } };

    [Fact]
    public async Task A_sweep_gives_what_its_simulations_give_one_by_one()
    {
        var scenario = new Scenario { RandomTerminals = new() { Count = 40 }, StepS = 30 };
        Variant[] variants = [new() { Seed = 1 }, new() { Seed = 2, Policy = Policy.MaxElevation }, new() { DemandMbps = 400, FrequencyGhz = 30 }];

        var results = await Client.SweepAsync(new() { Scenario = scenario, Variants = { variants } }, Cancellation)
            .Select(reply => reply.Result).OfType<VariantResult>().ToListAsync(Cancellation);

        Assert.Equal([0, 1, 2], results.Select(result => result.Index).Order());
        foreach (var (variant, summary) in results.Select(result => (variants[result.Index], result.Summary)))
        {
            (scenario.RandomTerminals.Seed, scenario.Policy, scenario.DemandMbps) = (variant.Seed, variant.Policy, variant.HasDemandMbps ? 400 : 200);
            scenario.Link = new() { FrequencyGhz = variant.HasFrequencyGhz ? 30 : 20 };
            Assert.Equal((await Client.SummaryAsync(scenario)).Stretches, summary.Stretches);
        }
    }

    [Fact]
    public async Task A_track_is_followed_along_the_great_circle_across_the_antimeridian()
    {
        var scenario = Json<Scenario>("""
            {'step_s': 500, 'tracks': [{'time': '2026-01-01T00:00:00Z', 'terminal': {'id': 'f', 'latitude_deg': 0, 'longitude_deg': 179}},
                                       {'time': '2026-01-01T00:16:40Z', 'terminal': {'id': 'f', 'latitude_deg': 0, 'longitude_deg': -179}}]}
            """);
        var midway = (await Client.StepsAsync(scenario))[1];

        var still = new ListLinksRequest { Scenario = new() { Terminals = { Sites.At("f", 0, 180) } }, Time = midway.Time };
        var links = (await Client.ListLinksAsync(still, Cancellation).SingleAsync(Cancellation)).Links;
        Assert.Equal(links.Single(link => link.SatelliteId == midway.Decisions[0].SatelliteId).Link.RangeKm, midway.Decisions[0].Link.RangeKm, 1e-6);
    }

    [Fact]
    public async Task Walker_shells_and_element_sets_share_a_constellation()
    {
        const string Omm = "NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR\n" +
            "7,2026-01-01T00:00:00,2.006,0.72,63.4,0,270,180,0\n8,2026-01-01T00:00:00,fast,0,0,0,0,0,0";
        var constellation = Json<Constellation>("{'presets': ['iridium'], 'shells': [{'satellite_count': 2, 'plane_count': 1}]}");
        constellation.ElementFiles.Add(new ElementFile { Name = "own.csv", Content = ByteString.CopyFromUtf8(Omm) });

        var described = await Client.DescribeConstellationAsync(new() { Scenario = new() { Constellation = constellation } }, Cancellation);
        Assert.Equal(["p5s10", "w2p0s0", "w2p0s1", "7"], described.Satellites.Skip(65).Select(satellite => satellite.Id));
        Assert.Equal((2, 1, 3), (described.RecordCount, described.SkippedCount, Assert.Single(described.Notices).Line));
    }

    [Theory(Timeout = 120_000)]
    [InlineData(Policy.DemandAware)]
    [InlineData(Policy.Planned)]
    public async Task Heavy_work_leaves_room_for_live_runs_and_health_checks_and_stops_when_cancelled(Policy policy)
    {
        var scenario = new Scenario(Endless) { Policy = policy, Planning = new() { Effort = 10_000 } };
        using (var heavy = new HandoverService.HandoverServiceClient(Channel).Simulate(new() { Scenario = scenario }, cancellationToken: TestContext.Current.CancellationToken))
        {
            Assert.True(await heavy.ResponseStream.MoveNext(Cancellation));
            await using var run = await Client.StartRunAsync(Endless, Cancellation);
            Assert.Equal(150, (await run.StepAsync(new() { ElapsedS = 0 }, Cancellation)).Decisions.Count);
            await new Health.HealthClient(Channel).CheckAsync(new(), cancellationToken: Cancellation);
            await RefusedAsync(StatusCode.ResourceExhausted, "--max-solves", () => Client.DesignConstellationAsync(new(), Cancellation));
        }

        await UntilIdleAsync();
    }

    [Fact(Timeout = 120_000)]
    public async Task A_deadline_stops_the_work()
    {
        using var call = new HandoverService.HandoverServiceClient(Channel)
            .Simulate(new() { Scenario = Endless }, deadline: DateTime.UtcNow.AddSeconds(1), cancellationToken: TestContext.Current.CancellationToken);

        await RefusedAsync(StatusCode.DeadlineExceeded, "", () => call.ResponseStream.ReadAllAsync(Cancellation).CountAsync(Cancellation).AsTask());
        await UntilIdleAsync();
    }

    [Fact(Timeout = 120_000)]
    public async Task A_reader_that_stops_holds_the_simulation_up()
    {
        using var call = new HandoverService.HandoverServiceClient(Channel)
            .Simulate(new() { Scenario = Endless, Decisions = DecisionDetail.All }, cancellationToken: TestContext.Current.CancellationToken);
        await call.ResponseStream.MoveNext(Cancellation);

        // A step is 15 kB, so the buffers on the way hold some hundreds at most. Without back-pressure the count would never settle.
        var (before, now) = (-1.0, 0.0);
        while (now != before)
        {
            await Task.Delay(500, Cancellation);
            (before, now) = (now, await MetricAsync("handover_step_duration_seconds_count"));
        }

        Assert.InRange(now, 1, 2000);
    }

    [Fact]
    public async Task The_metrics_count_steps_runs_handovers_outage_and_refusals()
    {
        var summary = await Client.SummaryAsync(Eventful(Policy.DemandAware, seed: 1, stepCount: 50));
        await Client.CreateRunAsync(new(), Cancellation);
        await PostAsync("HandoverService/GetRun", "{}");

        string[] names = ["step_duration_seconds_count", "live_runs", "handovers_total", "outage_total", "refusals_total"];
        Assert.Equal([50, 1, summary.HandoverCount, summary.OutageCount, 1], await Task.WhenAll(names.Select(name => MetricAsync($"handover_{name}"))));
        Assert.True(summary.OutageCount > 0);
    }

    private async Task UntilIdleAsync()
    {
        while (await MetricAsync("handover_solves") > 0)
        {
            await Task.Delay(20, Cancellation);
        }

        Assert.Equal(190, (await Client.DesignConstellationAsync(new(), Cancellation)).SatelliteCount);
    }
}
