using Handover.Formats.Tables.Meaning;
using Handover.Formats.Text;

namespace Handover.Formats.Tables;

/// <summary>Warnings about ids that are valid, but probably not what was meant.</summary>
internal static class SuspectIds
{
    private static readonly string[] SummaryNames = ["total", "totals", "grand total", "subtotal", "sum", "average", "mean"];

    /// <summary>A spreadsheet's sum of coordinates can be a place on Earth.</summary>
    public static IEnumerable<string> Summaries(List<TerminalRow> rows) => rows.TakeLast(3)
        .Where(row => SummaryNames.Contains(Fold(row.Id)))
        .Select(row => $"line {row.Line}: {Record.Quote(row.Id)} was read as a terminal; if the row sums up the others, "
            + "delete it");

    /// <summary>
    /// Takes away a last row that sums up the others and, for want of a time or a position, can be nothing else.
    /// </summary>
    public static void RemoveSummary(Layout layout)
    {
        if (layout.Grid.Records is [_, .., var last]
            && Array.Find(last.Cells, cell => cell.Length > 0) is { Length: < 20 } label
            && SummaryNames.Contains(Fold(label))
            && (layout.Times is { } times ? TimeReader.Readings(times.TextOf(last)) is [] : HasNoLatitude(layout, last)))
        {
            layout.Grid.Records.RemoveAt(layout.Grid.Records.Count - 1);
            layout.Warnings.Add($"line {last.Line}: the row {Record.Quote(label)} sums up the others, so it was left out");
        }
    }

    /// <summary>Where a terminal has many rows, a second spelling of its id splits it in two.</summary>
    public static IEnumerable<string> Twins(List<TerminalRow> rows) => rows.DistinctBy(row => row.Id)
        .GroupBy(row => Fold(row.Id), (_, spellings) => spellings.Take(2).ToArray())
        .Where(pair => pair.Length == 2)
        .Take(1)
        .Select(pair => AsTwo(pair[0], pair[1]));

    /// <summary>Ids that differ only in the width of their characters, such as A1 and Ａ１.</summary>
    public static IEnumerable<string> WidthTwins(List<TerminalRow> rows) =>
        LookAlikes.FirstPair(rows, row => row.Id) is var (first, second) ? [AsTwo(first, second)] : [];

    private static bool HasNoLatitude(Layout layout, Record record) =>
        layout.Kind.NeedsPosition && layout[Field.Latitude] is { PlaceInCell: null } column
        && !(Coordinates.Parse(record.Value(column.Index), Field.Latitude) * column.Factor is >= -90 and <= 90);

    private static string AsTwo(TerminalRow first, TerminalRow second) =>
        $"lines {first.Line} and {second.Line}: {Record.Quote(first.Id)} and {Record.Quote(second.Id)} look alike but "
            + "differ in "
        + "case, width or punctuation, so they were read as two terminals; if they are one, spell them alike";

    private static string Fold(string id) => UnicodeForms.OfUsualWidth(id).TrimEnd('.', ':').ToLowerInvariant();
}
