using System.Collections.Concurrent;
using System.Diagnostics;
using Handover.Cluster.Storage;
using Handover.Server.Runs;
using Handover.Server.Work;

namespace Handover.Cluster.Runs;

/// <summary>The runs that this node holds, and what becomes of them when it leaves the cluster.</summary>
internal sealed class Residents : IDisposable
{
    private readonly ConcurrentDictionary<RunKeeper, RedisRunStore> stores = new();
    private readonly CancellationTokenSource leaving = new();
    private int savingCount;
    private int failedCount;
    private long lastSavedAt;

    /// <summary>Cancels the steps that would hold the node up.</summary>
    public CancellationToken Leaving => leaving.Token;

    /// <summary>Runs whose last snapshot failed, or is still to be made.</summary>
    public int UnsavedCount => Volatile.Read(ref failedCount) + stores.Count(run => !run.Key.IsVacant && run.Value.HasJournal);

    public bool WasSavingWithin(TimeSpan time) =>
        Volatile.Read(ref savingCount) > 0 || Stopwatch.GetElapsedTime(Volatile.Read(ref lastSavedAt)) < time;

    public void Add(RunKeeper keeper, RedisRunStore store) => stores[keeper] = store;

    /// <summary>With a fresh snapshot, the next node has no step to take again.</summary>
    public async Task ReleaseAsync(RunKeeper keeper, RedisRunStore store)
    {
        Interlocked.Increment(ref savingCount);
        try
        {
            await keeper.ReleaseAsync(async run =>
            {
                if (!await store.TryCompactAsync(run))
                {
                    Interlocked.Increment(ref failedCount);
                }
            });
        }
        finally
        {
            stores.TryRemove(keeper, out _);
            Volatile.Write(ref lastSavedAt, Stopwatch.GetTimestamp());
            Interlocked.Decrement(ref savingCount);
        }
    }

    public void BeginLeaving()
    {
        failedCount = 0;
        leaving.CancelAfter(Drain.StepTime);
    }

    /// <summary>Frees each run as soon as no call uses it, and stores nothing.</summary>
    public void Abandon()
    {
        leaving.Cancel();
        foreach (var keeper in stores.Keys)
        {
            _ = keeper.ReleaseAsync(_ => Task.CompletedTask);
        }
    }

    public void Dispose() => leaving.Dispose();
}
