using Grpc.Core;

namespace Handover.Benchmarks;

/// <summary>
/// 100 streams for five minutes, on one process and then on two nodes, with cancelled steps, abandoned runs and bad requests mixed in.
/// Every decision must be the one that a simulation of the same scenario made beforehand, and no node may be taken for dead.
/// </summary>
internal sealed class Soak(HandoverClient client, List<V1.StepResult>[] expected)
{
    private const int StreamCount = 100;
    private static readonly TimeSpan Length = TimeSpan.FromMinutes(5);
    private static readonly V1.Policy[] Policies = [V1.Policy.DemandAware, V1.Policy.SignalStrength, V1.Policy.Hysteresis, V1.Policy.LookAhead];
    private static readonly string[] Flags = ["--idle-timeout-s", "10", "--max-runs", "2000"];

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long stepCount;
    private long mischiefCount;

    public static async Task RunAsync()
    {
        using (var node = await Node.StartAsync(Flags))
        {
            await RunAsync("One process", [node]);
        }

        using var cluster = await TestCluster.StartAsync(0);
        for (var i = 0; i < 2; i++)
        {
            cluster.Nodes.Add(await Node.StartAsync(["--cluster", cluster.RedisAddress, .. Flags]));
        }

        await RunAsync("Two nodes", cluster.Nodes);
        var log = cluster.Nodes.SelectMany(node => node.Process.Errors.Split('\n')).ToList();
        if (log.Find(line => line.Contains("out of the cluster", StringComparison.Ordinal)) is { } eviction)
        {
            throw new InvalidOperationException($"A node was taken for dead: {eviction}");
        }

        var missedCount = log.Count(line => line.Contains("Did not get response for probe", StringComparison.Ordinal));
        Console.WriteLine($"No node was taken for dead, and {missedCount} probes were missed");
    }

    private static async Task RunAsync(string title, List<Node> nodes)
    {
        using var client = new HandoverClient(nodes.Select(node => node.GrpcUrl));
        var expected = new List<V1.StepResult>[2 * Policies.Length];
        for (var kind = 0; kind < expected.Length; kind++)
        {
            var replies = client.SimulateAsync(new() { Scenario = ScenarioOf(kind), Decisions = V1.DecisionDetail.All });
            expected[kind] = await replies.Select(reply => reply.Result).OfType<V1.StepResult>().ToListAsync();
        }

        var soak = new Soak(client, expected);
        var streams = Parallel.ForAsync(0, StreamCount, new ParallelOptions { MaxDegreeOfParallelism = StreamCount },
            async (seed, failed) => await soak.StreamAsync(new(seed), failed));
        while (await Task.WhenAny(streams, Task.Delay(Length / 10)) != streams)
        {
            var (resident, managed) = (await SumAsync("handover_working_set_bytes") / (1 << 20), await SumAsync("handover_managed_heap_bytes") / (1 << 20));
            Console.WriteLine($"  {soak.clock.Elapsed.TotalSeconds:F0} s: {await SumAsync("handover_live_runs")} runs, managed {managed:F0} MiB, resident {resident:F0} MiB");
        }

        await streams;
        Console.WriteLine($"{title}: {soak.stepCount:N0} steps, none wrong, among {soak.mischiefCount:N0} cancellations, abandoned runs and bad requests");

        async Task<double> SumAsync(string metric) => (await Task.WhenAll(nodes.Select(node => node.MetricAsync(metric)))).Sum();
    }

    private static V1.Scenario ScenarioOf(int kind) => new()
    {
        RandomTerminals = new() { Count = 100, Seed = kind },
        Policy = Policies[kind % Policies.Length],
        Planning = new() { Effort = 1, HorizonS = 300 },
        StepS = 10,
        DurationS = 1000,
    };

    private async Task StreamAsync(Random random, CancellationToken failed)
    {
        while (clock.Elapsed < Length)
        {
            var kind = random.Next(expected.Length);
            var (created, abandons) = (await client.CreateRunAsync(new() { Scenario = ScenarioOf(kind) }, failed), random.Next(4) == 0);
            await using (var run = await client.AttachRunAsync(created.Run.RunId, failed))
            {
                foreach (var step in expected[kind].Take(abandons ? random.Next(100) : int.MaxValue).TakeWhile(_ => clock.Elapsed < Length))
                {
                    await TakeAsync(run, step, random);
                }
            }

            await (abandons ? Task.FromResult(Interlocked.Increment(ref mischiefCount)) : (Task)client.DeleteRunAsync(new() { RunId = created.Run.RunId }, failed));
        }
    }

    private async Task TakeAsync(LiveRun run, V1.StepResult wanted, Random random)
    {
        var step = new V1.Step { Time = wanted.Time, IncludeUnchanged = true };
        var result = random.Next(50) switch
        {
            0 => await AfterMischiefAsync(new() { Time = wanted.Time, Terminals = { Sites.At("r1", 0, 0), Sites.At("r2", 91, 0) } }, Timeout.Infinite),
            1 => await AfterMischiefAsync(step, cancelAfterMs: random.Next(20)),
            _ => await run.StepAsync(step),
        };
        Interlocked.Increment(ref stepCount);
        if (result.Sequence != wanted.Sequence || !result.Decisions.Equals(wanted.Decisions))
        {
            throw new InvalidOperationException($"Step {wanted.Sequence} of run {run.Run.RunId} is wrong.");
        }

        async Task<V1.StepResult> AfterMischiefAsync(V1.Step first, int cancelAfterMs)
        {
            using var cancellation = new CancellationTokenSource(cancelAfterMs);
            try
            {
                return await run.StepAsync(first, cancellation.Token);
            }
            catch (Exception e) when (e is OperationCanceledException or RpcException { StatusCode: StatusCode.InvalidArgument })
            {
                Interlocked.Increment(ref mischiefCount);
                return await run.StepAsync(step);
            }
        }
    }
}
