using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace Handover.Server.Work;

/// <summary>Keeps long computations off the thread pool, which live streams and health checks need.</summary>
internal static class OwnThread
{
    /// <summary>How many items may wait for their reader.</summary>
    public const int BufferedCount = 2;

    /// <summary>How often a caller may hear of progress.</summary>
    public static TimeSpan ProgressInterval { get; } = TimeSpan.FromMilliseconds(250);

    public static Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>The work waits for a slow reader, and has stopped by the time that the enumeration ends, however it ends.</summary>
    /// <param name="progress">
    /// Its messages are mixed in with those of the work, and may follow them all. So send a last message afterwards.
    /// </param>
    public static IAsyncEnumerable<T> StreamAsync<T>(Func<CancellationToken, IEnumerable<T>> work, Func<T>? progress, CancellationToken cancellation) =>
        CollectAsync(
            (writer, stop) => RunAsync(
                () =>
                {
                    foreach (var item in work(stop))
                    {
                        writer.WriteAsync(item, stop).AsTask().GetAwaiter().GetResult();
                    }

                    return true;
                },
                stop),
            progress,
            cancellation);

    /// <summary>As <see cref="StreamAsync"/>, for work that finds its own threads.</summary>
    public static async IAsyncEnumerable<T> CollectAsync<T>(
        Func<ChannelWriter<T>, CancellationToken, Task> work, Func<T>? progress, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var channel = Channel.CreateBounded<T>(BufferedCount);
        var working = WorkAsync();
        try
        {
            await foreach (var item in channel.Reader.ReadAllAsync(cancellation))
            {
                yield return item;
            }

            await working;
        }
        finally
        {
            await stop.CancelAsync();
            await working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        async Task WorkAsync()
        {
            try
            {
                await using var timer = progress is null
                    ? null
                    : new Timer(_ => Report(progress), null, ProgressInterval, ProgressInterval);
                await work(channel.Writer, stop.Token);
            }
            finally
            {
                channel.Writer.Complete();
            }
        }

        void Report(Func<T> make)
        {
            try
            {
                channel.Writer.TryWrite(make());
            }
            catch (OutOfMemoryException)
            {
                // On a timer's thread it would end the process, and a report can be done without.
            }
        }
    }
}
