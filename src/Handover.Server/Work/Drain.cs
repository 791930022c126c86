using Grpc.Core;
using Microsoft.Extensions.Hosting;

namespace Handover.Server.Work;

/// <summary>How calls end when the server stops, so that it waits for work that is being done and for nothing else.</summary>
internal sealed class Drain : IDisposable
{
    // A client that takes no message for this long has left its stream unread.
    private static readonly TimeSpan ReadingTime = TimeSpan.FromSeconds(5);

    // For the last bytes of the last call to leave.
    private static readonly TimeSpan FlushTime = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stepsEnded = new();
    private int callCount;

    public Drain(IHostApplicationLifetime lifetime)
    {
        Begun = lifetime.ApplicationStopping;
        Begun.Register(() => stepsEnded.CancelAfter(StepTime));
    }

    /// <summary>A step that takes longer is cancelled, and its client takes it again elsewhere.</summary>
    public static TimeSpan StepTime { get; } = TimeSpan.FromSeconds(2);

    public CancellationToken Begun { get; }

    public int CallCount => Volatile.Read(ref callCount);

    public static Refusal Stopping() => new(StatusCode.Unavailable, "the server is stopping");

    /// <summary>Counts a call of the API while it lasts.</summary>
    public async Task CountAsync(Func<Task> call)
    {
        Interlocked.Increment(ref callCount);
        try
        {
            await call();
        }
        finally
        {
            Interlocked.Decrement(ref callCount);
        }
    }

    /// <summary>The cancellation of a live step.</summary>
    public CancellationTokenSource ForSteps(ServerCallContext context) =>
        CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, stepsEnded.Token);

    public async Task SendAsync<T>(IEnumerable<T> messages, IServerStreamWriter<T> responses, ServerCallContext context)
    {
        foreach (var message in messages)
        {
            var writing = responses.WriteAsync(message, context.CancellationToken);
            await writing.WaitAsync(Begun).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            try
            {
                await writing.WaitAsync(ReadingTime, CancellationToken.None);
            }
            catch (TimeoutException)
            {
                context.GetHttpContext().Abort();
                throw Stopping();
            }
        }
    }

    /// <summary>
    /// Ends once no call has been under way for a moment. Kestrel would go on to wait for each client to close its side of
    /// the stream, which one that is not reading never does.
    /// </summary>
    public async Task WaitForCallsAsync(CancellationToken cancellation)
    {
        do
        {
            while (CallCount > 0)
            {
                await Task.Delay(FlushTime / 10, cancellation);
            }

            await Task.Delay(FlushTime, cancellation);
        }
        while (CallCount > 0);
    }

    public void Dispose() => stepsEnded.Dispose();
}
