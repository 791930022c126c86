namespace Handover.Core.Statistics;

/// <summary>The sums over the terminals that left a run so long ago that their own figures are no longer kept.</summary>
/// <param name="ReattachCount">Attaches other than each terminal's first.</param>
/// <param name="ConnectedS">The total length of their connections.</param>
public readonly record struct FoldedTerminals(long TerminalCount, Counts Counts, long ReattachCount, double ConnectedS)
{
    internal FoldedTerminals With(Counts counts, double connectedS) => new(
        TerminalCount + 1, Counts + counts, ReattachCount + Math.Max(0, counts.AttachCount - 1), ConnectedS + connectedS);
}
