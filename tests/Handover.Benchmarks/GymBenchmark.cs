using System.Globalization;
using MathNet.Numerics.Statistics;

namespace Handover.Benchmarks;

/// <summary>The Gymnasium environment, with random actions, against a server in another process. Resets count too.</summary>
internal static class GymBenchmark
{
    public static async Task RunAsync()
    {
        using var node = await Node.StartAsync();
        string[] modules = [Repository.PathOf("clients/python/src"), Repository.PathOf("artifacts/gymnasium/modules")];
        using var script = new Child(
            ["/usr/bin/python3", Repository.PathOf("tests/Handover.Benchmarks/gym_steps.py"), node.GrpcUrl],
            null,
            ("PYTHONPATH", string.Join(Path.PathSeparator, modules)));
        var (exitCode, output, errors) = await script.FinishAsync();
        if (exitCode != 0)
        {
            Console.WriteLine($"It failed; has scripts/install-test-tools.sh installed Gymnasium? {errors.Trim().Split('\n')[^1]}");
            return;
        }

        var rates = output.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture)).ToList();
        Console.WriteLine(
            $"30 terminals, 8 candidates: median {rates.Median():N0} steps a second, "
            + $"from {rates.Min():N0} to {rates.Max():N0} ({rates.Count} episodes)");
    }
}
