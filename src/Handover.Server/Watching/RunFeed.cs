using Handover.Server.Memory;
using Handover.Server.Runs;

namespace Handover.Server.Watching;

/// <summary>
/// The latest results of a run that is watched. The writer only adds to it, at a cost that does not depend on the watchers.
/// Each of them keeps its own place, and reads at its own pace without taking the run's turn.
/// </summary>
internal sealed class RunFeed : IDisposable
{
    // It holds the run's recent replies, whose memory is the run's, and older ones for as long as all fit in these.
    private const int MaxCount = 1024;
    private const int SpareBytes = 2 << 20;

    // A watcher takes results up to this size at a time, which bounds what one that has stalled keeps in memory.
    private const int BatchBytes = 1 << 20;

    // Watchers wake this long after a step, when the writer's own reply has left.
    private static readonly TimeSpan WritersLead = TimeSpan.FromMilliseconds(10);

    private readonly Lock gate = new();
    private readonly Queue<RecentReply> replies = new(MaxCount + 1);
    private readonly MemoryBudget.Reservation memory;
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task? woken;
    private long length;
    private long lastSequence;

    public RunFeed(HostedRun run, MemoryBudget budget)
    {
        Incarnation = run.Incarnation;
        lastSequence = run.Run.StepCount;
        var recent = run.Replies.All;
        memory = budget.ForMessage("watching the run", SpareBytes);
        foreach (var reply in recent)
        {
            Add(reply);
        }
    }

    public string Incarnation { get; }

    public void Add(RecentReply reply)
    {
        lock (gate)
        {
            replies.Enqueue(reply);
            length += reply.Length;
            lastSequence = reply.Sequence;
            while (IsOverfull())
            {
                length -= replies.Dequeue().Length;
            }

            if (woken is not null)
            {
                var earlier = changed;
                changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
                woken = null;
                earlier.TrySetResult();
            }
        }
    }

    /// <summary>Ends when the run is past some step, or has left memory, or at the latest after some time.</summary>
    public async Task WaitAsync(long afterSequence, TimeSpan time, CancellationToken cancellation)
    {
        Task change;
        lock (gate)
        {
            change = afterSequence == lastSequence ? woken ??= WakeAsync(changed.Task) : Task.CompletedTask;
        }

        await change.WaitAsync(time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>The next few results; none if the first of them is no longer kept.</summary>
    public RunNews After(long sequence) => After(sequence, BatchBytes);

    /// <summary>Once the run is gone: all the results that are left.</summary>
    public RunNews RestAfter(long sequence) => After(sequence, long.MaxValue) with { HasEnded = true };

    /// <summary>The run has left memory, so its replies are now the feed's own.</summary>
    public void Close()
    {
        lock (gate)
        {
            memory.ResizeUpTo(length);
            changed.TrySetResult();
        }
    }

    public void Dispose() => memory.Dispose();

    private static async Task WakeAsync(Task change)
    {
        await change;
        await Task.Delay(WritersLead);
    }

    private bool IsOverfull() => replies.Count > MaxCount
        || (replies.Count > RecentReplies.MaxCount && length > SpareBytes)
        || (replies.Count > 1 && length > RecentReplies.MaxBytes);

    private RunNews After(long sequence, long maxBytes)
    {
        lock (gate)
        {
            List<byte[][]> results = [];
            var bytes = 0L;
            foreach (var reply in replies)
            {
                if (reply.Sequence - 1 - results.Count == sequence && bytes < maxBytes)
                {
                    results.Add(reply.Result);
                    bytes += reply.Length;
                }
            }

            return new(Incarnation, lastSequence, [.. results]);
        }
    }
}
