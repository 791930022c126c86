namespace Handover.Cli.Tests.Cluster;

public sealed class WatchFailoverTests
{
    [Fact]
    public async Task Any_node_lists_and_watches_a_run_and_a_watcher_misses_nothing_when_the_runs_node_dies()
    {
        using var cluster = await TestCluster.StartAsync(2);
        var (start, steps) = AsLive(Eventful(Policy.DemandAware, seed: 4, stepCount: 10));
        using var writer = new HandoverClient(cluster.Urls);
        await using var run = await writer.StartRunAsync(start, Cancellation);
        var holder = await cluster.HolderAsync();
        var other = cluster.Nodes.Single(node => node != holder);
        using var near = new HandoverClient($"{holder.GrpcUrl},{other.GrpcUrl}");
        using var far = new HandoverClient(other.GrpcUrl);
        var request = new WatchRunRequest { RunId = run.Run.RunId, AfterSequence = 0 };
        var watches = new[] { near, far }.Select(client => client.WatchRunAsync(request, Cancellation)
            .Take(steps.Count).Select(message => message.Result).ToListAsync(Cancellation).AsTask()).ToList();

        List<StepResult> written = [];
        foreach (var step in steps)
        {
            if (written.Count == 5)
            {
                var got = await far.GetRunAsync(new() { RunId = run.Run.RunId, AssignmentOptions = new() }, Cancellation);
                Assert.Equal(written[^1].ServedCount, got.Assignment.Terminals.Count(terminal => terminal.SatelliteId != ""));
                holder.Process.Kill();
                var listed = Assert.Single((await far.ListRunsAsync(new(), Cancellation)).Runs);
                Assert.Equal((run.Run.Incarnation, 5, true), (listed.Incarnation, listed.LastSequence, listed.HasWriter));
            }

            written.Add(await run.StepAsync(step, Cancellation));
        }

        Assert.All(await Task.WhenAll(watches).WaitAsync(Patience, Cancellation), seen => Assert.Equal(written, seen));
        await using var last = far.WatchRunAsync(new() { RunId = run.Run.RunId }, Cancellation).GetAsyncEnumerator(Cancellation);
        await last.MoveNextAsync();
        Assert.Equal(steps.Count, last.Current.Assignment.Sequence);
        await run.DisposeAsync();
        await last.MoveNextAsync();
        Assert.Contains("ended after step 10", last.Current.Notices.Single().Message);
        Assert.Empty((await far.ListRunsAsync(new(), Cancellation)).Runs);
    }
}
