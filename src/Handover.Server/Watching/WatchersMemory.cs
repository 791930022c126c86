using Grpc.Core;
using Handover.Server.Memory;
using Handover.Server.Replies;

namespace Handover.Server.Watching;

/// <summary>
/// The replies that are on their way to watchers, which one that has stalled keeps in memory. A reply counts once, however
/// many hold it. Together they get only a share of the budget, so that they never crowd out a writer.
/// </summary>
internal sealed class WatchersMemory(MemoryBudget budget) : IDisposable
{
    private readonly Dictionary<byte[][], int> holderCounts = [];
    private readonly MemoryBudget.Reservation reservation = budget.ForMessage("sending to the watchers");
    private long heldBytes;

    /// <summary>Holds some replies, each in <see cref="Parts"/>, until they are released.</summary>
    public void Hold(IReadOnlyList<byte[][]> replies)
    {
        lock (holderCounts)
        {
            var bytes = heldBytes + replies.Where(reply => !holderCounts.ContainsKey(reply)).Sum(Parts.LengthOf);
            if (bytes > budget.TotalBytes / 8)
            {
                throw new Refusal(
                    StatusCode.ResourceExhausted,
                    $"the replies to watchers need {(bytes >> 20) + 1} MiB of memory, but may take only an eighth of the "
                    + $"server's {budget.TotalBytes >> 20} MiB (--max-memory-mib); ask for fewer terminals, or try again later");
            }

            reservation.Resize(bytes);
            heldBytes = bytes;
            foreach (var reply in replies)
            {
                holderCounts[reply] = holderCounts.GetValueOrDefault(reply) + 1;
            }
        }
    }

    public void Release(IReadOnlyList<byte[][]> replies)
    {
        lock (holderCounts)
        {
            foreach (var reply in replies)
            {
                if (--holderCounts[reply] == 0)
                {
                    holderCounts.Remove(reply);
                    heldBytes -= Parts.LengthOf(reply);
                }
            }

            reservation.Resize(heldBytes);
        }
    }

    public void Dispose() => reservation.Dispose();
}
