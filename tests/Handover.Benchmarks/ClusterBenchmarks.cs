namespace Handover.Benchmarks;

/// <summary>Real nodes and a real Redis, which syncs its append-only file before each answer.</summary>
internal static class ClusterBenchmarks
{
    public static async Task CostAsync()
    {
        foreach (var (name, scenario, stepCount) in new[] { ("paper-150", Workload.Paper("paper-150", 1), 5000), ("33,369 terminals", Workload.Scattered(33_369), 300) })
        {
            using (var node = await Node.StartAsync())
            {
                Console.WriteLine($"{name}, one process: {(await ScaleBenchmarks.StreamAsync(node.GrpcUrl, scenario, 1, stepCount)).Later}");
            }

            using var cluster = await TestCluster.StartAsync(2);
            Console.WriteLine($"{name}, two nodes: {(await ScaleBenchmarks.StreamAsync(cluster.Urls, scenario, 1, stepCount)).Later}");
        }
    }

    public static async Task SweepAsync()
    {
        var request = new V1.SweepRequest
        {
            Scenario = new() { RandomTerminals = new() { Count = 150 }, Policy = V1.Policy.SignalStrength, StepS = 2 },
            Variants = { Enumerable.Range(1, 16).Select(seed => new V1.Variant { Seed = seed }) },
        };
        foreach (var nodeCount in (int[])[1, 2])
        {
            using var cluster = await TestCluster.StartAsync(nodeCount, coreEach: true);
            using var client = new HandoverClient(cluster.Urls);
            var clock = Stopwatch.StartNew();
            var resultCount = await client.SweepAsync(request).CountAsync(reply => reply.Result is not null);
            Console.WriteLine($"A sweep of {resultCount} seeds, nodes of one core each: {nodeCount}: {clock.Elapsed.TotalSeconds:F1} s");
        }
    }

    public static async Task RecoveryAsync()
    {
        foreach (var (name, scenario) in new[] { ("paper-150", Workload.Paper("paper-150", 1)), ("33,369 terminals", Workload.Scattered(33_369)) })
        {
            Console.WriteLine(
                $"{name}, from kill -9 of the run's node to the next decision: {await RecoverAsync(scenario, Kill)}");
            Console.WriteLine($"{name}, from SIGSTOP of the run's node: {await RecoverAsync(scenario, Freeze)}");
            Console.WriteLine(
                $"{name}, from kill -9 and restart of both nodes: {await RecoverAsync(scenario, RestartBothAsync)}");
        }
    }

    /// <summary>
    /// The slow fault test: a run of a million terminals outlives its node, and repeats the reply that it gave there.
    /// </summary>
    public static async Task LargeRecoveryAsync()
    {
        using var cluster = await TestCluster.StartAsync(2);
        using var client = new HandoverClient(cluster.Urls, new() { ReconnectTimeout = TimeSpan.FromMinutes(10) });
        var runId = (await client.CreateRunAsync(new() { Scenario = Workload.Scattered(1_000_000) })).Run.RunId;
        var request = new V1.StepRunRequest { RunId = runId, Step = new() { Sequence = 2, ElapsedS = 1 } };
        await using (var run = await client.AttachRunAsync(runId))
        {
            await run.StepAsync(new() { ElapsedS = 0 });
        }

        var before = await client.StepRunAsync(request);
        var holder = await cluster.HolderAsync();
        var peakMib = holder.Process.PeakMemoryMib;
        holder.Process.Kill();
        var clock = Stopwatch.StartNew();
        var survivor = cluster.Nodes.Single(node => node != holder);
        using var other = new HandoverClient(survivor.GrpcUrl);
        if (!before.Equals(await other.StepRunAsync(request)))
        {
            throw new InvalidOperationException("The restored run gives another reply.");
        }

        await other.StepRunAsync(new() { RunId = runId, Step = new() { Sequence = 3, ElapsedS = 2 } });
        Console.WriteLine(
            $"1,000,000 terminals, from kill -9 to the next decision: {clock.Elapsed.TotalSeconds:F1} s; peak memory {peakMib:N0} MiB "
            + $"before, {survivor.Process.PeakMemoryMib:N0} MiB after, and {cluster.Redis.PeakMemoryMib:N0} MiB in Redis");
    }

    private static Task Kill(TestCluster cluster, Node holder)
    {
        holder.Process.Kill();
        return Task.CompletedTask;
    }

    private static Task Freeze(TestCluster cluster, Node holder)
    {
        holder.Process.Signal("STOP");
        return Task.CompletedTask;
    }

    private static Task RestartBothAsync(TestCluster cluster, Node holder)
    {
        cluster.Nodes.ForEach(node => node.Process.Kill());
        return Task.WhenAll(cluster.RestartAsync(0), cluster.RestartAsync(1));
    }

    // In every other round the client's stream goes to the run's own node.
    private static async Task<string> RecoverAsync(V1.Scenario scenario, Func<TestCluster, Node, Task> fail)
    {
        var timings = new Timings();
        for (var round = 0; round < 4; round++)
        {
            using var cluster = await TestCluster.StartAsync(2);
            using var creator = new HandoverClient(cluster.Urls);
            var runId = (await creator.CreateRunAsync(new() { Scenario = scenario })).Run.RunId;
            var holder = await cluster.HolderAsync();
            using var client = new HandoverClient(
                cluster.Nodes.OrderBy(node => node == holder == (round % 2 == 0)).Select(node => node.GrpcUrl));
            await using var run = await client.AttachRunAsync(runId);
            for (var step = 0; step < 100; step++)
            {
                await run.StepAsync(new() { ElapsedS = step });
            }

            var failing = Task.CompletedTask;
            await timings.TimeAsync(() =>
            {
                failing = fail(cluster, holder);
                return run.StepAsync(new() { ElapsedS = 100 });
            });
            await failing;
        }

        return $"{string.Join(", ", timings.Ms.Select(ms => $"{ms / 1000:F1}"))} s";
    }
}
