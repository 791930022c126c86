namespace Handover.Cli.Tests.Cluster;

/// <summary>Whatever befalls the cluster, a run's decisions are those of a simulation that nothing disturbed.</summary>
public sealed class FailoverTests
{
    private const int StepCount = 60;

    [Theory]
    [InlineData(Policy.DemandAware)]
    [InlineData(Policy.LookAhead)]
    public async Task The_node_that_holds_a_run_can_be_killed_and_then_both_can(Policy policy)
    {
        using var cluster = await TestCluster.StartAsync(2);
        var restarting = Task.CompletedTask;

        await AssertUndisturbedAsync(cluster.Urls, policy, async sequence =>
        {
            if (sequence == 20)
            {
                (await cluster.HolderAsync()).Process.Kill();
            }
            else if (sequence == 40)
            {
                cluster.Nodes.ForEach(node => node.Process.Kill());
                restarting = Task.WhenAll(cluster.RestartAsync(0), cluster.RestartAsync(1));
            }
        });
        await restarting;
    }

    [Theory]
    [InlineData(Policy.Hysteresis)]
    [InlineData(Policy.LookAhead)]
    public async Task A_node_that_is_stopped_hands_its_run_on_as_a_snapshot(Policy policy)
    {
        using var cluster = await TestCluster.StartAsync(2);

        await AssertUndisturbedAsync(cluster.Urls, policy, async sequence =>
        {
            if (sequence == 30)
            {
                (await cluster.HolderAsync()).Process.Signal("TERM");
                Assert.Equal(0, (await await Task.WhenAny(cluster.Nodes.Select(node => node.Process.FinishAsync()))).ExitCode);
            }
        });
        Assert.Contains(cluster.Nodes, node => node.Process.Errors.Contains(", 0 steps after its snapshot"));
    }

    [Fact]
    public async Task Bandwidth_gateways_and_availability_outlast_a_snapshot_and_a_journal()
    {
        using var cluster = await TestCluster.StartAsync(2);
        var scenario = Eventful(Policy.DemandAware, seed: 7, StepCount).WithNetwork();

        await AssertUndisturbedAsync(cluster.Urls, scenario, async sequence =>
        {
            if (sequence == 20)
            {
                var holder = await cluster.HolderAsync();
                holder.Process.Signal("TERM");
                await holder.Process.FinishAsync();
                await cluster.RestartAsync(cluster.Nodes.IndexOf(holder));
            }
            else if (sequence == 40)
            {
                (await cluster.HolderAsync()).Process.Kill();
            }
        });
    }

    [Fact]
    public async Task The_connection_can_be_cut_anywhere()
    {
        using var cluster = await TestCluster.StartAsync(2);
        using var first = new FlakyProxy(cluster.Nodes[0].Port, seed: 1, mostBytes: 20_000);
        using var second = new FlakyProxy(cluster.Nodes[1].Port, seed: 2, mostBytes: 20_000);

        await AssertUndisturbedAsync($"{first.Address},{second.Address}", Policy.LookAhead, _ => Task.CompletedTask);
        Assert.InRange(first.CutCount + second.CutCount, 10, 1000);
    }

    [Fact]
    public async Task While_Redis_is_away_steps_are_unavailable_and_none_is_half_applied()
    {
        using var cluster = await TestCluster.StartAsync(2);
        using var client = new HandoverClient(cluster.Urls);
        await client.CreateRunAsync(new() { RunId = "other" }, Cancellation);

        await AssertUndisturbedAsync(cluster.Urls, Policy.DemandAware, async sequence =>
        {
            if (sequence == 30)
            {
                cluster.Redis.Kill();
                var step = new Step { ElapsedS = 0, Terminals = { Sites.At("never", 0, 0) } };
                await RefusedAsync(StatusCode.Unavailable, "Redis", () => client.StepRunAsync(new() { RunId = "other", Step = step }, Cancellation));
                await cluster.StartRedisAsync();
            }
        });

        await using var other = await client.AttachRunAsync("other", Cancellation);
        Assert.Equal((0, 0), (other.Run.LastSequence, other.Run.TerminalCount));
    }

    [Fact]
    public async Task Any_node_serves_any_run_and_refuses_a_second_writer()
    {
        using var cluster = await TestCluster.StartAsync(2);
        using var first = new HandoverClient(cluster.Nodes[0].GrpcUrl);
        using var second = new HandoverClient(cluster.Nodes[1].GrpcUrl);
        await using var run = await first.StartRunAsync(new(), Cancellation);
        await run.StepAsync(new() { ElapsedS = 0 }, Cancellation);

        Assert.Equal(1, (await second.GetRunAsync(new() { RunId = run.Run.RunId }, Cancellation)).Run.LastSequence);
        await RefusedAsync(StatusCode.FailedPrecondition, "one writer at a time", () => second.AttachRunAsync(run.Run.RunId, Cancellation));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_sweep_uses_both_nodes_and_outlives_either(int victim)
    {
        using var cluster = await TestCluster.StartAsync(2);
        using var client = new HandoverClient(cluster.Urls);
        var request = new SweepRequest
        {
            Scenario = new() { RandomTerminals = new() { Count = 150 }, Policy = Policy.SignalStrength, StepS = 10 },
            Variants = { Enumerable.Range(0, 4 * Environment.ProcessorCount).Select(seed => new Variant { Seed = seed }) },
            IncludeReport = true,
        };

        var sweeping = HandoversAsync();
        while (await cluster.Nodes[victim].MetricAsync("handover_handovers_total") == 0)
        {
            Assert.False(sweeping.IsCompleted);
            await Task.Delay(20, Cancellation);
        }

        cluster.Nodes[victim].Process.Kill();
        Assert.Equal(await sweeping, await HandoversAsync());

        async Task<List<(int, int, long)>> HandoversAsync()
        {
            var replies = await client.SweepAsync(request, Cancellation).ToListAsync(Cancellation);
            var report = string.Concat(replies.Select(reply => reply.Report));
            Assert.Matches("(?s)^<!DOCTYPE html>.*id=\"data-run-0\">H4sI.*</html>\n$", report);
            Assert.Equal(0, report.LastIndexOf("<!DOCTYPE html>", StringComparison.Ordinal));
            var results = replies.Select(reply => reply.Result).OfType<VariantResult>();
            return [.. results.Select(result => (result.Index, result.Variant.Seed, result.Summary.HandoverCount)).Order()];
        }
    }

    /// <param name="disturb">Runs while the step with that number is on its way.</param>
    private static Task AssertUndisturbedAsync(string urls, Policy policy, Func<long, Task> disturb) =>
        AssertUndisturbedAsync(urls, Eventful(policy, seed: 7, StepCount), disturb);

    private static async Task AssertUndisturbedAsync(string urls, Scenario scenario, Func<long, Task> disturb)
    {
        var (start, steps) = AsLive(scenario);
        using var calm = await Node.StartAsync();
        using var calmClient = new HandoverClient(calm.GrpcUrl);
        using var client = new HandoverClient(urls, new() { ReconnectTimeout = TimeSpan.FromMinutes(3) });

        await using var run = await client.StartRunAsync(start, Cancellation);
        foreach (var (step, expected) in steps.Zip(await calmClient.StepsAsync(scenario)))
        {
            var stepping = run.StepAsync(step, Cancellation);
            await disturb(expected.Sequence);
            Assert.Equal(expected, Untimed(await stepping));
        }

        var options = new SummaryOptions { IncludeTerminals = true };
        var calmSummary = await calmClient.SummaryAsync(scenario, options);
        var summary = await run.GetSummaryAsync(options, Cancellation);
        summary.SolveTimeMs = calmSummary.SolveTimeMs;
        Assert.Equal(calmSummary, summary);
    }
}
