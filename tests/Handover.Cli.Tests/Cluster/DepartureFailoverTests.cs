namespace Handover.Cli.Tests.Cluster;

public sealed class DepartureFailoverTests
{
    // Two terminals are in the run at a time. They leave in the order t1, t2, t3, t0, t4, which is not that of joining.
    [Fact]
    public async Task Those_that_have_left_count_against_no_limit_and_are_folded_in_order_across_a_snapshot()
    {
        using var cluster = await TestCluster.StartAsync(0);
        string[] flags = ["--cluster", cluster.RedisAddress, "--max-terminals", "2"];
        cluster.Nodes.Add(await Node.StartAsync(flags));
        using var client = new HandoverClient(cluster.Urls);
        var scenario = new Scenario { Terminals = { Sites.At("t0", 0, 0), Sites.At("t1", 0, 0) } };
        await using var run = await client.StartRunAsync(scenario, Cancellation);
        await run.StepAsync(new() { ElapsedS = 0 }, Cancellation);

        foreach (var (index, leaver) in ((string[])["t1", "t2", "t3", "t0", "t4"]).Index())
        {
            if (leaver == "t4")
            {
                cluster.Nodes[0].Process.Signal("TERM");
                await cluster.Nodes[0].Process.FinishAsync();
                cluster.Nodes.Add(await Node.StartAsync(flags, cluster.Nodes[0].Port));
            }

            var step = new Step { ElapsedS = index + 1, RemovedTerminalIds = { leaver }, Terminals = { Sites.At($"t{index + 2}", 0, 0) } };
            await run.StepAsync(step, Cancellation);
        }

        var summary = await run.GetSummaryAsync(new() { IncludeTerminals = true }, Cancellation);
        Assert.Equal(["t0", "t4", "t5", "t6"], summary.Terminals.Select(terminal => terminal.TerminalId));
        Assert.Equal((7, 7, 12), (summary.TerminalCount, summary.AttachCount, summary.ServedCount));
        Assert.Equal(NoticeKind.FoldedHistory, Assert.Single(summary.Notices).Kind);
    }
}
