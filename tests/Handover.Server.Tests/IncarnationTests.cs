namespace Handover.Server.Tests;

public sealed class IncarnationTests : ServerTest
{
    [Fact]
    public async Task A_stream_of_a_deleted_run_never_steps_its_namesake()
    {
        using var stream = new HandoverService.HandoverServiceClient(Channel).StreamHandovers(cancellationToken: Cancellation);
        await stream.RequestStream.WriteAsync(new() { Create = new() { RunId = "r" } }, Cancellation);
        await stream.ResponseStream.MoveNext(Cancellation);
        await ReplaceAsync();

        await stream.RequestStream.WriteAsync(new() { Step = new() { ElapsedS = 0 } }, Cancellation);

        await GoneAsync(() => stream.ResponseStream.MoveNext(Cancellation));
        Assert.Equal(0, (await Client.GetRunAsync(new() { RunId = "r" }, Cancellation)).Run.LastSequence);
    }

    [Fact]
    public async Task No_call_that_names_the_old_incarnation_reaches_the_new_one()
    {
        await Client.CreateRunAsync(new() { RunId = "r" }, Cancellation);
        await using var live = await Client.AttachRunAsync("r", Cancellation);
        var old = live.Run.Incarnation;
        await ReplaceAsync();

        // The second attaches again.
        await GoneAsync(() => live.StepAsync(new() { ElapsedS = 0 }, Cancellation));
        await GoneAsync(() => live.StepAsync(new() { ElapsedS = 0 }, Cancellation));
        await GoneAsync(() => live.GetSummaryAsync(null, Cancellation));
        await GoneAsync(() => Client.StepRunAsync(
            new() { RunId = "r", Incarnation = old, Step = new() { ElapsedS = 0 } }, Cancellation));
        await GoneAsync(() => Client.DeleteRunAsync(new() { RunId = "r", Incarnation = old }, Cancellation));
        Assert.Equal(1, (await Client.StepRunAsync(new() { RunId = "r", Step = new() { ElapsedS = 0 } }, Cancellation)).Result.Sequence);
    }

    private static Task<RpcException> GoneAsync(Func<Task> call) => RefusedAsync(StatusCode.NotFound, "no such run", call);

    private async Task ReplaceAsync()
    {
        await Client.DeleteRunAsync(new() { RunId = "r" }, Cancellation);
        await Client.CreateRunAsync(new() { RunId = "r" }, Cancellation);
    }
}
