using Grpc.Core;
using static System.FormattableString;

namespace Handover.Server.Memory;

/// <summary>
/// The memory that all calls and live runs share. Each reserves its estimate before it allocates, and what does not fit
/// is refused. The last eighth is kept for small requests and replies, so that a full server still steps its runs.
/// </summary>
internal sealed class MemoryBudget(Limits limits)
{
    private const long Mib = 1 << 20;

    // The rest is for the server itself, and for garbage that has not been collected yet.
    private const double UsableShare = 0.85;
    private const long ServerBytes = 32 * Mib;

    private readonly Lock gate = new();
    private long reservedBytes;

    /// <summary>The collector knows of a container's limit, and takes three quarters of it as its own.</summary>
    public long TotalBytes { get; } =
        limits.MaxMemoryMib * Mib ?? (long)(UsableShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes) - ServerBytes;

    public long ReservedBytes => Volatile.Read(ref reservedBytes);

    private long WorkBytes => TotalBytes - TotalBytes / 8;

    /// <summary>For a run or a solve. It starts empty.</summary>
    /// <param name="what">The subject of a refusal, such as "the run".</param>
    public Reservation ForWork(string what) => new(this, what, isMessage: false);

    /// <summary>For what is held only while one message is dealt with.</summary>
    public Reservation ForMessage(string what, long bytes = 0)
    {
        var reservation = new Reservation(this, what, isMessage: true);
        reservation.Resize(bytes);
        return reservation;
    }

    private Refusal Refuse(string what, long bytes, long freeBytes)
    {
        var need = Invariant($"{what} needs about {(bytes + Mib - 1) / Mib} MiB of memory");
        var freeMib = Math.Max(0, freeBytes) / Mib;
        var room = bytes > WorkBytes
            ? Invariant($"the server has {WorkBytes / Mib} MiB for all its work (--max-memory-mib)")
            : Invariant($"only {freeMib} of the server's {WorkBytes / Mib} MiB are free (--max-memory-mib); try again later");
        return new(StatusCode.ResourceExhausted, $"{need}, but {room}") { IsOfCall = true };
    }

    /// <summary>Disposing of it gives all back, for good.</summary>
    internal sealed class Reservation(MemoryBudget budget, string what, bool isMessage) : IDisposable
    {
        private long heldBytes;
        private bool isDisposed;

        /// <exception cref="Refusal">It does not fit, and keeps what it had. Shrinking never fails.</exception>
        public void Resize(long bytes)
        {
            var ceiling = isMessage && bytes <= budget.TotalBytes / 32 ? budget.TotalBytes : budget.WorkBytes;
            lock (budget.gate)
            {
                if (isDisposed)
                {
                    return;
                }

                var freeBytes = ceiling - budget.reservedBytes + heldBytes;
                if (bytes > heldBytes && bytes > freeBytes)
                {
                    throw budget.Refuse(what, bytes, freeBytes);
                }

                budget.reservedBytes += bytes - heldBytes;
                heldBytes = bytes;
            }
        }

        /// <summary>For memory that is in use already: as much of it as there is room for.</summary>
        public void ResizeUpTo(long bytes)
        {
            lock (budget.gate)
            {
                Resize(Math.Clamp(budget.WorkBytes - budget.reservedBytes + heldBytes, 0, bytes));
            }
        }

        public void Dispose()
        {
            lock (budget.gate)
            {
                budget.reservedBytes -= heldBytes;
                heldBytes = 0;
                isDisposed = true;
            }
        }
    }
}
