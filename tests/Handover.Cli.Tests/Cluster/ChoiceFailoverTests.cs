namespace Handover.Cli.Tests.Cluster;

public sealed class ChoiceFailoverTests
{
    [Fact]
    public async Task Choices_and_previews_reach_a_run_through_any_node_and_outlive_its_journal()
    {
        using var cluster = await TestCluster.StartAsync(2);
        await using var calm =
            await Server.HandoverServer.StartAsync(new() { GrpcPort = 0, HttpPort = null }, cancellation: Cancellation);
        using var calmClient = new HandoverClient(calm.GrpcUrl.ToString());
        using var first = new HandoverClient(cluster.Urls.Split(',')[0]);
        using var second = new HandoverClient(cluster.Urls.Split(',')[1]);
        var (start, steps) = AsLive(Eventful(Policy.Hysteresis, seed: 5, stepCount: 8));
        await first.CreateRunAsync(new() { RunId = "r", Scenario = start }, Cancellation);
        await using var undisturbed = await calmClient.StartRunAsync(start, Cancellation);
        foreach (var (index, step) in steps.Index())
        {
            var node = index is 1 or 3 ? second : first;
            var preview = await undisturbed.PreviewAsync(step, cancellationToken: Cancellation);
            Assert.Equal(preview.Terminals, (await node.PreviewStepAsync(new() { RunId = "r", Step = step }, Cancellation)).Terminals);

            step.Sequence = index + 1;
            step.SkipBadChoices = index % 2 == 0;
            step.DropOnBadChoice = !step.SkipBadChoices;
            step.Choices.Add(preview.Terminals.Skip(index).Take(20).Select(terminal => new Choice
            {
                TerminalId = terminal.TerminalId,
                SatelliteId = terminal.Candidates.LastOrDefault()?.SatelliteId ?? "",
            }));
            var request = new StepRunRequest { RunId = "r", Step = step };
            var told = await node.StepRunAsync(request, Cancellation);
            Assert.Equal(Untimed(await undisturbed.StepAsync(step, Cancellation)), Untimed(told.Result.Clone()));
            Assert.NotEmpty(told.Result.SkippedChoices);
            if (index == 4)
            {
                cluster.Nodes.ForEach(one => one.Process.Kill());
                await cluster.RestartAsync(0);
                await UntilAsync(() => AnswersAsync(first));
                Assert.Equal(told, await first.StepRunAsync(request, Cancellation));
            }
        }
    }

    private static async Task<bool> AnswersAsync(HandoverClient node)
    {
        try
        {
            await node.GetRunAsync(new() { RunId = "r" }, Cancellation);
            return true;
        }
        catch (RpcException e) when (e.StatusCode == StatusCode.Unavailable)
        {
            return false;
        }
    }
}
