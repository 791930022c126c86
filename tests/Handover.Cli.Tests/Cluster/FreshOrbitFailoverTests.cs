using static Handover.Tests.Support.Ephemerides;

namespace Handover.Cli.Tests.Cluster;

public sealed class FreshOrbitFailoverTests
{
    [Fact]
    public async Task Fresh_orbits_outlive_a_snapshot_and_a_journal()
    {
        using var cluster = await TestCluster.StartAsync(2);
        await using var calm =
            await Server.HandoverServer.StartAsync(new() { GrpcPort = 0, HttpPort = null }, cancellation: Cancellation);
        using var calmClient = new HandoverClient(calm.GrpcUrl.ToString());
        using var client = new HandoverClient(cluster.Urls, new() { ReconnectTimeout = TimeSpan.FromMinutes(3) });
        var scenario = new Scenario
        {
            TerminalTable = new() { Content = ByteString.CopyFromUtf8("lat,lon\n0,0\n1,1\n2,2\n3,3") },
            Constellation = new() { ElementFiles = { FileOf("A", 15) } },
        };

        // The file that B joined with is no longer in use by the time of the snapshot, and D is in the journal alone.
        string[] brought = ["", "B", "C", "B", "A", "", "D", "", ""];
        await using var run = await client.StartRunAsync(scenario, Cancellation);
        await using var undisturbed = await calmClient.StartRunAsync(scenario, Cancellation);
        var result = new StepResult();
        foreach (var (index, name) in brought.Index())
        {
            var step = new Step { ElapsedS = 10 * index, IncludeUnchanged = true };
            step.ElementFiles.Add(name.Length > 0 ? [FileOf(name, 100 + 10 * index)] : []);
            result = Untimed(await run.StepAsync(step.Clone(), Cancellation));
            Assert.Equal(Untimed(await undisturbed.StepAsync(step, Cancellation)), result);
            if (index == 4)
            {
                var holder = await cluster.HolderAsync();
                holder.Process.Signal("TERM");
                await holder.Process.FinishAsync();
            }
            else if (index == 6)
            {
                Assert.Contains(cluster.Nodes, node => node.Process.Errors.Contains(", 0 steps after its snapshot"));
                cluster.Nodes.ForEach(node => node.Process.Kill());
                await cluster.RestartAsync(0);
            }
        }

        Assert.Equal(["A", "B", "C", "D"], result.Decisions.Select(decision => decision.SatelliteId).Order());
    }

    private static ElementFile FileOf(string name, double untilS) =>
        new() { Name = name, Content = ByteString.CopyFromUtf8(Oem(name, Every(60, 0, untilS))) };
}
