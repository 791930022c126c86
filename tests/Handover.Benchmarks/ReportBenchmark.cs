namespace Handover.Benchmarks;

/// <summary>A report's size, and the time that it adds to a simulation, through a server in another process.</summary>
internal static class ReportBenchmark
{
    public static async Task RunAsync()
    {
        using var node = await Node.StartAsync();
        using var client = new HandoverClient(node.GrpcUrl);
        var paper = Workload.Paper("paper-150", stepS: 1);
        var cities = Workload.Starlink(Workload.Cities, 64);
        await SimulateAsync(paper, includeReport: true);

        await MeasureAsync("1 terminal, the paper's satellites, 6,566 steps", new() { Terminals = { Sites.At("a", 50, 6) } });
        await MeasureAsync("150 terminals, the paper's satellites, 6,566 steps", paper);
        await MeasureAsync("Starlink over the cities, 41 steps of 15 s", new(cities) { StepS = 15, DurationS = 600 });
        var day = new V1.Scenario(Workload.Starlink(Workload.Cities.Take(500), 64)) { StepS = 120, DurationS = 86_400 };
        await MeasureAsync("Starlink over 500 cities, a day in steps of 120 s", day);

        async Task MeasureAsync(string name, V1.Scenario scenario)
        {
            var (plainS, _) = await SimulateAsync(scenario, includeReport: false);
            var (reportedS, length) = await SimulateAsync(scenario, includeReport: true);
            Console.WriteLine($"{name}: {length / 1e6:F1} MB; {plainS:F1} s without the report, and {reportedS:F1} s with it");
        }

        async Task<(double Seconds, int Length)> SimulateAsync(V1.Scenario scenario, bool includeReport)
        {
            var clock = Stopwatch.StartNew();
            var replies = client.SimulateAsync(new() { Scenario = scenario, IncludeReport = includeReport });
            var length = await replies.Select(reply => reply.Report.Length).SumAsync();
            return (clock.Elapsed.TotalSeconds, length);
        }
    }
}
