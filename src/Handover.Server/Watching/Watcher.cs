using Handover.Server.Replies;
using Handover.Server.Runs;
using Handover.V1;

namespace Handover.Server.Watching;

/// <summary>One watcher's place in its run, and the messages that take it on from there.</summary>
internal sealed class Watcher(WatchRunRequest request)
{
    private string incarnation = request.Incarnation;

    /// <summary>The step that its messages have reached; null before the first.</summary>
    public long? Sequence { get; private set; } = request.HasAfterSequence ? request.AfterSequence : null;

    /// <summary>Whether the run has ever been found.</summary>
    public bool HasBegun { get; private set; }

    public Task<RunNews> AskAsync(IRunKeeper run, double waitS, CancellationToken cancellation)
    {
        var next = request.Clone();
        next.DurationS = waitS;
        if (Sequence is { } sequence)
        {
            next.AfterSequence = sequence;
        }

        return run.WatchAsync(next, new(incarnation, null, cancellation));
    }

    /// <summary>Each is a WatchRunResponse.</summary>
    public List<EncodedReply> Take(RunNews news)
    {
        HasBegun = true;
        incarnation = news.Incarnation;
        List<EncodedReply> replies = [];
        if (news.Assignment is { } assignment)
        {
            var encoded = EncodedReply.Of(assignment.Parts).Within(WatchRunResponse.AssignmentFieldNumber);
            replies.Add(EncodedReply.Of(SkipTo(assignment.Sequence)).With(encoded));
        }

        foreach (var result in request.HasIntervalS ? [] : news.Results)
        {
            replies.Add(EncodedReply.Of(result).Within(WatchRunResponse.ResultFieldNumber));
            Sequence++;
        }

        if (news.HasEnded)
        {
            replies.Add(End(SkipTo(news.LastSequence), $"ended after step {news.LastSequence}: it was deleted, or expired"));
        }

        return replies;
    }

    /// <summary>For a run of which nothing is left, not even the number of its last step.</summary>
    public EncodedReply Lose() => End(new(), $"was deleted, or expired; if it took steps after {Sequence}, they were missed");

    private EncodedReply End(WatchRunResponse last, string how)
    {
        last.Notices.Add(new Notice { Kind = NoticeKind.RunEnded, Message = $"the run {Refusal.Quote(request.RunId)} {how}" });
        return EncodedReply.Of(last);
    }

    private WatchRunResponse SkipTo(long sequence)
    {
        var response = new WatchRunResponse { MissedStepCount = sequence - Sequence ?? 0 };
        if (response.MissedStepCount > 0 && !request.HasIntervalS)
        {
            var steps = response.MissedStepCount == 1 ? $"step {sequence}" : $"steps {Sequence + 1} to {sequence}";
            response.Notices.Add(new Notice
            {
                Kind = NoticeKind.MissedSteps,
                Message = $"the watcher fell behind the run, and missed {steps}",
            });
        }

        Sequence = sequence;
        return response;
    }
}
