using System.Runtime.InteropServices;
using Handover.Benchmarks;

var benchmarks = new Dictionary<string, Func<Task>>
{
    ["paper"] = StepBenchmarks.PaperAsync,
    ["steps"] = StepBenchmarks.CitiesAsync,
    ["grid"] = StepBenchmarks.GridAsync,
    ["release"] = ReleaseBenchmarks.StepsAsync,
    ["cancellation"] = StepBenchmarks.CancellationAsync,
    ["features"] = StepBenchmarks.FeaturesAsync,
    ["network"] = NetworkBenchmarks.StepsAsync,
    ["network-overload"] = NetworkBenchmarks.OverloadAsync,
    ["packing"] = NetworkBenchmarks.PackingAsync,
    ["scale"] = ScaleBenchmarks.TerminalsAsync,
    ["duration"] = ScaleBenchmarks.DurationAsync,
    ["churn"] = ScaleBenchmarks.ChurnAsync,
    ["passes"] = OrbitBenchmarks.PassesAsync,
    ["sgp4"] = OrbitBenchmarks.Sgp4Async,
    ["tables"] = TableBenchmarks.LoadAsync,
    ["planning"] = PlanningBenchmarks.PaperAsync,
    ["planning-real"] = PlanningBenchmarks.RealAsync,
    ["report"] = ReportBenchmark.RunAsync,
    ["gym"] = GymBenchmark.RunAsync,
    ["cluster"] = ClusterBenchmarks.CostAsync,
    ["sweep"] = ClusterBenchmarks.SweepAsync,
    ["recovery"] = ClusterBenchmarks.RecoveryAsync,
    ["recovery-large"] = ClusterBenchmarks.LargeRecoveryAsync,
    ["watchers"] = WatchersBenchmark.RunAsync,
    ["memory"] = MemoryBenchmarks.EstimatesAsync,
    ["cap"] = CapBenchmark.RunAsync,
    ["soak"] = Soak.RunAsync,
};

if (args.Except(benchmarks.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark \"{unknown}\"; choose from {string.Join(", ", benchmarks.Keys)}, or none for all.");
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} cores, {RuntimeInformation.RuntimeIdentifier}, {RuntimeInformation.FrameworkDescription}. {Workload.Description}");
foreach (var name in args is [] ? [.. benchmarks.Keys] : args)
{
    Console.WriteLine($"\n## {name}");
    await benchmarks[name]();
}

return 0;
