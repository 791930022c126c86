using System.Collections.Concurrent;
using Google.Protobuf;
using Handover.Core.Runs;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Runs;

namespace Handover.Server.Watching;

/// <summary>
/// Makes one run's assignments for its watchers. Only the copying needs the run's turn, and so can keep the writer waiting.
/// So one watcher at a time may ask for the turn, and what is made for it serves the others for a while.
/// </summary>
/// <param name="copyAsync">Takes the run's turn for as long as the copying lasts.</param>
internal sealed class SharedAssignments(
    string incarnation,
    Func<V1.AssignmentOptions, CancellationToken, Task<AssignmentCopy>> copyAsync,
    RunServices services) : IDisposable
{
    private static readonly TimeSpan ShelfLife = TimeSpan.FromSeconds(0.5);

    // By the options as bytes, because a message's own equality takes a stated 0 for a field that was left out.
    private readonly ConcurrentDictionary<ByteString, EncodedAssignment> recent = new();
    private readonly SemaphoreSlim making = new(1);

    /// <param name="leastSequence">An assignment of an earlier step will not do.</param>
    public async Task<EncodedAssignment> GetAsync(
        V1.AssignmentOptions options, long leastSequence, CancellationToken cancellation)
    {
        await making.WaitAsync(cancellation);
        try
        {
            return recent.TryGetValue(options.ToByteString(), out var made) && made.Sequence >= leastSequence
                ? made
                : await MakeAsync(options, cancellation);
        }
        finally
        {
            making.Release();
        }
    }

    /// <summary>Watchers may still be waiting at the semaphore, which holds nothing that needs freeing.</summary>
    public void Dispose() => recent.Clear();

    private async Task<EncodedAssignment> MakeAsync(V1.AssignmentOptions options, CancellationToken cancellation)
    {
        var copy = await copyAsync(options, cancellation);
        using var memory = services.Memory.ForMessage(
            "the assignment", MemoryEstimate.Assignment(copy.Terminals.Count, copy.Constellation.Count));
        var parts = await services.Work.RunAsync(
            () => AssignmentReply.Of(copy, incarnation, options), isLong: false, cancellation);
        var made = recent[options.ToByteString()] = new(copy.Sequence, parts);
        _ = ForgetAsync(options, made);
        return made;
    }

    private async Task ForgetAsync(V1.AssignmentOptions options, EncodedAssignment made)
    {
        using var memory = services.Memory.ForMessage("the assignment");
        memory.ResizeUpTo(Parts.LengthOf(made.Parts));
        await Task.Delay(ShelfLife);
        recent.TryRemove(KeyValuePair.Create(options.ToByteString(), made));
    }
}
