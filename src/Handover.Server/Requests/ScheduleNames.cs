using Handover.Core.Orbits;
using Handover.Core.Runs;
using Handover.Formats.Text;
using static Handover.Server.Refusal;

namespace Handover.Server.Requests;

/// <summary>Finds the terminals and satellites of a scenario by what a schedule calls them.</summary>
internal sealed class ScheduleNames
{
    private readonly Constellation constellation;
    private readonly ILookup<string, int> satellitesByName;
    private readonly List<string> terminals;
    private readonly HashSet<string> known;
    private readonly HashSet<string> mentioned = [];
    private ILookup<string, string>? terminalsByForm;

    public ScheduleNames(Scenario scenario)
    {
        constellation = scenario.Constellation;
        satellitesByName = constellation.Satellites.Index()
            .ToLookup(satellite => satellite.Item.Name, satellite => satellite.Index, StringComparer.OrdinalIgnoreCase);
        var changes = scenario.Timeline.Select(change => change.Changes).Prepend(scenario.Initial);
        terminals = [.. changes.SelectMany(change => change.Terminals).Select(terminal => terminal.Id).Distinct()];
        known = [.. terminals];
    }

    /// <summary>The id, as the scenario spells it in Unicode.</summary>
    public string TerminalOf(string cell)
    {
        var id = known.Contains(cell) ? cell : SoleTerminalLike(cell);
        mentioned.Add(id);
        return id;
    }

    /// <summary>By its id, by its catalogue number however that is written, or by a name that is its alone; −1 for none.</summary>
    public int SatelliteOf(string cell)
    {
        if (cell.Length == 0)
        {
            return -1;
        }

        // pandas writes 44713.0 once a column has a gap, and a TLE has 00900.
        var number = (cell.EndsWith(".0", StringComparison.Ordinal) ? cell[..^2] : cell).TrimStart('0');
        return constellation.IndexOf(cell) ?? constellation.IndexOf(number) ?? satellitesByName[cell].ToList() switch
        {
            [var only] => only,
            [_, ..] => throw Invalid("satellite", $"is {Quote(cell)}, which is the name of several; give its id"),
            _ => ChangesReader.SatelliteOf(constellation, "satellite", cell),
        };
    }

    /// <summary>A warning, if the schedule has had no row for some terminal.</summary>
    public string? Unmentioned() => terminals.FindAll(id => !mentioned.Contains(id)) switch
    {
        [] => null,
        [var only] => $"there is no row for the terminal {Quote(only)}, so it is never served",
        var all => $"there is no row for {all.Count} terminals, such as {Quote(all[0])}, so they are never served",
    };

    private string SoleTerminalLike(string cell)
    {
        terminalsByForm ??= terminals.ToLookup(UnicodeForms.Decomposed);
        if (terminalsByForm[UnicodeForms.Decomposed(cell)].ToList() is [var only])
        {
            return only;
        }

        var hint = terminals is [var first, ..] ? $"its ids are like {Quote(first)}" : "it has no terminals";
        throw Invalid("terminal", $"is {Quote(cell)}, which is not in the scenario; {hint}");
    }
}
