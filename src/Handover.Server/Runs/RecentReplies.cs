using Handover.Server.Replies;

namespace Handover.Server.Runs;

/// <param name="StepDigest">Tells the same step, sent again, from another with the same number.</param>
/// <param name="Result">A StepResult, in <see cref="Parts"/>.</param>
internal sealed record RecentReply(long Sequence, byte[] StepDigest, byte[][] Result)
{
    public long Length { get; } = Parts.LengthOf(Result);
}

/// <summary>The replies that a client can still ask for again.</summary>
internal sealed class RecentReplies
{
    public const int MaxCount = 16;
    public const int MaxBytes = 64 << 20;

    private readonly Queue<RecentReply> replies = new(MaxCount + 1);
    private long length;

    /// <summary>The oldest first.</summary>
    public IReadOnlyCollection<RecentReply> All => replies;

    public void Add(RecentReply reply)
    {
        replies.Enqueue(reply);
        length += reply.Length;
        while (replies.Count > MaxCount || (replies.Count > 1 && length > MaxBytes))
        {
            length -= replies.Dequeue().Length;
        }
    }
}
