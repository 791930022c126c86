namespace Handover.Benchmarks;

/// <summary>Steps as a simulator sees them, through the gRPC stream, each scenario on a server process of its own.</summary>
internal static class ScaleBenchmarks
{
    public static async Task TerminalsAsync()
    {
        await ReportAsync(10_000, stepS: 1, stepCount: 300);
        await ReportAsync(100_000, stepS: 1, stepCount: 300);
        await ReportAsync(1_000_000, stepS: 1, stepCount: 300);
    }

    public static async Task DurationAsync()
    {
        await ReportAsync(Workload.Cities.Count, stepS: 1, stepCount: 600);
        await ReportAsync(Workload.Cities.Count, stepS: 1, stepCount: 6000);

        // A process's peak includes garbage, so this gives what the run really holds.
        var scenario = Workload.Starlink(Workload.Cities, 64).ToCore();
        var (before, run) = (GC.GetTotalMemory(forceFullCollection: true), new Run(scenario, Workers.All));
        foreach (var stepCount in (int[])[60, 600, 6000, 18_000])
        {
            while (run.StepCount < stepCount)
            {
                run.Step(scenario.TimeOfStep(run.StepCount), [], DecisionDetail.Changes);
            }

            Console.WriteLine($"Cities, live objects after {run.StepCount:N0} steps: {(GC.GetTotalMemory(forceFullCollection: true) - before) >> 20} MiB");
        }

        GC.KeepAlive(run);
    }

    /// <summary>At every step 1,000 of the cities leave, and 1,000 new ids join in their places.</summary>
    public static Task ChurnAsync()
    {
        const int ChurnCount = 1000;
        var scenario = Workload.CitiesInCore with { MaxDepartedTerminals = 500_000 };
        var run = new Run(scenario, Workers.All);
        var present = new Queue<TerminalChange>(scenario.Initial.Terminals);
        var timings = new Timings();
        foreach (var stepCount in (int[])[100, 300, 500, 1000, 1500])
        {
            while (run.StepCount < stepCount)
            {
                var leaving = Enumerable.Range(0, ChurnCount).Select(_ => present.Dequeue()).ToList();
                var joining = leaving.Select((terminal, i) => terminal with { Id = $"t{run.StepCount * ChurnCount + i}" }).ToList();
                joining.ForEach(present.Enqueue);
                var time = scenario.TimeOfStep(run.StepCount);
                var changes = new Changes(joining, leaving.ConvertAll(terminal => terminal.Id), []);
                timings.Time(() => run.Step(time, [new(time, changes)], DecisionDetail.Changes));
            }

            Console.WriteLine($"After {run.StepCount * ChurnCount:N0} departures, of which {run.KnownTerminalCount - run.TerminalCount:N0} are kept: " +
                $"{GC.GetTotalMemory(forceFullCollection: true) >> 20} MiB of live objects");
        }

        Console.WriteLine($"A step: {timings}");
        return Task.CompletedTask;
    }

    /// <summary>A tenth of the terminals travel at up to 250 m/s, and state their position and velocity anew in every step.</summary>
    /// <returns>The time from creating the run to its first decisions, and those of the later steps.</returns>
    public static async Task<(TimeSpan First, Timings Later)> StreamAsync(string urls, V1.Scenario scenario, double stepS, int stepCount)
    {
        var random = new Random(2);
        var travellers = scenario.Terminals.Where((_, i) => i % 10 == 0).Select(terminal =>
        {
            var (bearing, speedKmPerS) = (Angle.Turn * random.NextDouble(), 0.25 * random.NextDouble());
            var velocity = new Velocity(speedKmPerS * bearing.Sin, speedKmPerS * bearing.Cos, 0);
            return (terminal.Id, Course: new Course(GeodeticPoint.FromDegrees(terminal.LatitudeDeg, terminal.LongitudeDeg), velocity));
        }).ToList();

        using var client = new HandoverClient(urls);
        var firstStep = StepAt(0);
        var later = new Timings();
        var clock = Stopwatch.StartNew();
        await using var run = await client.StartRunAsync(scenario);
        await run.StepAsync(firstStep);
        var first = clock.Elapsed;
        foreach (var step in Enumerable.Range(1, stepCount).Select(i => StepAt(i * stepS)))
        {
            await later.TimeAsync(() => run.StepAsync(step));
        }

        return (first, later);

        V1.Step StepAt(double elapsedS) => new() { ElapsedS = elapsedS, Terminals = { travellers.Select(one => Fix(one.Id, one.Course, elapsedS)) } };
    }

    private static V1.Terminal Fix(string id, Course course, double elapsedS)
    {
        var (terminal, velocity) = (Workload.At(id, course.PlaceAt(elapsedS)), course.VelocityAt(elapsedS));
        terminal.Velocity = new() { EastMPerS = 1000 * velocity.EastKmPerS, NorthMPerS = 1000 * velocity.NorthKmPerS };
        return terminal;
    }

    private static async Task ReportAsync(int terminalCount, double stepS, int stepCount)
    {
        using var node = await Node.StartAsync();
        var (first, later) = await StreamAsync(node.GrpcUrl, Workload.Scattered(terminalCount), stepS, stepCount);
        Console.WriteLine($"{terminalCount:N0} terminals, {stepS} s steps: {later}; first step {first.TotalSeconds:F1} s; peak memory {node.Process.PeakMemoryMib:N0} MiB");
    }
}
