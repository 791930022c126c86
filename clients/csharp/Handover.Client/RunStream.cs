using Grpc.Core;
using Grpc.Net.Client;
using Handover.V1;

namespace Handover.Client;

/// <summary>One call of StreamHandovers, used as a question and its answer at a time.</summary>
internal sealed class RunStream : IDisposable
{
    private readonly AsyncDuplexStreamingCall<StreamHandoversRequest, StreamHandoversResponse> call;

    // A read is always under way. Only a read sees the call end, and a server that is draining waits until this side has seen it.
    private Task<(StreamHandoversResponse? Reply, RpcException? Failure)> reading;

    public RunStream(GrpcChannel channel)
    {
        call = new HandoverService.HandoverServiceClient(channel).StreamHandovers();
        reading = ReadAsync();
    }

    public async Task<StreamHandoversResponse> ExchangeAsync(StreamHandoversRequest request, CancellationToken cancellationToken)
    {
        await TryAsync(() => call.RequestStream.WriteAsync(request, cancellationToken)).ConfigureAwait(false);

        // A cancellation during the write has ended the call, even if the reply is here already.
        cancellationToken.ThrowIfCancellationRequested();
        var (reply, failure) = await reading.WaitAsync(cancellationToken).ConfigureAwait(false);
        if (reply is null)
        {
            throw failure ?? new RpcException(new Status(StatusCode.Unavailable, "The stream ended without an answer."));
        }

        reading = ReadAsync();
        return reply;
    }

    /// <summary>Ends the call and waits for the server to do so too, after which the run is free for another writer.</summary>
    public async Task CloseAsync(CancellationToken cancellationToken)
    {
        await TryAsync(call.RequestStream.CompleteAsync).ConfigureAwait(false);
        await TryAsync(() => reading.WaitAsync(cancellationToken)).ConfigureAwait(false);
    }

    public void Dispose() => call.Dispose();

    private static bool EndsCall(Exception error) => error is RpcException or IOException or InvalidOperationException or OperationCanceledException;

    private static async Task TryAsync(Func<Task> act)
    {
        try
        {
            await act().ConfigureAwait(false);
        }
        catch (Exception error) when (EndsCall(error))
        {
            // The reading side knows why the call has ended.
        }
    }

    private async Task<(StreamHandoversResponse?, RpcException?)> ReadAsync()
    {
        try
        {
            return (await Parts.ReadAsync(call.ResponseStream, CancellationToken.None).ConfigureAwait(false), null);
        }
        catch (Exception error) when (EndsCall(error))
        {
            return (null, error as RpcException);
        }
    }
}
