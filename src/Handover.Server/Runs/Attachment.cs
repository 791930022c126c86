using Grpc.Core;

namespace Handover.Server.Runs;

/// <summary>
/// Holds a stream's place at a run for as long as the stream lasts. A later run of the same id is not its run.
/// </summary>
internal sealed class Attachment(IRunKeeper run, Caller caller, TimeProvider clock) : IAsyncDisposable
{
    private readonly PeriodicTimer timer = new(Lease.RenewalInterval, clock);
    private Task renewing = Task.CompletedTask;
    private string runId = "";

    public async Task<V1.Run> OpenAsync(V1.CreateRunRequest? create)
    {
        var described = await (create is null ? run.AttachAsync(caller) : run.CreateAsync(create, caller));
        caller = caller with { Incarnation = described.Incarnation };
        runId = described.RunId;
        renewing = RenewAsync();
        return described;
    }

    public Task<byte[][]> StepAsync(V1.Step step, CancellationToken cancellation) =>
        run.StepAsync(step, caller with { Cancellation = cancellation });

    public Task<byte[][]> PreviewAsync(V1.PreviewStepRequest request, CancellationToken cancellation)
    {
        RequireOwn("preview.run_id", request.RunId, runId);
        RequireOwn("preview.incarnation", request.Incarnation, caller.Incarnation);
        return run.PreviewAsync(request, caller with { Cancellation = cancellation });
    }

    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await renewing;
    }

    private static void RequireOwn(string field, string given, string own)
    {
        if (given.Length > 0 && given != own)
        {
            throw Refusal.Invalid(field, $"is {Refusal.Quote(given)}, but this stream's is {Refusal.Quote(own)}; leave it out");
        }
    }

    private async Task RenewAsync()
    {
        for (var isAttached = true; isAttached;)
        {
            isAttached = await timer.WaitForNextTickAsync();
            try
            {
                await run.RenewAsync(isAttached, caller with { Cancellation = CancellationToken.None });
            }
            catch (Exception e) when (e is RpcException or OutOfMemoryException)
            {
                // The run is gone or out of reach. The next step will say so, and a lease lapses by itself.
            }
        }
    }
}
