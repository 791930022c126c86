using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Handover.Formats.Elements;

/// <summary>Reads OMM as a table with keywords for headers. Each line is split by itself, so that a stray quote costs one record.</summary>
internal static class OmmCsv
{
    private const int MaxLineLength = 10_000;
    private const int MaxHeaders = 100_000;

    private static readonly CsvConfiguration[] Dialects =
    [
        .. ",;\t|".Select(separator => new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
            BufferSize = 512,
            ProcessFieldBufferSize = 64,
        }),
    ];

    public static bool IsHeader(TextLine line) => MayBeHeader(line) && HeaderIn(line) is not null;

    public static void Read(string text, ReadingLog log)
    {
        var record = new OmmRecord(log);
        Header? header = null;
        var headerCount = 0;
        foreach (var line in TextLine.Of(text))
        {
            // Joined files have a header each.
            var mayBeHeader = MayBeHeader(line);
            if (mayBeHeader && ++headerCount > MaxHeaders)
            {
                throw new UnreadableInputException($"the file has more than {MaxHeaders:N0} header lines, which is the limit");
            }

            if (mayBeHeader && HeaderIn(line) is { } next)
            {
                header = next;
            }
            else if (header is null || line.Span[0] == '#' || !line.Span.Contains(header.Dialect.Delimiter[0]))
            {
                log.Ignore(line);
            }
            else if (line.Span.ContainsAnyExcept(header.Dialect.Delimiter[0], '"', ' '))
            {
                ReadRow(line, header, record, log);
            }
        }
    }

    private static void ReadRow(TextLine line, Header header, OmmRecord record, ReadingLog log)
    {
        if (line.Text.Length > MaxLineLength)
        {
            log.Skip(line.Number, "", $"the line is {line.Text.Length} characters long");
            return;
        }

        var cells = Split(line, header.Dialect);
        var width = header.Keywords.Length;
        if (cells.Length < width || cells.Skip(width).Any(cell => cell.Length > 0))
        {
            log.Skip(line.Number, "", $"the row has {cells.Length} cells, but the header on line {header.Line} has {width}: {TextLine.Quote(line.Span)}");
            return;
        }

        foreach (var (keyword, cell) in header.Keywords.Zip(cells))
        {
            if (keyword is not null)
            {
                record.Set(line.Number, keyword, cell);
            }
        }

        record.End();
    }

    private static bool MayBeHeader(TextLine line) =>
        line.Text.Length <= MaxLineLength && line.Span.Contains("ECCENTRICITY", StringComparison.OrdinalIgnoreCase);

    private static Header? HeaderIn(TextLine line) =>
        Dialects
            .Where(dialect => line.Span.Count(dialect.Delimiter[0]) >= 2)
            .Select(dialect => (Dialect: dialect, Cells: Split(line, dialect).Reverse().SkipWhile(cell => cell.Length == 0).Reverse()))
            .Select(split => new Header(line.Number, split.Dialect, [.. split.Cells.Select(cell => OmmRecord.KeywordOf(cell))]))
            .FirstOrDefault(header => header.Keywords.Contains("ECCENTRICITY") && header.Keywords.Contains("INCLINATION"));

    private static string[] Split(TextLine line, CsvConfiguration dialect)
    {
        using var parser = new CsvParser(new StringReader(line.Text.ToString()), dialect);
        return parser.Read() ? parser.Record! : [];
    }

    private sealed record Header(int Line, CsvConfiguration Dialect, string?[] Keywords);
}
