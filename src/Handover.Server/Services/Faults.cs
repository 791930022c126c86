using Grpc.Core;
using Grpc.Core.Interceptors;
using Handover.Server.Telemetry;
using Handover.Server.Work;
using Microsoft.Extensions.Logging;

namespace Handover.Server.Services;

/// <summary>Gives a status to whatever a call did not expect, and logs it.</summary>
internal sealed class Faults(Drain drain, ILogger<Faults> log) : Interceptor
{
    /// <summary>Parallel work wraps its exceptions.</summary>
    public static bool IsCancellation(Exception failure) =>
        failure is OperationCanceledException || CauseOf(failure) is OperationCanceledException;

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        TResponse? response = null;
        await GuardAsync(async () => response = await continuation(request, context), context);
        return response!;
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request, IServerStreamWriter<TResponse> responseStream, ServerCallContext context, ServerStreamingServerMethod<TRequest, TResponse> continuation) =>
        GuardAsync(() => continuation(request, responseStream, context), context);

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        GuardAsync(() => continuation(requestStream, responseStream, context), context);

    /// <summary>It throws nothing but <see cref="RpcException"/>.</summary>
    public async Task GuardAsync(Func<Task> call, ServerCallContext context)
    {
        try
        {
            await call();
        }
        catch (Exception e) when (e is not RpcException)
        {
            // A stream's read or write can fail a moment before its token says that the client has gone.
            var hasEnded = e is IOException and not (FileNotFoundException or FileLoadException) || IsCancellation(e);
            if (context.CancellationToken.IsCancellationRequested || hasEnded)
            {
                throw drain.Begun.IsCancellationRequested
                    ? Drain.Stopping()
                    : new(StatusCode.Cancelled, "the call was cancelled");
            }

            throw Explain(e, context.Method);
        }
    }

    public Refusal Explain(Exception failure, string method)
    {
        if (failure is Refusal refusal)
        {
            return refusal;
        }

        log.CallFailed(method, failure);
        return CauseOf(failure) switch
        {
            OutOfMemoryException => new(StatusCode.ResourceExhausted, "the server ran out of memory; try again later"),
            DllNotFoundException or BadImageFormatException => new(
                StatusCode.Internal,
                $"the server cannot load a library; install the tool's package for this platform: {CauseOf(failure).Message}"),
            _ => new(StatusCode.Internal, "the server failed; its log has the cause"),
        };
    }

    // GetBaseException stops at an aggregate of several, which is what parallel work throws.
    private static Exception CauseOf(Exception failure) => failure.InnerException is { } inner ? CauseOf(inner) : failure;
}
