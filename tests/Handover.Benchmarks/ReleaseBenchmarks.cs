namespace Handover.Benchmarks;

/// <summary>This build's server beside a released one's, by the time that each reports for the same steps.</summary>
internal static class ReleaseBenchmarks
{
    public static async Task StepsAsync()
    {
        if (ReleaseBuild.Find() is not { } folder)
        {
            return;
        }

        foreach (var (policy, stepCount) in ((V1.Policy, int)[])[(V1.Policy.DemandAware, 600), (V1.Policy.MaxElevation, 60)])
        {
            var scenario = Workload.Starlink(Workload.Cities, 64);
            scenario.Policy = policy;
            var released = await TimeAsync(Path.Combine(folder, Path.GetFileName(Child.Tool)), scenario, stepCount);
            var ours = await TimeAsync(Child.Tool, scenario, stepCount);
            Console.WriteLine($"Cities, {policy}, N = 64, 1 s steps: {ours}");
            Console.WriteLine($"  the release: {released}; {released.MedianMs / ours.MedianMs:N1} times ours");
        }
    }

    private static async Task<Timings> TimeAsync(string tool, V1.Scenario scenario, int stepCount)
    {
        const int SettlingSteps = 30;
        using var node = await Node.StartAsync(tool: tool);
        using var client = new HandoverClient(node.GrpcUrl);
        await using var run = await client.StartRunAsync(scenario);
        var timings = new Timings();
        for (var step = 0; step < SettlingSteps + stepCount; step++)
        {
            timings.Ms.Add((await run.StepAsync(new() { ElapsedS = step })).SolveTimeMs);
        }

        timings.Ms.RemoveRange(0, SettlingSteps);
        return timings;
    }
}

/// <summary>Another build of the tool, to be timed in the same run as this one.</summary>
internal static class ReleaseBuild
{
    private const string FolderVariable = "HANDOVER_RELEASE_BUILD";

    /// <summary>Its folder; null, with a line that says why, if none is named.</summary>
    public static string? Find()
    {
        if (Environment.GetEnvironmentVariable(FolderVariable) is { Length: > 0 } folder)
        {
            return Path.GetFullPath(folder);
        }

        Console.WriteLine($"The release is skipped: set {FolderVariable} to the folder of its built tool.");
        return null;
    }
}
