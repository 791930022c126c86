namespace Handover.Cli.Tests;

public sealed class WatchCommandTests : ToolTest
{
    private static Scenario TwoSatellites => new()
    {
        Constellation = new() { Shells = { new WalkerShell { Notation = "star:90:1/1/0@1200" }, new WalkerShell { Notation = "star:90:1/1/0@1100" } } },
        Terminals = { Sites.At("ship\u001b[2J", 0, 0), Sites.At("pole", -90, 0) },
    };

    [Fact]
    public async Task Runs_lists_every_page()
    {
        using var node = await Node.StartAsync();
        using var client = new HandoverClient(node.GrpcUrl);
        var ids = Enumerable.Range(0, 101).Select(i => $"run-{i:000}").ToList();
        foreach (var id in ids)
        {
            await client.CreateRunAsync(new() { RunId = id, Scenario = TwoSatellites }, Cancellation);
        }

        await using var run = await client.AttachRunAsync("run-100", Cancellation);
        await run.StepAsync(new() { ElapsedS = 5 }, Cancellation);

        var screen = RunAsync("runs", "--server", node.GrpcUrl);
        Assert.Equal(ids, (await RunAsync<ListRunsResponse>("runs", "--server", node.GrpcUrl)).Runs.Select(listed => listed.RunId));
        Assert.Matches(@"run-100 +demand-aware +2 +2 +1 +2000-01-01T00:00:05.000Z +attached", await screen);
        Assert.Equal(["p0s0", ""], (await run.GetAssignmentAsync(null, Cancellation)).Terminals.Select(one => one.SatelliteId));
    }

    [Fact]
    public async Task Watch_tells_each_step_until_the_run_ends()
    {
        using var node = await Node.StartAsync();
        using var client = new HandoverClient(node.GrpcUrl);
        await client.CreateRunAsync(new() { RunId = "r", Scenario = TwoSatellites }, Cancellation);
        using var screen = new Child([Child.Tool, "watch", "r", "--server", node.GrpcUrl]);
        using var json = new Child([Child.Tool, "watch", "r", "--server", node.GrpcUrl, "--json"]);
        using var unread = new Child([Child.Tool, "watch", "r", "--server", node.GrpcUrl]);
        Assert.Equal("no step yet: 2 terminals", await screen.Output.ReadLineAsync(Cancellation));
        Assert.Equal(2, WatchRunResponse.Parser.ParseJson(await json.Output.ReadLineAsync(Cancellation)).Assignment.Terminals.Count);
        await unread.Output.ReadLineAsync(Cancellation);
        unread.Output.Close();

        Step[] steps =
        [
            new() { ElapsedS = 0 },
            new() { ElapsedS = 1, Satellites = { new SatelliteChange { Id = "p0s0", InService = false } } },
            new() { ElapsedS = 2, Satellites = { new SatelliteChange { Id = "w2p0s0", InService = false } }, RemovedTerminalIds = { "pole" } },
        ];
        List<StepResult?> results = [];
        foreach (var step in steps)
        {
            results.Add((await client.StepRunAsync(new() { RunId = "r", Step = step }, Cancellation)).Result);
        }

        // As under `handover watch r | head -1`.
        await UntilAsync(() => Task.FromResult(unread.Errors.Contains("Broken pipe")));
        await client.DeleteRunAsync(new() { RunId = "r" }, Cancellation);

        var (exitCode, output, errors) = await screen.FinishAsync();
        Assert.Equal((0, ""), (exitCode, errors));
        Assert.Equal(
            """
            step 1 at 2000-01-01T00:00:00.000Z: 1 served, 1 unserved, 0 handovers
              ship\u001B[2J: attaches to p0s0
            step 2 at 2000-01-01T00:00:01.000Z: 1 served, 1 unserved, 1 handover
              ship\u001B[2J: p0s0 to w2p0s0 (satellite-out-of-service)
            step 3 at 2000-01-01T00:00:02.000Z: 0 served, 1 unserved, 0 handovers
              ship\u001B[2J: loses w2p0s0 (satellite-out-of-service), unserved (nothing-visible)
              pole: leaves
            the run "r" ended after step 3: it was deleted, or expired
            """,
            output.TrimEnd());
        var lines = (await json.FinishAsync()).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal([.. results, null], lines.Select(line => WatchRunResponse.Parser.ParseJson(line).Result));
    }
}
