using Handover.Server.Runs;

namespace Handover.Server.Watching;

/// <summary>Keeps the feed of a run that has gone for a while, so that its watchers still get the last steps.</summary>
internal sealed class EndedFeed(TimeProvider clock) : IDisposable
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromSeconds(10);

    private volatile Kept? kept;

    public bool IsEmpty => kept is null;

    public void Keep(RunFeed feed)
    {
        Interlocked.Exchange(ref kept, new(feed, clock.GetUtcNow() + KeptFor))?.Feed.Dispose();
        feed.Close();
    }

    /// <summary>Null unless the request carries on a watch of that very run.</summary>
    public RunNews? RestFor(V1.WatchRunRequest request, Caller caller) =>
        kept?.Feed is { } feed && feed.Incarnation == caller.Incarnation && request.HasAfterSequence
            ? feed.RestAfter(request.AfterSequence)
            : null;

    public void Expire()
    {
        if (kept is { } old && clock.GetUtcNow() >= old.Until && Interlocked.CompareExchange(ref kept, null, old) == old)
        {
            old.Feed.Dispose();
        }
    }

    public void Dispose() => Interlocked.Exchange(ref kept, null)?.Feed.Dispose();

    private sealed record Kept(RunFeed Feed, DateTimeOffset Until);
}
