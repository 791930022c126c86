using StackExchange.Redis;
using Origin = Handover.Storage.V1.Origin;
using Snapshot = Handover.Storage.V1.Snapshot;

namespace Handover.Cli.Tests.Cluster;

public sealed class StoreTests
{
    private static readonly Step First = new() { Sequence = 1, ElapsedS = 0 };

    [Fact]
    public async Task A_large_run_is_stored_in_small_fields_and_comes_back_only_on_a_node_with_room()
    {
        using var cluster = await TestCluster.StartAsync(1);
        await using var redis = await ConnectionMultiplexer.ConnectAsync(cluster.RedisAddress);
        var scenario = new Scenario { Terminals = { Crowd("a") }, TerminalsPerSatellite = 100_000 };
        var joining = new Step { Sequence = 2, ElapsedS = 600, Terminals = { Crowd("b") } };
        await CallAsync(client => client.CreateRunAsync(new() { RunId = "r", Scenario = scenario }, Cancellation));
        List<StepResult> told = [await StepAsync(First), await StepAsync(joining)];

        await cluster.RestartAsync(0);
        Assert.Equal(told, [await StepAsync(First), await StepAsync(joining)]);
        told.Add(await StepAsync(new() { Sequence = 3, ElapsedS = 601 }));
        Assert.Equal(0, await StopAsync(cluster.Nodes[0]));

        var fields = await redis.GetDatabase().HashGetAllAsync("handover:run::r");
        var origin = Origin.Parser.ParseFrom((byte[]?)fields.Single(field => field.Name == "origin").Value);
        var snapshot = Snapshot.Parser.ParseFrom((byte[]?)fields.Single(field => field.Name == "snapshot").Value);
        Assert.All(fields, field => Assert.InRange(field.Value.Length(), 0, 1 << 20));
        Assert.Equal(5 + origin.RequestParts.Count + snapshot.TerminalParts.Count + snapshot.ReplyParts.Count, fields.Length);

        await cluster.RestartAsync(0, "--max-memory-mib", "32");
        await RefusedAsync(StatusCode.ResourceExhausted, "the run needs about", () => StepAsync(First));
        await cluster.RestartAsync(0);
        Assert.Equal(told[..2], [await StepAsync(First), await StepAsync(joining)]);
        Assert.Equal(24_000, (await StepAsync(new() { ElapsedS = 602 })).ServedCount);

        async Task<T> CallAsync<T>(Func<HandoverClient, Task<T>> call)
        {
            using var client = new HandoverClient(cluster.Urls);
            return await call(client);
        }

        async Task<StepResult> StepAsync(Step step) =>
            (await CallAsync(client => client.StepRunAsync(new() { RunId = "r", Step = step }, Cancellation))).Result;

        static IEnumerable<Terminal> Crowd(string name) =>
            Enumerable.Range(0, 12_000).Select(i => Sites.At($"{name}{i:D100}", i % 120 - 60, i % 359));
    }

    [Fact]
    public async Task Every_run_gets_its_snapshot_even_with_no_time_to_drain()
    {
        using var cluster = await TestCluster.StartAsync(0);
        cluster.Nodes.Add(await Node.StartAsync(["--cluster", $"redis://{cluster.RedisAddress}/0", "--drain-timeout-s", "0"]));
        await using var redis = await ConnectionMultiplexer.ConnectAsync(cluster.RedisAddress);
        using var client = new HandoverClient(cluster.Urls);
        var runIds = Enumerable.Range(0, 20).Select(i => $"r{i}").ToList();
        await Task.WhenAll(runIds.Select(runId => BeginAsync(client, runId)));

        Assert.Equal(0, await StopAsync(cluster.Nodes[0]));

        Assert.All(runIds, runId => Assert.True(redis.GetDatabase().HashExists($"handover:run::{runId}", "snapshot")));
    }

    [Fact]
    public async Task A_Redis_that_is_nearly_full_takes_no_new_run_and_a_missed_snapshot_fails_the_exit_code()
    {
        using var cluster = await TestCluster.StartAsync(1);
        await using var redis = await ConnectionMultiplexer.ConnectAsync($"{cluster.RedisAddress},allowAdmin=true");
        using var client = new HandoverClient(cluster.Urls);
        await redis.GetServers()[0].ConfigSetAsync("maxmemory", "20mb");
        var large = new CreateRunRequest { Scenario = new() { RandomTerminals = new() { Count = 20_000 } } };

        await RefusedAsync(
            StatusCode.ResourceExhausted, "of its 20 MiB are free", () => client.CreateRunAsync(large, Cancellation));
        await BeginAsync(client, "r");
        await client.StepRunAsync(new() { RunId = "r", Step = new() { ElapsedS = 1 } }, Cancellation);
        await client.StepRunAsync(new() { RunId = "r", Step = new() { ElapsedS = 2 } }, Cancellation);

        // The node's next write is refused, as if another had taken the run over.
        await redis.GetDatabase().HashSetAsync("handover:run::r", "version", "another");
        Assert.Equal(1, await StopAsync(cluster.Nodes[0]));
        Assert.Contains("Run r got no snapshot", cluster.Nodes[0].Process.Errors);
    }

    [Fact]
    public async Task A_creation_that_was_cut_short_is_no_run_and_a_later_format_is_refused()
    {
        using var cluster = await TestCluster.StartAsync(1);
        await using var redis = await ConnectionMultiplexer.ConnectAsync(cluster.RedisAddress);
        using var client = new HandoverClient(cluster.Urls);
        var database = redis.GetDatabase();
        await database.HashSetAsync(
            "handover:run::r", [new("version", "v"), new("origin", OriginOf(2)), new("part:ab:0", "left over")]);
        await database.HashSetAsync("handover:run::later", [new("version", "v"), new("origin", OriginOf(3))]);

        await RefusedAsync(StatusCode.NotFound, "no such run", () => client.GetRunAsync(new() { RunId = "r" }, Cancellation));
        await RefusedAsync(StatusCode.FailedPrecondition, "in format 3", () =>
            client.GetRunAsync(new() { RunId = "later" }, Cancellation));
        await BeginAsync(client, "r");

        Assert.False(await database.HashExistsAsync("handover:run::r", "part:ab:0"));

        static byte[] OriginOf(int format) => new Origin { FormatVersion = format }.ToByteArray();
    }

    private static async Task BeginAsync(HandoverClient client, string runId)
    {
        await client.CreateRunAsync(new() { RunId = runId }, Cancellation);
        await client.StepRunAsync(new() { RunId = runId, Step = First }, Cancellation);
    }

    private static async Task<int> StopAsync(Node node)
    {
        node.Process.Signal("TERM");
        return (await node.Process.FinishAsync().WaitAsync(Patience, Cancellation)).ExitCode;
    }
}
