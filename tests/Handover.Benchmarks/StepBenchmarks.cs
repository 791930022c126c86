namespace Handover.Benchmarks;

/// <summary>The time of one step, in process, beside slower solvers on the very same steps. Their objectives must agree.</summary>
internal static class StepBenchmarks
{
    private static readonly PolicyKind[] StepByStepPolicies =
        [.. Enum.GetValues<PolicyKind>().Except([PolicyKind.LookAhead, PolicyKind.Planned])];

    public static async Task PaperAsync()
    {
        var scenario = Workload.Paper("paper-150", stepS: 1).ToCore();
        var run = Settled(scenario, 30);
        var (ours, scip) = (new Timings(), new Timings());
        for (var step = 1; step <= 6000; step++)
        {
            var program = step % 300 == 0 ? new ZeroOneProgram(scenario, scenario.TimeOfStep(run.StepCount), Optimum.ServingIn(run)) : null;
            var result = ours.Time(() => Step(run));
            if (program is not null && scip.Time(program.Solve) is var expected && !expected.Matches(Optimum.Of(run, result)))
            {
                throw new InvalidOperationException($"Step {run.StepCount} gives {Optimum.Of(run, result)}, and SCIP {expected}.");
            }
        }

        Console.WriteLine($"paper-150, demand-aware: {ours}");
        Console.WriteLine($"  the 0/1 program in SCIP, given the links: {scip}; {scip.MedianMs / ours.MedianMs:N0} times ours");

        var clock = Stopwatch.StartNew();
        using var compare = new Child([Child.Tool, "compare", "--terminals", Repository.PathOf("examples/paper-150.csv")]);
        var (exitCode, _, _) = await compare.FinishAsync();
        Console.WriteLine($"The README's comparison ends with code {exitCode} after {clock.Elapsed.TotalSeconds:F1} s");
    }

    public static async Task CitiesAsync()
    {
        var ours = Report(PolicyKind.DemandAware, perSatellite: 64, stepS: 1, stepCount: 600);
        if (await Baselines.RunAsync("geometry", Workload.StarlinkPath!, Workload.CitiesPath!) is [var linkCount, .. var ms])
        {
            var scipy = new Timings();
            scipy.Ms.AddRange(ms);
            Console.WriteLine($"  SciPy's geometry alone, {linkCount:N0} links: {scipy}; {scipy.MedianMs / ours.MedianMs:N0} times ours");
        }

        Report(PolicyKind.DemandAware, perSatellite: 64, stepS: 15, stepCount: 30);
        Report(PolicyKind.DemandAware, perSatellite: 16, stepS: 15, stepCount: 30);
        Report(PolicyKind.DemandAware, perSatellite: 8, stepS: 1, stepCount: 90);
        Report(PolicyKind.DemandAware, perSatellite: 8, stepS: 15, stepCount: 30);
        Report(PolicyKind.MaxElevation, perSatellite: 64, stepS: 1, stepCount: 60);

        static Timings Report(PolicyKind policy, int perSatellite, double stepS, int stepCount)
        {
            var contest = new Contest(Cities(policy, perSatellite, stepS, classCount: 1));
            contest.Step(stepS > 1 ? 10 : 30, withFullGraphEvery: int.MaxValue);
            var (ours, full) = contest.Step(stepCount, withFullGraphEvery: stepCount / 3);
            Console.WriteLine($"Cities, {policy}, N = {perSatellite}, {stepS} s steps, {contest.ServedShare:P1} served: {ours}");
            Console.WriteLine($"  the full graph: {full}; {full.MedianMs / ours.MedianMs:N1} times ours");
            return ours;
        }
    }

    /// <summary>The first step and the third of every case. The first is the same for every length of step.</summary>
    public static Task GridAsync()
    {
        List<(string Case, double OursMs, double FullMs)> rows = [];
        Settled(Cities(PolicyKind.SignalAndVisibility, 8, 15, classCount: 3), 3);
        var cases = from policy in StepByStepPolicies
                    from perSatellite in (int[])[1, 4, 8, 16, 64]
                    from classCount in (int[])[1, 3]
                    from stepS in (int[])[1, 15, 60]
                    select (policy, perSatellite, classCount, stepS);
        foreach (var (policy, perSatellite, classCount, stepS) in cases)
        {
            var contest = new Contest(Cities(policy, perSatellite, stepS, classCount));
            var name = $"{policy}, N = {perSatellite}, classes = {classCount}";
            Add($"{name}, first step", contest.Step(1, withFullGraphEvery: stepS == 1 ? 1 : int.MaxValue));
            contest.Step(1, withFullGraphEvery: int.MaxValue);
            Add($"{name}, {stepS} s steps", contest.Step(1, withFullGraphEvery: 1));
        }

        rows.Sort((a, b) => (a.FullMs / a.OursMs).CompareTo(b.FullMs / b.OursMs));
        Console.WriteLine($"Of {rows.Count}, the worst is {Describe(rows[0])}");
        Console.WriteLine($"The median is {Describe(rows[rows.Count / 2])}");
        Console.WriteLine($"Our slowest is {Describe(rows.MaxBy(row => row.OursMs))}");
        return Task.CompletedTask;

        void Add(string name, (Timings Ours, Timings Full) step)
        {
            if (step.Full.Ms.Count > 0)
            {
                rows.Add((name, step.Ours.MedianMs, step.Full.MedianMs));
                Console.WriteLine(Describe(rows[^1]));
            }
        }

        static string Describe((string Case, double OursMs, double FullMs) row) =>
            $"{row.Case}: {row.OursMs:N0} ms against the full graph's {row.FullMs:N0}, {row.FullMs / row.OursMs:N1} times faster";
    }

    public static Task FeaturesAsync()
    {
        var plain = Cities(PolicyKind.DemandAware, 64, 1, classCount: 1);
        var skyline = new HorizonProfile(
            Enumerable.Range(0, 12).Select(i => new HorizonPoint(Angle.Turn * i / 12, Angle.FromDegrees(20 + 10 * (i % 3)))));
        var storm = new Weather { RainRateMmPerH = 5, RainHeightKm = 3, CloudLiquidKgPerM2 = 0.5 };
        Report("none", (terminal, _) => terminal);
        Report("rain and cloud", (terminal, _) => terminal with { Weather = storm });
        Report("a horizon of 12 points", (terminal, _) => terminal with { Horizon = skyline });
        Report("10° from the geostationary arc", (terminal, _) => terminal with { MinGeoArcAngle = Angle.FromDegrees(10) });
        Report("three priorities", (terminal, i) => terminal with { Priority = i % 3 });
        return Task.CompletedTask;

        void Report(string feature, Func<TerminalChange, int, TerminalChange> add)
        {
            var run = Settled(plain with { Initial = Changes.Of([.. plain.Initial.Terminals.Select(add)]) }, 30);
            var timings = new Timings();
            while (timings.Ms.Count < 300)
            {
                timings.Time(() => Step(run));
            }

            Console.WriteLine($"Cities, N = 64, each terminal with {feature}: {timings}");
        }
    }

    /// <summary>How long a first step goes on after it is cancelled, at moments all through it.</summary>
    public static async Task CancellationAsync()
    {
        var patient = new PlanningOptions(Effort: 10_000);
        var crowded = Workload.Paper("crowded-150", stepS: 10).ToCore() with { Planning = patient };
        await ReportAsync("look-ahead at effort 10,000, Cities", Cities(PolicyKind.LookAhead, 64, 15, 1) with { Planning = patient }, 3);
        await ReportAsync("look-ahead at effort 10,000, crowded-150", crowded with { Policy = PolicyKind.LookAhead }, 1);
        await ReportAsync("demand-aware, Cities, N = 8, three classes", Cities(PolicyKind.DemandAware, 8, 15, 3), 0.6);
        await ReportAsync("demand-aware, 1,000,000 terminals", Workload.Scattered(1_000_000).ToCore(), 5);

        static async Task ReportAsync(string title, Scenario scenario, double latestS)
        {
            const int TryCount = 10;
            var timings = new Timings();
            for (var i = 1; i <= TryCount; i++)
            {
                using var source = new CancellationTokenSource();
                var step = Task.Run(() => new Run(scenario, Workers.All).StepAsScheduled(DecisionDetail.Changes, source.Token));
                Thread.Sleep(TimeSpan.FromSeconds(latestS * i / TryCount));
                await source.CancelAsync();
                await timings.TimeAsync(() => Task.WhenAny(step));
            }

            Console.WriteLine($"{title}: stops within {timings.Ms.Max():N0} ms of its cancellation ({TryCount} tries)");
        }
    }

    private static Scenario Cities(PolicyKind policy, int perSatellite, double stepS, int classCount)
    {
        var plain = Workload.CitiesInCore;
        var ranked = plain.Initial.Terminals.Select((terminal, i) => terminal with { Priority = i % classCount });
        return plain with { Policy = policy, TerminalsPerSatellite = perSatellite, StepS = stepS, Initial = Changes.Of([.. ranked]) };
    }

    private static StepResult Step(Run run) => run.StepAsScheduled(DecisionDetail.Changes, default);

    private static Run Settled(Scenario scenario, int stepCount)
    {
        var run = new Run(scenario, Workers.All);
        while (run.StepCount < stepCount)
        {
            Step(run);
        }

        return run;
    }

    /// <summary>A run, and the full graph on some of its steps.</summary>
    private sealed class Contest(Scenario scenario)
    {
        private readonly Run run = new(scenario, Workers.All);
        private readonly FullGraph graph = new(scenario, Workers.All);

        public double ServedShare { get; private set; }

        public (Timings Ours, Timings Full) Step(int stepCount, int withFullGraphEvery)
        {
            var (ours, full) = (new Timings(), new Timings());
            for (var step = 1; step <= stepCount; step++)
            {
                var time = scenario.TimeOfStep(run.StepCount);
                Optimum? expected = null;
                if (step % withFullGraphEvery == 0)
                {
                    var previous = Optimum.ServingIn(run);
                    expected = full.Time(() => graph.Step(time, [], previous));
                }
                else if (scenario.Policy == PolicyKind.Hysteresis)
                {
                    graph.ListLinks(time, [], Optimum.ServingIn(run));
                }

                ServedShare = (double)ours.Time(() => StepBenchmarks.Step(run)).ServedCount / run.TerminalCount;
                if (expected is not null && graph.ValueOf(Optimum.ServingIn(run)) is var actual && !IsAsGood(actual, expected))
                {
                    throw new InvalidOperationException($"Step {run.StepCount} gives {actual}, and the full graph {expected}.");
                }
            }

            return (ours, full);
        }

        // With several classes the full graph has few digits left for the costs, and may fall a little short of the optimum.
        private bool IsAsGood(Optimum actual, Optimum expected)
        {
            var gain = (actual.Objective - expected.Objective) * (scenario.Policy == PolicyKind.DemandAware ? -1 : 1);
            var isBetter = expected.ServedByClass.Count > 1 && gain > 0;
            return expected.Matches(isBetter ? actual with { Objective = expected.Objective } : actual);
        }
    }
}
