namespace Handover.Core.Candidates;

/// <summary>
/// The link that each terminal came into a step with, as it is now. Its columns are written again by the next step.
/// </summary>
internal sealed class ServingLinks
{
    private Candidate[] links = [];
    private byte[] refusals = [];

    /// <summary>Its satellite is <see cref="Fleet.NoSatellite"/> for a terminal that had none.</summary>
    public ref readonly Candidate this[int row] => ref links[row];

    /// <summary>Why the link can no longer be used, if it cannot.</summary>
    public Reason RefusalOf(int row) => (Reason)refusals[row];

    /// <summary>The serving satellite, if its link is still allowed.</summary>
    public int HeldBy(int row) => refusals[row] == (byte)Reason.None ? links[row].Satellite : Fleet.NoSatellite;

    /// <param name="serving">Each row's satellite after the last step.</param>
    public void Weigh(LinkFinder finder, ReadOnlyMemory<int> serving, Workers workers, CancellationToken cancellation)
    {
        Column.Reserve(ref links, finder.Terminals.RowCount);
        Column.Reserve(ref refusals, finder.Terminals.RowCount);
        workers.ForRanges(finder.Terminals.Rows.Length, 2048, WeighRange, cancellation);

        void WeighRange(int start, int end)
        {
            var satellites = serving.Span;
            foreach (var row in finder.Terminals.Rows.Span[start..end])
            {
                if (satellites[row] == Fleet.NoSatellite)
                {
                    links[row] = new(Fleet.NoSatellite, 0, 0, 0);
                    refusals[row] = (byte)Reason.None;
                }
                else
                {
                    refusals[row] = (byte)finder.Weigh(row, satellites[row], out links[row]);
                }
            }
        }
    }
}
