using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Handover.Formats.Tables.Containers;

/// <summary>
/// Reads CSV and its relatives. The header is the first line that names the needed columns, and it tells the separator.
/// </summary>
internal static class DelimitedText
{
    private const int MaxHeaderLength = 20_000;
    private const char Space = ' ';
    private static readonly char[] Separators = [',', ';', '\t', '|', Space];

    public static Grid Read(string text, TableKind kind, List<string> warnings)
    {
        var search = new HeaderSearch(kind);
        Start? doubtful = null;
        foreach (var (start, records) in Starts(text))
        {
            var fit = search.Try(records, isSpaced: start.Separator == Space);
            if (fit == HeaderFit.Certain)
            {
                return Read(text, start, warnings);
            }

            doubtful ??= fit == HeaderFit.Possible ? start : null;
        }

        if (doubtful is not null)
        {
            return Read(text, doubtful, warnings);
        }

        foreach (var separator in Separators)
        {
            if (Headerless.MayBe(Split(text[..Math.Min(text.Length, MaxHeaderLength)], 1, separator, strict: false))
                && Headerless.Read(
                    [.. Split(text, 1, separator, strict: true)], kind, UsualMark(separator), warnings) is { } grid)
            {
                return grid;
            }
        }

        throw search.Failure();
    }

    private static Grid Read(string text, Start start, List<string> warnings)
    {
        var (offset, line, separator) = start;
        var records = separator == Space ? [.. AlignedText.Read(text[offset..], line, strict: true)]
            : text.AsSpan(offset).Contains('"') ? [.. Split(text[offset..], line, separator, strict: true)]
            : SplitUnquoted(text.AsSpan(offset), line, separator);
        var grid = HeaderSearch.GridUnderFirst(records, UsualMark(separator));
        var header = grid.Header;
        var width = Array.FindLastIndex(header.Cells, cell => cell.Length > 0) + 1;
        foreach (var record in records.Where(record => record.Cells.Length != width))
        {
            // Where spaces separate, a missing cell would shift the ones after it.
            if (record.Cells.Skip(width).Any(cell => cell.Length > 0) || (separator == Space && record.Cells.Length < width))
            {
                // A last column of hemispheres often has no header.
                if (record.Cells.Length == width + 1 && header.Cells.Length > width
                    && record[width] is "E" or "W" or "N" or "S")
                {
                    continue;
                }

                throw record.Error(
                    $"the row has {record.Cells.Length} cells, but the header on line {header.Line} has {width}; "
                    + $"put quotes around any cell that holds '{separator}', such as a name or a number with a "
                    + "decimal comma");
            }
        }

        if (records.Find(record => record.Cells.Length < width) is { Cells: not null } brief)
        {
            warnings.Add($"line {brief.Line} has fewer cells than the header, so the last ones were taken as empty");
        }

        if (records.Find(record => record[0].StartsWith('#')) is { Cells: not null } marked)
        {
            warnings.Add($"line {marked.Line} begins with # but holds values, so it was read as a row; delete it if it "
                + "is a comment");
        }

        return grid;
    }

    // Each line that could be the header, with each separator, and the records from there on.
    private static IEnumerable<(Start Start, IEnumerable<Record> Records)> Starts(string text)
    {
        for (int offset = 0, line = 1; offset < text.Length && line <= HeaderSearch.MaxTitleLines; line++)
        {
            var window = text.Substring(offset, Math.Min(MaxHeaderLength, text.Length - offset));
            foreach (var separator in Separators)
            {
                var records = separator == Space
                    ? AlignedText.Read(window, line, strict: false)
                    : Split(window, line, separator, strict: false);
                yield return (new(offset, line, separator), records);
            }

            offset = text.IndexOf('\n', offset) is >= 0 and var end ? end + 1 : text.Length;
        }
    }

    private static DecimalMark? UsualMark(char separator) => separator == ',' ? DecimalMark.Point : null;

    private static char[] Blanks(char separator) =>
        [.. " \t\u00A0\u2009\u200B\u202F\u3000".Where(blank => blank != separator)];

    // Without quotes a line is a record. A cell that repeats the one above shares its text, which spares memory and time.
    private static List<Record> SplitUnquoted(ReadOnlySpan<char> text, int firstLine, char separator)
    {
        var blanks = Blanks(separator);
        var records = new List<Record>();
        var above = new Record(firstLine - 1, []);
        foreach (var range in text.Split('\n'))
        {
            var line = text[range];
            var cells = new string[line.Count(separator) + 1];
            var index = 0;
            foreach (var part in line.Split(separator))
            {
                var cell = line[part].Trim(blanks);
                cells[index] = cell.SequenceEqual(above[index]) ? above[index] : cell.ToString();
                index++;
            }

            above = new(above.Line + 1, cells);
            records.Add(above);
        }

        return records;
    }

    public static IEnumerable<Record> Split(string text, int firstLine, char separator, bool strict)
    {
        var line = firstLine;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = separator == Space ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = Blanks(separator),

            // A quote inside a bare cell is just a character, as in 49°36'42"N.
            BadDataFound = bad =>
            {
                if (strict && bad.Field.TrimStart().StartsWith('"'))
                {
                    throw new Record(line, []).Error($"the quotes of {Record.Quote(bad.Field)} do not pair up; "
                        + "close the quote at the end of the cell, and double any quote inside it");
                }
            },
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        while (parser.Read())
        {
            var cells = parser.Record!;
            yield return new(line, separator == Space ? Array.FindAll(cells, cell => cell.Length > 0) : cells);
            line = firstLine + parser.RawRow;
        }
    }

    private sealed record Start(int Offset, int Line, char Separator);
}
