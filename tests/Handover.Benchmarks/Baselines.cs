using System.Globalization;

namespace Handover.Benchmarks;

/// <summary>Runs the Python baselines. Each gives the numbers that it prints; or null, with a line that says why it cannot run.</summary>
internal static class Baselines
{
    private const string DebianPython = "/usr/bin/python3";
    private const string HeyokaVariable = "HANDOVER_HEYOKA_PYTHON";

    /// <summary>SciPy and Skyfield.</summary>
    public static Task<double[]?> RunAsync(params string[] arguments) =>
        RunScriptAsync("The Python baseline", DebianPython, "baselines.py", arguments);

    /// <summary>Debian does not have heyoka, so it may be in another Python.</summary>
    public static Task<double[]?> RunHeyokaAsync(params string[] arguments)
    {
        var python = Environment.GetEnvironmentVariable(HeyokaVariable) ?? DebianPython;
        return RunScriptAsync($"heyoka, whose Python {HeyokaVariable} can name,", python, "heyoka_baseline.py", arguments);
    }

    private static async Task<double[]?> RunScriptAsync(string name, string python, string file, string[] arguments)
    {
        if (!Workload.IsReal || !File.Exists(python))
        {
            Console.WriteLine($"{name} is skipped: it needs ../shared/data and {python}.");
            return null;
        }

        using var script = new Child([python, Repository.PathOf($"tests/Handover.Benchmarks/{file}"), .. arguments]);
        var (exitCode, output, errors) = await script.FinishAsync();
        if (exitCode != 0)
        {
            Console.WriteLine($"{name} is skipped: {errors.Trim().Split('\n')[^1]}");
            return null;
        }

        return [.. output.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
    }
}
