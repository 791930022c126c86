using Grpc.Core;

namespace Handover.Server.Runs;

/// <summary>Who writes to a run, and when the run was last wanted. A stream renews it, because a node that dies cannot say goodbye.</summary>
/// <param name="Writer">Null while no stream is attached.</param>
internal sealed record Lease(Writer? Writer, DateTimeOffset RenewedAt)
{
    /// <summary>How often a stream renews its lease.</summary>
    public static TimeSpan RenewalInterval { get; } = TimeSpan.FromSeconds(5);

    /// <summary>A writer that is silent for this long has lost its place.</summary>
    public static TimeSpan Term { get; } = TimeSpan.FromSeconds(30);

    public DateTimeOffset ExpiresAt(Limits limits) => RenewedAt + (Writer is null ? TimeSpan.Zero : Term) + TimeSpan.FromSeconds(limits.IdleTimeoutS);

    /// <summary>For a stream that attaches. One with the same writer id takes over from its own broken stream.</summary>
    public Lease AttachedBy(Writer writer, DateTimeOffset now) =>
        writer.WriterId.Length > 0 && writer.WriterId == Writer?.WriterId ? new(writer, now) : UsedBy(writer, now);

    /// <param name="writer">Null for a unary step.</param>
    public Lease UsedBy(Writer? writer, DateTimeOffset now) => HolderAt(now) is { } holder && holder != writer
        ? throw new Refusal(StatusCode.FailedPrecondition, "another writer's stream is attached to this run; a run has one writer at a time")
        : new(writer, now);

    /// <summary>For a call that only reads. It must not prolong a dead writer's place.</summary>
    public Lease ReadAt(DateTimeOffset now) => HolderAt(now) is null ? new(null, now) : this;

    public bool HasWriterAt(DateTimeOffset now) => HolderAt(now) is not null;

    private Writer? HolderAt(DateTimeOffset now) => now - RenewedAt < Term ? Writer : null;
}
