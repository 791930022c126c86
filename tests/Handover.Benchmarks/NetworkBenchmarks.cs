using Google.Protobuf;

namespace Handover.Benchmarks;

/// <summary>Shared bandwidth and gateways, in process: the time of a step, and how many are served.</summary>
internal static class NetworkBenchmarks
{
    public static Task StepsAsync()
    {
        var request = Workload.Starlink(Workload.Cities, perSatellite: 0);
        request.ClearTerminalsPerSatellite();
        request.SatelliteBandwidthMhz = 2000;
        request.DemandMbps = 25;
        if (Repository.FindSharedData("gateways/starlink.csv") is { } path)
        {
            request.GatewayTable = new() { Content = ByteString.CopyFrom(File.ReadAllBytes(path)) };
        }
        else
        {
            request.Gateways.AddRange(Workload.Cities.Take(222).Select(site => new V1.Gateway
            {
                Id = site.Id,
                LatitudeDeg = site.LatitudeDeg,
                LongitudeDeg = site.LongitudeDeg,
                AntennaCount = 8,
            }));
        }

        var scenario = request.ToCore();
        (string Name, Scenario Scenario)[] networks =
        [
            ("gateways", scenario),
            ("gateways with any number of antennas",
                scenario with { Gateways = [.. scenario.Gateways.Select(gateway => gateway with { AntennaCount = null })] }),
            ("no gateways", scenario with { Gateways = [] }),
        ];
        foreach (var (name, network) in networks)
        {
            Report(name, network with { StepS = 1 }, stepCount: 120);
            Report(name, network with { StepS = 15 }, stepCount: 20);
            Report(name, network with { StepS = 15, Policy = PolicyKind.FairShare }, stepCount: 10);
        }

        return Task.CompletedTask;
    }

    /// <summary>Demand that S cannot carry.</summary>
    public static Task OverloadAsync()
    {
        var request = Workload.Starlink(Workload.Cities, perSatellite: 0);
        request.ClearTerminalsPerSatellite();
        foreach (var bandwidthMhz in (double[])[500, 250])
        {
            request.SatelliteBandwidthMhz = bandwidthMhz;
            Report("no gateways", request.ToCore() with { StepS = 1 }, stepCount: 10);
            Report("no gateways", request.ToCore() with { StepS = 15 }, stepCount: 5);
        }

        return Task.CompletedTask;
    }

    /// <summary>Against the linear relaxation of each step, under the paper's constellation.</summary>
    public static Task PackingAsync()
    {
        var cities = new V1.Scenario
        {
            Terminals = { Workload.Cities.Take(300) },
            MinElevationDeg = 25,
            MinTimeLeftS = 15,
            StepS = 15,
            DurationS = 600,
            SatelliteBandwidthMhz = 500,
        };
        ReportShare("the first 300 cities", cities.ToCore());
        foreach (var count in (int[])[100, 200, 800])
        {
            var random = new Random(1);
            var crowd = cities.Clone();
            crowd.SatelliteBandwidthMhz = 5 * count;
            crowd.Terminals.Clear();
            crowd.Terminals.AddRange(
                Enumerable.Range(0, count).Select(i => Sites.At($"t{i}", 24 * random.NextDouble(), 24 * random.NextDouble())));
            ReportShare($"{count} neighbours", crowd.ToCore());

            crowd.Timeline.AddRange(Enumerable.Range(1, 40).Select(step => new V1.ScheduledChange
            {
                ElapsedS = 15 * step,
                Terminals =
                {
                    from terminal in crowd.Terminals
                    where random.Next(20) == 0
                    select new V1.Terminal { Id = terminal.Id, DemandMbps = random.Next(700) },
                },
            }));
            ReportShare($"{count} neighbours, of whom 5% change their demand in each step", crowd.ToCore());
        }

        return Task.CompletedTask;
    }

    private static void ReportShare(string name, Scenario scenario)
    {
        var run = new Run(scenario, Workers.All);
        var relaxation = 0.0;
        while (run.StepCount < scenario.StepCount)
        {
            relaxation += new BandwidthProgram(scenario, run.StepAsScheduled(DecisionDetail.None, default).Time).Relaxation();
        }

        var totals = run.Summarize().Totals;
        Console.WriteLine($"{name}, S = {scenario.SatelliteBandwidthMhz}: {totals.ServedCount / relaxation:P1} of the relaxation's "
            + $"{relaxation / run.StepCount:F2} served, {totals.HandoverCount} handovers");
    }

    private static void Report(string name, Scenario scenario, int stepCount)
    {
        var run = new Run(scenario, Workers.All);
        var timings = new Timings();
        while (run.StepCount <= stepCount)
        {
            timings.Time(() => run.StepAsScheduled(DecisionDetail.Changes, default));
        }

        var firstMs = timings.Ms[0];
        timings.Ms.RemoveAt(0);
        var totals = run.Summarize().Totals;
        var servedShare = (double)totals.ServedCount / (totals.ServedCount + totals.OutageCount);
        Console.WriteLine($"Cities, S = {scenario.SatelliteBandwidthMhz} MHz, {scenario.DemandMbps} Mbps, {name}, {scenario.Policy}, {scenario.StepS} s steps, "
            + $"{servedShare:P1} served, {totals.HandoverCount:N0} handovers: {timings}; first step {firstMs:N0} ms");
    }
}
