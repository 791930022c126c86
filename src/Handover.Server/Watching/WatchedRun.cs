using Grpc.Core;

namespace Handover.Server.Watching;

/// <summary>What the watchers of a run that is in memory share, and what each of them is to get next.</summary>
internal sealed record WatchedRun(RunFeed Feed, SharedAssignments Assignments) : IDisposable
{
    // A call from another node must not hold up this one when it leaves the cluster.
    private const double LongestWaitS = 2;

    /// <summary>Waits a while, but no longer than the request's duration, if there is nothing new.</summary>
    public async Task<RunNews> NextAsync(V1.WatchRunRequest request, CancellationToken cancellation)
    {
        if (!request.HasAfterSequence)
        {
            var present = Feed.After(long.MaxValue);
            return await WithAssignmentAsync(present, present.LastSequence);
        }

        var after = request.AfterSequence;
        var waitS = request.HasDurationS ? Math.Min(request.DurationS, LongestWaitS) : LongestWaitS;
        await Feed.WaitAsync(after, TimeSpan.FromSeconds(waitS), cancellation);
        var news = Feed.After(after);
        if (after > news.LastSequence)
        {
            throw new Refusal(
                StatusCode.FailedPrecondition, "after_sequence", $"is {after}, but the run's last step is {news.LastSequence}");
        }

        var needsAssignment = news.LastSequence > after && (request.HasIntervalS || news.Results.Length == 0);
        return needsAssignment ? await WithAssignmentAsync(news, after + 1) : news;

        async Task<RunNews> WithAssignmentAsync(RunNews news, long leastSequence) => news with
        {
            Results = [],
            Assignment = await Assignments.GetAsync(request.AssignmentOptions ?? new(), leastSequence, cancellation),
        };
    }

    public void Dispose()
    {
        Feed.Close();
        Feed.Dispose();
        Assignments.Dispose();
    }
}
