using Handover.Formats.Tables.Meaning;

namespace Handover.Formats.Tables;

/// <summary>Finds the words and numbers that stand for "no value", and says where they were.</summary>
internal sealed class MissingValues
{
    private readonly OrderedDictionary<int, (Record First, Column Column, int Count)> found = [];

    /// <summary>One for each column. The writer of "n/a" may have meant none at all, and not the default.</summary>
    public IEnumerable<string> Warnings => found.Values.Select(entry =>
        $"line {entry.First.Line}: {entry.Column.Header} is {Record.Quote(entry.First[entry.Column.Index].Trim())}, "
            + "which was read as "
        + $"not stated, so the earlier value or the default holds{Likewise(entry.Count)}; write 0 if that is meant");

    public static string Likewise(int count) => count > 1 ? $" (and likewise for {count - 1} more)" : "";

    /// <summary>The records of a track without those that say that there was no fix.</summary>
    public static List<Record> WithFixes(Layout layout)
    {
        var latitude = layout[Field.Latitude]!;
        var longitude = layout[Field.Longitude]!;
        var records = layout.Grid.Records;
        var kept = records.FindAll(record => !HasNoFix(record));
        if (kept.Count < records.Count)
        {
            var first = records.Find(HasNoFix);
            var sign = layout.FixFlag is { } flag && flag.Denies(first)
                ? $"{layout.Quoted(flag.Index)} is {Record.Quote(first[flag.Index])}"
                : $"latitude {Record.Quote(latitude.TextIn(first))}, longitude {Record.Quote(longitude.TextIn(first))}";
            if (kept.Count == 0)
            {
                throw first.Error($"the row has no position ({sign}), and neither has any other");
            }

            layout.Warnings.Add($"line {first.Line}: the row has no position ({sign}), so it was left "
                + $"out{Likewise(records.Count - kept.Count)}");
        }

        return kept;

        // AIS writes 91 and 181, and loggers write nines.
        bool HasNoFix(Record record)
        {
            var north = latitude.TextIn(record);
            return layout.FixFlag?.Denies(record) == true
                || (north.Length == 0 && longitude.TextIn(record).Length == 0)
                || (north is ['9', ..] or ['-', '9', ..] && latitude.Factor == 1
                    && NumberReader.ParsePlain(north) is { } value
                    && (value == 91 || Math.Truncate(Math.Abs(value)) is 999 or 9999 or 99_999));
        }
    }

    /// <summary>Whether a cell has such a word or number, which is then noted.</summary>
    public bool IsIn(Record record, Column column)
    {
        var text = record.Value(column.Index);
        var isMissing = text.Length == 0
            ? !string.IsNullOrWhiteSpace(record[column.Index])
            : column.Field == Field.Altitude
                && text is "-999" or "-999.0" or "-9999" or "-9999.0" or "-99999" or "-32768" or "ground";
        if (isMissing)
        {
            found[column.Index] = found.TryGetValue(column.Index, out var entry)
                ? entry with { Count = entry.Count + 1 }
                : (record, column, 1);
        }

        return isMissing;
    }
}
