using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Handover.Formats.Tables.Containers;

/// <summary>
/// Reads the one sheet of an .xlsx workbook that has the needed columns. Stored values count, not how they are shown.
/// </summary>
internal static class Workbook
{
    private const int MaxRows = 1 << 20;

    // The library asks for a code page even where it needs none.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Grid Read(ReadOnlySpan<byte> bytes, TableKind kind, List<string> warnings)
    {
        var sheets = ReadSheets(bytes.ToArray(), GridBuilder.MaxCells(Archive.MaxLength(bytes) / 4));
        var search = new HeaderSearch(kind);
        var tables = sheets.Select(sheet => (Sheet: sheet, Start: FindHeader(sheet.Records, search)))
            .Where(table => table.Start >= 0).ToList();
        if (tables.Exists(table => table.Sheet.IsVisible))
        {
            tables.RemoveAll(table => !table.Sheet.IsVisible);
        }

        if (tables is [var one, var other, ..])
        {
            throw new UnreadableInputException(
                $"the file has two sheets that could be the table, {Record.Quote(one.Sheet.Name)} and "
                + $"{Record.Quote(other.Sheet.Name)}; keep one, or save it as CSV");
        }

        if (tables is not [var (chosen, start)])
        {
            var headerless = sheets is [var only] ? Headerless.Read(only.Records, kind, DecimalMark.Point, warnings) : null;
            return headerless ?? throw search.Failure();
        }

        if (sheets.Count > 1)
        {
            warnings.Add($"the sheet {Record.Quote(chosen.Name)} was read, and the other sheets were ignored");
        }

        if (HasErrorCells(bytes))
        {
            warnings.Add("the workbook has cells with errors such as #N/A or #DIV/0!, which were read as empty");
        }

        return HeaderSearch.GridUnderFirst(
            chosen.Records[start..], DecimalMark.Point) with
        { HasTypedNumbers = chosen.HasFractions };
    }

    // The library gives them as empty cells.
    private static bool HasErrorCells(ReadOnlySpan<byte> bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes.ToArray()));
        return zip.Entries.Where(entry => entry.FullName.Contains("worksheets/", StringComparison.Ordinal)).Any(entry =>
        {
            using var sheet = entry.Open();
            var xml = new MemoryStream();
            sheet.CopyTo(xml);
            return xml.GetBuffer().AsSpan().IndexOf(" t=\"e\""u8) >= 0;
        });
    }

    private static int FindHeader(List<Record> records, HeaderSearch search)
    {
        var possible = -1;
        for (var index = 0; index < Math.Min(records.Count, HeaderSearch.MaxTitleLines); index++)
        {
            var fit = search.Try(records.Skip(index), isSpaced: false);
            if (fit == HeaderFit.Certain)
            {
                return index;
            }

            possible = possible < 0 && fit == HeaderFit.Possible ? index : possible;
        }

        return possible;
    }

    private static List<Sheet> ReadSheets(byte[] bytes, long room)
    {
        try
        {
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));
            List<Sheet> sheets = [];
            var rowsLeft = 2L * MaxRows;
            do
            {
                rowsLeft -= reader.RowCount;
                if (reader.FieldCount > GridBuilder.MaxColumns || rowsLeft < 0
                    || (long)reader.RowCount * reader.FieldCount > 16 * room)
                {
                    throw GridBuilder.TooLarge();
                }

                List<Record> records = [];
                var hasFractions = false;
                for (var row = 1; row <= MaxRows && reader.Read(); row++)
                {
                    var cells = Enumerable.Range(0, reader.FieldCount).Select(index => TextOf(reader, index)).ToArray();
                    hasFractions |= cells.Index()
                        .Any(cell => cell.Item is [.., '.', _, _, _] && reader.GetValue(cell.Index) is double);
                    if (Array.Exists(cells, cell => cell.Length > 0))
                    {
                        room -= cells.Length;
                        records.Add(room >= 0 ? new(row, cells) : throw GridBuilder.TooLarge());
                    }
                }

                sheets.Add(new(reader.Name ?? "", reader.VisibleState is null or "visible", hasFractions, records));
            }
            while (reader.NextResult());
            return sheets.FindAll(sheet => sheet.Records.Count > 0);
        }
        catch (Exception e) when (e is not (UnreadableInputException or OutOfMemoryException))
        {
            // The library meets damage with exceptions of every kind.
            throw new UnreadableInputException(
                "the file is a workbook, but it is damaged; open it and save it again, or as CSV", e);
        }
    }

    private static string TextOf(IExcelDataReader reader, int index) => reader.GetValue(index) switch
    {
        null => "",

        // A time of day is a date before the calendar's first.
        DateTime { Year: < 1905 } time => Rounded(time).ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        DateTime time => Rounded(time).ToString("yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        TimeSpan span => FormattableString.Invariant($"{(long)span.TotalHours}:{span:mm\\:ss\\.fff}"),
        double number => number.ToString("R", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim(),
    };

    private static DateTime Rounded(DateTime time) =>
        new((time.Ticks + TimeSpan.TicksPerMillisecond / 2) / TimeSpan.TicksPerMillisecond * TimeSpan.TicksPerMillisecond);

    private sealed record Sheet(string Name, bool IsVisible, bool HasFractions, List<Record> Records);
}
