using Handover.Formats.Tables.Meaning;

namespace Handover.Formats.Tables.Containers;

internal enum HeaderFit
{
    None,

    /// <summary>It names the needed columns, but may be a title.</summary>
    Possible,
    Certain,
}

/// <summary>Looks for the header among the first rows of a text or a sheet, and remembers the nearest miss.</summary>
internal sealed class HeaderSearch(TableKind kind)
{
    public const int MaxTitleLines = 200;

    private (Record Record, Field[][] Missing, int Score)? nearest;

    /// <summary>The grid whose header is the first record. The list loses that, and whatever is no row.</summary>
    public static Grid GridUnderFirst(List<Record> records, DecimalMark? usualMark)
    {
        var header = records[0];
        records.RemoveAll(record => IsDecoration(record) || record.Cells.AsSpan().SequenceEqual(header.Cells));
        if (records is [var units, ..] && IsUnits(header, units))
        {
            records.RemoveAt(0);
            RefuseOtherUnits(header, units);
            var cells = header.Cells.Select((cell, index) =>
                units.Value(index) is [_, ..] unit ? WithUnit(cell, unit) : cell);
            return new(header with { Cells = [.. cells] }, records, usualMark);
        }

        return new(header, records, usualMark);
    }

    /// <summary>Blank rows, rules under a header, and comments.</summary>
    public static bool IsDecoration(Record record) =>
        Array.TrueForAll(record.Cells, cell => !cell.AsSpan().Trim().ContainsAnyExcept("-=+:"))
        || IsComment(record);

    /// <param name="records">The one to try, and those after it.</param>
    /// <param name="isSpaced">Whether spaces separate its cells, as they do the words of a title.</param>
    public HeaderFit Try(IEnumerable<Record> records, bool isSpaced)
    {
        var record = records.FirstOrDefault(new Record(1, []));
        var fields = record.Cells.Length > GridBuilder.MaxColumns ? [] : Headers.FieldsOf(record.Cells).ToList();
        var missing = kind.MissingAmong(fields);
        var next = records.Skip(1).Where(row => !IsDecoration(row) && !IsUnits(record, row)).Take(1);

        // A title or comment such as "Sites by latitude, longitude" names the columns too, and so may a lone
        // word such as "Position".
        var mayBeProse = isSpaced || record.Cells.Any(cell => cell.Contains(' ') || cell.StartsWith('#'))
            || fields.Contains(Field.Position);
        if (missing.Length == 0 && (!mayBeProse || next.All(row => HeadsValues(record, row))))
        {
            return HeaderFit.Certain;
        }

        // A row that is split at the wrong separator has it inside its cells.
        var isMissplit = (isSpaced || record.Cells.Length == 1)
            && record.Cells.Any(cell => cell.AsSpan().ContainsAny(",;\t|"));
        var score = isSpaced
            ? Math.Min(fields.Count, 2) * (isMissplit ? 0 : 2)
            : 2 * fields.Count + Math.Min(record.Cells.Length, 2);
        if (missing.Length > 0 && !IsDecoration(record) && score > (nearest?.Score ?? -1))
        {
            nearest = (record, missing, score);
        }

        var hasOwnNames = kind.MissingAmong(fields.Where(field => field != Field.Position)) is [];
        return missing.Length == 0 && !isMissplit && hasOwnNames ? HeaderFit.Possible : HeaderFit.None;
    }

    public UnreadableInputException Failure() => nearest is var (header, missing, _)
        ? TableKind.Lacking(header, missing)
        : new($"the file holds no table; it needs a header row with {TableKind.Names(kind.Needs)}");

    private static bool IsComment(Record record) => record[0] switch
    {
        "#" => true,

        // A spreadsheet's errors.
        "#DIV/0!" or "#N/A" or "#NAME?" or "#NULL!" or "#NUM!" or "#REF!" or "#SPILL!" or "#VALUE!" => false,
        var first => first.StartsWith('#') && !record.Cells.Skip(1).Any(cell => cell is [>= '0' and <= '9' or '-', ..]),
    };

    private static bool HeadsValues(Record header, Record row) => Headers.Recognise(header.Cells)
        .Where(column => column.Field == Field.Time || column.Field == Field.Position || column.Field.IsCoordinate)
        .GroupBy(column => column.Field == Field.Position ? Field.Latitude : column.Field)
        .All(columns => columns.Any(column => row[column.Index].Any(char.IsAsciiDigit)));

    // Scientific tables have a row of units under the header.
    private static bool IsUnits(Record header, Record row) =>
        !row.Cells.Any(cell => cell is [>= '0' and <= '9', ..] or ['-' or '+', >= '0' and <= '9', ..])
        && Headers.Recognise(header.Cells).Any(column => column.Field.Quantity is not null
            && row.Value(column.Index) is [_, ..] unit
            && (column.Field.Units.ContainsKey(Headers.Plain(unit)) || unit is ['(', .., ')'] or ['[', .., ']']));

    private static void RefuseOtherUnits(Record header, Record units)
    {
        foreach (var column in Headers.Recognise(header.Cells)
            .Where(column => column.Field.Quantity is not null && column.Unit.Length > 0))
        {
            if (Headers.Plain(units.Value(column.Index)) is [_, ..] unit
                && column.Field.Units.GetValueOrDefault(unit) != column.Factor)
            {
                throw units.Error($"{column.Header} may be in {column.Unit}, as its header says, or in "
                    + $"{Record.Quote(units[column.Index])}, "
                    + "as this row of units says; remove one");
            }
        }
    }

    // Under an id or a time, the row may hold a type or a pattern, which must not hide the name.
    private static string WithUnit(string header, string unit)
    {
        var joined = $"{header} ({unit.Trim('(', ')', '[', ']')})";
        var isValue = Headers.Recognise([header]).All(column => column.Field.Quantity is not null && column.Unit.Length == 0);
        return isValue || Headers.Recognise([joined]).Any() ? joined : header;
    }
}
