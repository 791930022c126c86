using Google.Protobuf;

namespace Handover.Benchmarks;

/// <summary>The time of a step with shared bandwidth and gateways, in process.</summary>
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
        Console.WriteLine($"Cities, S = 2000 MHz, 25 Mbps, {name}, {scenario.Policy}, {scenario.StepS} s steps, "
            + $"{servedShare:P1} served, {totals.HandoverCount:N0} handovers: {timings}; first step {firstMs:N0} ms");
    }
}
