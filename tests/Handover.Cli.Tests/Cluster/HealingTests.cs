using System.Text.Json.Nodes;
using Grpc.Health.V1;
using Grpc.Net.Client;
using static Grpc.Health.V1.HealthCheckResponse.Types;

namespace Handover.Cli.Tests.Cluster;

public sealed class HealingTests
{
    [Fact]
    public async Task Readiness_follows_Redis_and_after_an_empty_restart_the_nodes_know_of_a_death_again()
    {
        using var cluster = await TestCluster.StartAsync(2);
        using var client = new HandoverClient(cluster.Urls);

        cluster.Redis.Kill();
        await UntilAsync(async () => await HealthAsync(cluster.Nodes[0], "") == ServingStatus.NotServing);
        Assert.Equal(ServingStatus.Serving, await HealthAsync(cluster.Nodes[0], "liveness"));
        await cluster.StartEmptyRedisAsync();
        foreach (var node in cluster.Nodes)
        {
            await UntilAsync(async () => JoinCount(node) == 2 && await HealthAsync(node, "") == ServingStatus.Serving);
        }

        await using var run = await client.StartRunAsync(new(), Cancellation);
        await run.StepAsync(new() { ElapsedS = 0 }, Cancellation);
        (await cluster.HolderAsync()).Process.Kill();
        Assert.Equal(2, (await run.StepAsync(new() { ElapsedS = 1 }, Cancellation)).Sequence);
    }

    [Fact]
    public async Task A_frozen_node_loses_its_run_and_when_it_wakes_joins_again_with_a_log_of_JSON()
    {
        using var cluster = await TestCluster.StartAsync(2);
        using var client = new HandoverClient(cluster.Urls);
        await using var run = await client.StartRunAsync(new(), Cancellation);
        var frozen = await cluster.HolderAsync();

        frozen.Process.Signal("STOP");
        await run.StepAsync(new() { ElapsedS = 0 }, Cancellation);
        frozen.Process.Signal("CONT");

        await UntilAsync(() => Task.FromResult(JoinCount(frozen) == 2));
        using var woken = new HandoverClient(frozen.GrpcUrl);
        Assert.Equal(1, (await woken.GetRunAsync(new() { RunId = run.Run.RunId }, Cancellation)).Run.LastSequence);
        Assert.Equal(0, await frozen.MetricAsync("handover_live_runs"));
        var log = frozen.Process.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.All(log, line => Assert.NotNull(JsonNode.Parse(line)));
    }

    [Fact]
    public async Task Another_node_cancels_a_long_step_by_deleting_its_run()
    {
        using var cluster = await TestCluster.StartAsync(2);
        using var creator = new HandoverClient(cluster.Urls);
        await creator.CreateRunAsync(new() { RunId = "slow", Scenario = Slow }, Cancellation);
        var holder = await cluster.HolderAsync();
        using var client = new HandoverClient(cluster.Nodes.Single(node => node != holder).GrpcUrl);
        var request = new StepRunRequest { RunId = "slow", Step = new() { ElapsedS = 0 } };

        using var impatience = new CancellationTokenSource();
        var cancelled = client.StepRunAsync(request, impatience.Token);
        await SolvesAsync(1);
        await impatience.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        await SolvesAsync(0);

        var deleted = client.StepRunAsync(request, Cancellation);
        await SolvesAsync(1);
        await client.DeleteRunAsync(new() { RunId = "slow" }, Cancellation).WaitAsync(Patience, Cancellation);
        await RefusedAsync(StatusCode.NotFound, "deleted", () => deleted);

        Task SolvesAsync(int count) => UntilAsync(async () => await holder.MetricAsync("handover_solves") == count);
    }

    private static int JoinCount(Node node) =>
        node.Process.Errors.Split('\n').Count(line => line.Contains("Joined the cluster"));

    private static async Task<ServingStatus> HealthAsync(Node node, string service)
    {
        using var channel = GrpcChannel.ForAddress(
            node.GrpcUrl, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false }, DisposeHttpClient = true });
        var health = new Health.HealthClient(channel);
        return (await health.CheckAsync(new() { Service = service }, cancellationToken: Cancellation)).Status;
    }
}
