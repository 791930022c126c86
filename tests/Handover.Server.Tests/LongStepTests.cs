namespace Handover.Server.Tests;

/// <summary>A server that allows one solve, and a run whose first step would take many minutes.</summary>
public sealed class LongStepTests : ServerTest
{
    protected override ServerOptions Options =>
        new() { Limits = new() { MaxSolves = 1 }, DrainTimeout = TimeSpan.FromHours(1) };

    [Fact]
    public async Task A_long_step_counts_as_a_solve_holds_no_small_one_up_and_ends_when_its_run_is_deleted()
    {
        var stepping = await BeginLongStepAsync(Cancellation);

        await RefusedAsync(StatusCode.ResourceExhausted, "--max-solves", () => Client.SummaryAsync(new()));
        await using var small = await Client.StartRunAsync(new(), Cancellation);
        Assert.Equal(1, (await small.StepAsync(new() { ElapsedS = 0 }, Cancellation)).Sequence);
        await Client.DeleteRunAsync(new() { RunId = "slow" }, Cancellation).WaitAsync(Patience, Cancellation);
        await RefusedAsync(StatusCode.NotFound, "deleted", () => stepping);
        await UntilAsync("handover_solves", 0);
    }

    [Fact]
    public async Task A_cancelled_step_stops_and_leaves_its_run_as_it_was()
    {
        using var impatience = new CancellationTokenSource();
        var stepping = await BeginLongStepAsync(impatience.Token);

        await impatience.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => stepping);
        await UntilAsync("handover_solves", 0);
        var run = (await Client.GetRunAsync(new() { RunId = "slow" }, Cancellation)).Run;
        Assert.Equal((0, Slow.RandomTerminals.Count), (run.LastSequence, run.TerminalCount));
    }

    [Fact]
    public async Task A_drain_waits_neither_for_a_long_step_nor_for_a_stream_that_is_left_unread()
    {
        using var unread = new HandoverService.HandoverServiceClient(Channel).StreamHandovers(cancellationToken: Cancellation);
        await unread.RequestStream.WriteAsync(new() { Create = new() }, Cancellation);
        await unread.ResponseStream.MoveNext(Cancellation);
        var stepping = await BeginLongStepAsync(Cancellation);

        await StopAsync().WaitAsync(Patience, Cancellation);

        await RefusedAsync(StatusCode.Unavailable, "stopping", () => stepping);
    }

    [Fact]
    public async Task A_drain_does_not_wait_for_a_simulation_whose_results_are_left_unread()
    {
        var request = new SimulateRequest
        {
            Scenario = new() { RandomTerminals = new() { Count = 150 }, DurationS = 1e6 },
            Decisions = DecisionDetail.All,
        };
        using var unread = new HandoverService.HandoverServiceClient(Channel)
            .Simulate(request, cancellationToken: Cancellation);
        await unread.ResponseStream.MoveNext(Cancellation);

        await StopAsync().WaitAsync(Patience, Cancellation);

        await Assert.ThrowsAsync<RpcException>(
            async () => await unread.ResponseStream.ReadAllAsync(Cancellation).CountAsync(Cancellation));
    }

    private async Task<Task> BeginLongStepAsync(CancellationToken cancellation)
    {
        await Client.CreateRunAsync(new() { RunId = "slow", Scenario = Slow }, Cancellation);
        await UntilAsync("handover_solves", 0);
        var stepping = Client.StepRunAsync(new() { RunId = "slow", Step = new() { ElapsedS = 0 } }, cancellation);
        await UntilAsync("handover_solves", 1);
        return stepping;
    }
}
