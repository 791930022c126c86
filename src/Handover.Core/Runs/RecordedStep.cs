using Handover.Core.Candidates;

namespace Handover.Core.Runs;

/// <summary>
/// How a step was decided when it was first taken. Another processor or release might let a tie fall the other way,
/// and what a client has been told must stand.
/// </summary>
/// <param name="Moves">The satellite, or −1, of each terminal that did not keep what it had.</param>
public sealed record RecordedStep(IReadOnlyDictionary<string, int> Moves, TimeSpan SolveTime)
{
    /// <summary>By row.</summary>
    internal int[] SatellitesOf(NetworkDraft draft, Roster roster, ServingLinks serving)
    {
        var satellites = new int[draft.Terminals.RowCount];
        foreach (var row in draft.Terminals.Rows.Span)
        {
            satellites[row] = Moves.GetValueOrDefault(roster.IdOf(row), serving[row].Satellite);
        }

        return satellites;
    }
}
