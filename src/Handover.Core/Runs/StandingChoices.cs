using System.Collections;
using Handover.Core.Candidates;

namespace Handover.Core.Runs;

/// <summary>Goes through a schedule in order of time, and knows which row holds for each terminal of a run.</summary>
internal sealed class StandingChoices(IReadOnlyList<ScheduleRow> rows)
{
    private readonly Dictionary<string, int> rowByTerminal = [];
    private readonly BitArray isUsed = new(rows.Count);

    // Whether each is in the run, in the order in which they first joined. Nothing is removed, so that order stays.
    private readonly OrderedDictionary<string, bool> terminals = [];
    private int nextRow;

    public IEnumerable<ScheduleRow> UnusedRows =>
        rows.Where((row, index) => !isUsed[index] && row.Choice.Satellite != Fleet.NoSatellite);

    public int LineOf(string terminalId) => rows[rowByTerminal[terminalId]].Line;

    public void Follow(Changes changes)
    {
        foreach (var id in changes.Removed)
        {
            terminals[id] = false;
        }

        foreach (var terminal in changes.Terminals)
        {
            terminals[terminal.Id] = true;
        }
    }

    /// <summary>A choice for every terminal in the run. Before its first row, a terminal is unserved.</summary>
    public List<Choice> At(double time)
    {
        for (; nextRow < rows.Count && rows[nextRow].Time <= time; nextRow++)
        {
            rowByTerminal[rows[nextRow].Choice.TerminalId] = nextRow;
        }

        return [.. terminals.Where(terminal => terminal.Value).Select(terminal => Use(terminal.Key))];
    }

    private Choice Use(string terminalId)
    {
        if (!rowByTerminal.TryGetValue(terminalId, out var row))
        {
            return new(terminalId, Fleet.NoSatellite);
        }

        isUsed[row] = true;
        return rows[row].Choice;
    }
}
