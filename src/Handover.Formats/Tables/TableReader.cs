using System.Text.RegularExpressions;
using Handover.Formats.Tables.Containers;
using Handover.Formats.Tables.Meaning;

namespace Handover.Formats.Tables;

/// <param name="Warnings">What was assumed or passed over. The caller must pass them on to the user.</param>
public sealed record Table(IReadOnlyList<TerminalRow> Rows, IReadOnlyList<string> Warnings)
{
    /// <summary>How each column was taken, in the order of the file.</summary>
    public IReadOnlyList<ColumnReading> Columns { get; init; } = [];

    /// <summary>What a row's <see cref="TerminalRow.Line"/> counts: "line", or "row" in a client's table.</summary>
    internal string LineWord { get; init; } = "line";
}

/// <param name="Field">What the column gives, such as <c>latitude_deg</c>; empty if it was left out.</param>
/// <param name="Note">How it was taken, if that is not plain, or why it was left out.</param>
public sealed record ColumnReading(string Header, string Field, string Note);

/// <summary>
/// Reads tables of terminals: a container gives a grid of cells, a layout says what its columns mean, and rows follow.
/// Whatever
/// cannot be read in exactly one way is an <see cref="UnreadableInputException"/> that names the line and the remedy.
/// </summary>
public static partial class TableReader
{
    /// <summary>A row for each terminal, in the order of the file. Without an id column they are t1, t2 and so on.</summary>
    public static Table ReadTerminals(ReadOnlySpan<byte> bytes, TableOptions? options = null) =>
        Read(TableKind.Terminals, bytes, options ?? new(), new());

    /// <summary>
    /// Fixes in order of time, one for each terminal and time. Without an id column they are all of one terminal,
    /// "track".
    /// </summary>
    public static Table ReadTracks(ReadOnlySpan<byte> bytes, TableOptions? options = null) =>
        Read(TableKind.Tracks, bytes, options ?? new(), new());

    /// <summary>Changes in order of time, one for each terminal and time. A change needs no position.</summary>
    public static Table ReadChanges(ReadOnlySpan<byte> bytes, TableOptions? options = null) =>
        Read(TableKind.Changes, bytes, options ?? new(), new());

    /// <param name="spellings">Shared by the tables of one scenario.</param>
    internal static Table Read(TableKind kind, ReadOnlySpan<byte> bytes, TableOptions options, IdSpellings spellings)
    {
        List<string> warnings = [];
        var grid = Container.Read(bytes, kind, options.EncodingName, warnings);
        try
        {
            var layout = Layout.Of(grid, kind, warnings);
            if (grid.Records.Count == 0)
            {
                warnings.Add("the table has no rows");
            }

            var rows = new RowReader(layout, options, spellings).ReadAll();
            rows = !kind.HasTimes ? AsList(rows, kind, warnings)
                : kind == TableKind.Tracks ? AsTracks(rows, warnings)
                : AsChanges(rows, warnings);
            return grid.IsFrame
                ? new(rows, warnings.ConvertAll(InRows)) { Columns = layout.Readings, LineWord = "row" }
                : new(rows, warnings) { Columns = layout.Readings };
        }
        catch (UnreadableInputException e) when (grid.IsFrame)
        {
            throw new UnreadableInputException(InRows(e.Message), e);
        }
    }

    private static List<TerminalRow> AsList(List<TerminalRow> rows, TableKind kind, List<string> warnings)
    {
        var lineOf = new Dictionary<string, int>(rows.Count);
        if (rows.Find(row => !lineOf.TryAdd(row.Id, row.Line)) is { } repeat)
        {
            throw new UnreadableInputException(
                $"line {repeat.Line}: the id {Record.Quote(repeat.Id)} is on line {lineOf[repeat.Id]} too; "
                + $"give each {kind.Subject} its own in a column named id"
                + (kind == TableKind.Terminals ? ", or pass the file as --tracks if its rows are fixes over time" : ""));
        }

        warnings.AddRange(SuspectIds.Summaries(rows));
        warnings.AddRange(SuspectIds.WidthTwins(rows));
        return rows;
    }

    private static List<TerminalRow> AsTracks(List<TerminalRow> rows, List<string> warnings)
    {
        var ids = new HashSet<string>();
        if (rows.Count > 1 && rows.TrueForAll(row => ids.Add(row.Id)))
        {
            warnings.Add("no id stands twice, so each terminal has one fix; if the id column only numbers the rows, "
                + "rename it");
        }

        return StrayFixes.Remove(MergeRepeats(rows, warnings), warnings);
    }

    private static List<TerminalRow> AsChanges(List<TerminalRow> rows, List<string> warnings) =>
        rows.Find(row => row.Time is not null && row[Quantity.ElapsedS] is not null) is { } both
            ? throw new UnreadableInputException(
                $"line {both.Line}: there is both a time and an elapsed_s; remove one of the two columns")
            : MergeRepeats(rows, warnings);

    // A client's table has rows from 1, and its header is none of them.
    private static string InRows(string message) => LineBeforeNumber().Replace(message.Replace("line 0: ", ""), "row");

    [GeneratedRegex(@"\bline(?=s? [0-9])")]
    private static partial Regex LineBeforeNumber();

    // Of rows for one terminal at one time, the later line wins, cell by cell.
    private static List<TerminalRow> MergeRepeats(List<TerminalRow> rows, List<string> warnings)
    {
        warnings.AddRange(SuspectIds.Twins(rows));
        var merged = new List<TerminalRow>(rows.Count);
        var lastPlaceOf = new Dictionary<string, int>();
        var conflicts = new List<(int Earlier, int Later)>();
        var isInOrder = rows.Zip(rows.Skip(1)).All(pair => TicksOf(pair.First) <= TicksOf(pair.Second));
        foreach (var row in isInOrder ? rows : rows.OrderBy(TicksOf).AsEnumerable())
        {
            if (!lastPlaceOf.TryGetValue(row.Id, out var place) || TicksOf(merged[place]) != TicksOf(row))
            {
                lastPlaceOf[row.Id] = merged.Count;
                merged.Add(row);
                continue;
            }

            if (row.Contradicts(merged[place]))
            {
                conflicts.Add((merged[place].Line, row.Line));
            }

            merged[place] = row.Over(merged[place]);
        }

        if (conflicts is [var (earlier, later), ..])
        {
            warnings.Add($"lines {earlier} and {later} give one terminal different values at the same time, so the "
                + "later line was used"
                + (conflicts.Count > 1 ? $" (and likewise for {conflicts.Count - 1} more)" : ""));
        }

        return merged;
    }

    private static long TicksOf(TerminalRow row) =>
        row.Time?.Ticks ?? TimeSpan.FromSeconds(row[Quantity.ElapsedS]!.Value).Ticks;
}
