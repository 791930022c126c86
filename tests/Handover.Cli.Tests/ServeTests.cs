using System.Text.Json.Nodes;

namespace Handover.Cli.Tests;

public sealed class ServeTests
{
    private static readonly (string, string) MemoryCap = ("DOTNET_GCHeapHardLimit", $"0x{160 << 20:X}");

    [Fact]
    public async Task Each_default_limit_refuses_within_a_heap_far_too_small_for_the_work()
    {
        // The budget is raised, so that it refuses nothing in the place of these limits.
        using var node = await Node.StartAsync(["--max-memory-mib", "1000"], environment: MemoryCap);
        using var client = new HandoverClient(node.GrpcUrl);

        await PastLimitAsync("--max-terminals", () => client.SummaryAsync(new() { RandomTerminals = new() { Count = 2_000_001 } }));
        await PastLimitAsync("--max-satellites", () => client.SummaryAsync(Json<Scenario>("{'constellation': {'shells': [{'satellite_count': 2000000000}]}}")));
        await PastLimitAsync("100,000 satellites", () => client.DesignConstellationAsync(new() { AltitudeKm = 100, ElevationDeg = 89 }, Cancellation));
        await PastLimitAsync("--max-days", () => client.SummaryAsync(new() { DurationS = 367 * 86_400 }));
        await PastLimitAsync("entries", () => client.SummaryAsync(new() { Terminals = { Enumerable.Repeat(new Terminal(), 9_000_000) } }));
        var huge = new ElementFile { Content = UnsafeByteOperations.UnsafeWrap(new byte[257 << 20]) };
        await PastLimitAsync("message", () => client.SummaryAsync(new() { Constellation = new() { ElementFiles = { huge } } }));
        for (var i = 0; i < 256; i++)
        {
            await client.CreateRunAsync(new(), Cancellation);
        }

        await PastLimitAsync("--max-runs", () => client.CreateRunAsync(new(), Cancellation));
        Assert.Equal(190, (await client.DesignConstellationAsync(new(), Cancellation)).SatelliteCount);
    }

    [Fact]
    public async Task A_run_cannot_grow_past_the_limit_step_by_step()
    {
        using var node = await Node.StartAsync(["--max-terminals", "2"], environment: MemoryCap);
        using var client = new HandoverClient(node.GrpcUrl);
        await using var run = await client.StartRunAsync(new() { RandomTerminals = new() { Count = 2 } }, Cancellation);

        await PastLimitAsync("--max-terminals", () => run.StepAsync(new() { ElapsedS = 0, Terminals = { Sites.At("third", 0, 0) } }, Cancellation));
    }

    [Fact]
    public async Task SIGTERM_lets_a_simulation_finish_and_the_log_is_JSON()
    {
        using var node = await Node.StartAsync(["--drain-timeout-s", "3600"]);
        using var client = new HandoverClient(node.GrpcUrl);
        await using var idle = await client.StartRunAsync(new(), Cancellation);
        var request = new SimulateRequest { Scenario = new() { RandomTerminals = new() { Count = 150 }, StepS = 2 }, Decisions = DecisionDetail.All };

        // The reader holds the simulation up, so it is surely under way when the signal comes.
        Summary? summary = null;
        await foreach (var reply in client.SimulateAsync(request, Cancellation))
        {
            summary = reply.Summary;
            if (reply.Result?.Sequence == 1)
            {
                node.Process.Signal("TERM");
            }
        }

        var (exitCode, _, log) = await node.Process.FinishAsync().WaitAsync(TimeSpan.FromMinutes(2), Cancellation);
        Assert.Equal((0, 3283), (exitCode, summary?.StepCount));
        Assert.Contains("Draining", log.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => (string?)JsonNode.Parse(line)!["Message"]));
    }

    private static Task<RpcException> PastLimitAsync(string limit, Func<Task> call) => RefusedAsync(StatusCode.ResourceExhausted, limit, call);
}
