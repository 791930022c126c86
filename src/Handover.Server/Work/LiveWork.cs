namespace Handover.Server.Work;

/// <summary>
/// Schedules the work of live runs, which is never refused for want of a place: it waits its turn. Short work has turns of
/// its own, so it does not wait behind long work. Long work counts against the limit on solves, and no more of it than
/// that limit starts at once.
/// </summary>
internal sealed class LiveWork(SolveQuota solves, Limits limits) : IDisposable
{
    // More at once would only lengthen each, and take the pool's threads from health checks and the cluster's probes.
    private readonly SemaphoreSlim shortTurns = new(2 * Environment.ProcessorCount);
    private readonly SemaphoreSlim longTurns = new(limits.MaxSolves);

    /// <summary>Work that lasts longer than this is long.</summary>
    public static TimeSpan ShortTime { get; } = TimeSpan.FromMilliseconds(250);

    /// <param name="isLong">Whether it is expected to be.</param>
    /// <param name="cancellation">Ends the wait for a turn. Work that has begun is always waited for.</param>
    public Task<T> RunAsync<T>(Func<T> work, bool isLong, CancellationToken cancellation) =>
        isLong ? RunLongAsync(work, cancellation) : RunShortAsync(work, cancellation);

    public void Dispose()
    {
        shortTurns.Dispose();
        longTurns.Dispose();
    }

    private async Task<T> RunLongAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        await longTurns.WaitAsync(cancellation);
        try
        {
            using var place = solves.Take(regardless: true);
            return await OwnThread.RunAsync(work, cancellation);
        }
        finally
        {
            longTurns.Release();
        }
    }

    private async Task<T> RunShortAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        await shortTurns.WaitAsync(cancellation);
        Task<T> working;
        try
        {
            working = Task.Run(work, cancellation);
            await ((Task)working)
                .WaitAsync(ShortTime, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            shortTurns.Release();
        }

        using var place = working.IsCompleted ? null : solves.Take(regardless: true);
        return await working;
    }
}
