namespace Handover.Server.Work;

/// <summary>Counts what is in use against a limit, and refuses instead of queueing.</summary>
internal abstract class Quota(int limit, string what, string flag)
{
    private int count;

    public int Count => Volatile.Read(ref count);

    /// <summary>Disposing of the result gives the place back.</summary>
    /// <param name="regardless">For what was admitted before, such as a run that moves here from a node that has died.</param>
    public IDisposable Take(bool regardless = false)
    {
        if (Interlocked.Increment(ref count) > limit && !regardless)
        {
            Interlocked.Decrement(ref count);
            throw Refusal.PastLimit("", $"too many {what}", limit, flag);
        }

        return new Place(this);
    }

    private sealed class Place(Quota quota) : IDisposable
    {
        public void Dispose() => Interlocked.Decrement(ref quota.count);
    }
}

internal sealed class RunQuota(Limits limits) : Quota(limits.MaxRuns, "runs are live", "--max-runs");

internal sealed class WatcherQuota(Limits limits) : Quota(limits.MaxWatchers, "watchers are connected", "--max-watchers");

internal sealed class SolveQuota(Limits limits) : Quota(limits.MaxSolves, "solves are under way", "--max-solves");
