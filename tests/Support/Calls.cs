namespace Handover.Tests.Support;

/// <summary>Short ways to call the service in a test.</summary>
internal static class Calls
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>For what should take a moment, and would never end if the product were at fault.</summary>
    public static TimeSpan Patience => TimeSpan.FromSeconds(90);

    /// <summary>A scenario whose first step takes many minutes.</summary>
    public static Scenario Slow => new()
    {
        RandomTerminals = new() { Count = 180 },
        Policy = Policy.LookAhead,
        Planning = new() { Effort = 10_000, HorizonS = 20_000 },
    };

    public static async Task UntilAsync(Func<Task<bool>> holds)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(20, Cancellation))
        {
            Assert.True(clock.Elapsed < Patience, "What the test waits for has not come about.");
        }
    }

    public static T Json<T>(string text)
        where T : IMessage, new() => JsonParser.Default.Parse<T>(text.Replace('\'', '"'));

    public static async Task<Summary> SummaryAsync(this HandoverClient client, Scenario scenario, SummaryOptions? options = null) =>
        (await client.SimulateAsync(new() { Scenario = scenario, SummaryOptions = options }, Cancellation).LastAsync(Cancellation)).Summary;

    /// <summary>Every decision of a simulation.</summary>
    public static async Task<List<StepResult>> StepsAsync(this HandoverClient client, Scenario scenario) =>
        await client.SimulateAsync(new() { Scenario = scenario, Decisions = DecisionDetail.All }, Cancellation)
            .Select(reply => reply.Result).OfType<StepResult>().Select(Untimed).ToListAsync(Cancellation);

    /// <summary>Without the one field that differs from run to run.</summary>
    public static StepResult Untimed(StepResult result)
    {
        result.SolveTimeMs = 0;
        return result;
    }

    public static async Task<RpcException> RefusedAsync(StatusCode code, string messageHas, Func<Task> call)
    {
        var refusal = await Assert.ThrowsAnyAsync<RpcException>(call);
        Assert.Contains(messageHas, refusal.Status.Detail);
        Assert.Equal(code, refusal.StatusCode);
        return refusal;
    }

    /// <summary>Thirty terminals in one region, with something of every kind changing between steps of 20 s.</summary>
    public static Scenario Eventful(Policy policy, int seed, int stepCount)
    {
        var random = new Random(seed);
        var scenario = new Scenario { Policy = policy, StepS = 20, DurationS = 20 * (stepCount - 1), TerminalsPerSatellite = 2, Planning = new() { Effort = 2 } };
        scenario.Terminals.Add(Enumerable.Range(0, 30).Select(i => Somewhere($"t{i}")));
        for (var step = 1; step < stepCount; step++)
        {
            var (id, satellite) = ($"t{random.Next(30)}", $"p{random.Next(2)}s{random.Next(19)}");
            scenario.Timeline.Add(new ScheduledChange
            {
                ElapsedS = 20 * step,
                RemovedTerminalIds = { step > 3 ? [$"guest{step - 3}"] : Array.Empty<string>() },
                Satellites = { new SatelliteChange { Id = satellite, InService = random.Next(2) == 0, TerminalCapacity = random.Next(4) } },
                Terminals = { Somewhere($"guest{step}"), Stirred(id) },
            });
        }

        return scenario;

        Terminal Somewhere(string id) => Sites.At(id, 30 * random.NextDouble(), 30 * random.NextDouble());

        Terminal Stirred(string id) => random.Next(6) switch
        {
            0 => new() { Id = id, Velocity = new() { EastMPerS = 250, UpMPerS = 2 } },
            1 => new() { Id = id, Weather = new() { RainRateMmPerH = random.Next(9), RainHeightKm = 3, CloudLiquidKgPerM2 = 0.2 } },
            2 => new() { Id = id, Priority = random.Next(3), GainDbi = 40, BandwidthMhz = 200 },
            3 => new() { Id = id, MinGeoArcAngleDeg = 8, Horizon = Json<Horizon>("{'points': [{'elevation_deg': 25}, {'azimuth_deg': 180}]}") },
            _ => new() { Id = id, DemandMbps = random.Next(100, 700), MinElevationDeg = random.Next(15) },
        };
    }

    /// <summary>Adds shared bandwidth, MODCODs, interruptions and gateways to an eventful scenario, with changes to them.</summary>
    public static Scenario WithNetwork(this Scenario scenario)
    {
        var random = new Random(1);
        scenario.MergeFrom(Json<Scenario>("""
            {'satellite_bandwidth_mhz': 400, 'terminals_per_satellite': 5, 'modcods': 'dvb-s2x', 'interruption_ms': 80,
             'gateways': [{'id': 'south', 'latitude_deg': 0, 'longitude_deg': 10, 'antenna_count': 3},
                          {'id': 'north', 'latitude_deg': 30, 'longitude_deg': 20}]}
            """));
        foreach (var change in scenario.Timeline)
        {
            change.Satellites[0].BandwidthMhz = random.Next(600);
            change.Gateways.Add(random.Next(2) == 0
                ? new GatewayChange { Id = "north", InService = random.Next(3) > 0 }
                : new GatewayChange { Id = "south", AntennaCount = random.Next(5) });
        }

        return scenario;
    }

    /// <summary>A scenario with a change at every step but the first, as a live run and its steps.</summary>
    public static (Scenario Start, List<Step> Steps) AsLive(Scenario scenario)
    {
        var start = scenario.Clone();
        start.Timeline.Clear();
        var steps = scenario.Timeline.Prepend(new() { ElapsedS = 0 }).Select(change => new Step
        {
            ElapsedS = change.ElapsedS,
            Terminals = { change.Terminals },
            RemovedTerminalIds = { change.RemovedTerminalIds },
            Satellites = { change.Satellites },
            Gateways = { change.Gateways },
            IncludeUnchanged = true,
        });
        return (start, [.. steps]);
    }
}
