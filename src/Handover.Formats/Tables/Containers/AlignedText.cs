using System.Text.RegularExpressions;
using Handover.Formats.Elements;
using Handover.Formats.Tables.Meaning;

namespace Handover.Formats.Tables.Containers;

/// <summary>Reads a printed table, in which spaces separate the cells and may also stand inside them.</summary>
internal static partial class AlignedText
{
    /// <param name="text">It begins with the header.</param>
    public static IEnumerable<Record> Read(string text, int firstLine, bool strict)
    {
        var lines = TextLine.Of(text).Select(line => (Number: firstLine + line.Number - 1, Text: line.Text.ToString()));
        if (lines.FirstOrDefault() is not { Text: { } heading } top || top.Number != firstLine)
        {
            yield break;
        }

        var body = lines.Skip(1).Select(line => line.Text).Take(10).ToList();
        var sample = body.Find(line => line.Any(char.IsAsciiDigit) && !line.StartsWith('#')) ?? "";
        var padded = Padded().Matches(heading);
        var single = HeaderWord().Matches(heading);
        var header = IsPadded(padded, single, sample) ? padded : single;
        var rule = body.Take(2).Select(line => Rule().Matches(line)).FirstOrDefault(dashes => dashes.Count == header.Count);
        yield return new(firstLine, Texts(header));
        foreach (var (number, line) in lines.Skip(1))
        {
            var words = line.Contains('"')
                ? DelimitedText.Split(line, number, ' ', strict).First().Cells
                : line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var isPlain = (words.Length == header.Count && header == single) || HeaderSearch.IsDecoration(new(number, words));
            yield return new(number, isPlain ? words : Cells(line, words, rule ?? header));
        }
    }

    private static bool IsPadded(MatchCollection padded, MatchCollection single, string sample)
    {
        var cells = Texts(Padded().Matches(sample));
        if (padded.Count < 2 || padded.Count == single.Count)
        {
            return false;
        }

        // In "id lat  lon", the first cell would pass for a latitude.
        var coordinates = Headers.Recognise(Texts(padded)).Where(column => column.Field.IsCoordinate).ToList();
        return cells.Length == padded.Count
            ? coordinates.Count != 1
                && coordinates.TrueForAll(column => Coordinates.Parse(cells[column.Index], column.Field) is not null)
            : sample.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length != single.Count;
    }

    // A row is split at its runs of spaces, or at every space, or by which heading each cell stands under.
    private static string[] Cells(string line, string[] words, MatchCollection columns)
    {
        var cells = Padded().Matches(line);
        if (cells.Count == columns.Count)
        {
            return Texts(cells);
        }

        var places = cells.Take(GridBuilder.MaxColumns).Select(cell => Enumerable.Range(0, columns.Count)
            .Where(i => columns[i].Index < cell.Index + cell.Length && cell.Index < columns[i].Index + columns[i].Length)
            .ToList()).ToList();
        if (cells.Count > columns.Count || cells.Count < columns.Count / 2 || places.Exists(under => under.Count != 1)
            || places.DistinctBy(under => under[0]).Count() < places.Count)
        {
            return words;
        }

        var row = Enumerable.Repeat("", columns.Count).ToArray();
        foreach (var (under, text) in places.Zip(Texts(cells)))
        {
            row[under[0]] = text;
        }

        return row;
    }

    private static string[] Texts(MatchCollection cells) =>
        [.. cells.Select(cell => cell.Value is ['"', .. var quoted, '"'] ? quoted : cell.Value)];

    [GeneratedRegex("\"[^\"]*\"|[^ ]+( [^ ]+)*")]
    private static partial Regex Padded();

    // A unit in brackets belongs to the word before it.
    [GeneratedRegex("\"[^\"]*\"|[^ ]+( [(\\[][^)\\]]{0,30}[)\\]])?")]
    private static partial Regex HeaderWord();

    [GeneratedRegex("(?<![^ ])[-=]{2,}(?![^ ])")]
    private static partial Regex Rule();
}
