namespace Handover.Server.Watching;

/// <summary>What a watcher has not seen yet, or the first of it: results, or else an assignment, or nothing.</summary>
/// <param name="LastSequence">Of the run.</param>
/// <param name="Results">StepResults in <see cref="Replies.Parts"/>, from the step after the watcher's last.</param>
internal sealed record RunNews(string Incarnation, long LastSequence, byte[][][] Results)
{
    public EncodedAssignment? Assignment { get; init; }

    /// <summary>The run is gone, and there will be no more.</summary>
    public bool HasEnded { get; init; }
}

/// <param name="Parts">An Assignment, in <see cref="Replies.Parts"/>.</param>
internal sealed record EncodedAssignment(long Sequence, byte[][] Parts);
