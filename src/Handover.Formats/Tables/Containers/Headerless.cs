namespace Handover.Formats.Tables.Containers;

/// <summary>
/// Gives a header to rows that have none, where their cells leave no doubt about which columns are the position.
/// </summary>
internal static class Headerless
{
    /// <summary>Whether the first row could be one of values.</summary>
    public static bool MayBe(IEnumerable<Record> records) =>
        records.Where(record => !HeaderSearch.IsDecoration(record)).Take(1)
        .Any(record => record.Cells.Count(cell => NumberReader.ParsePlain(cell) is not null) >= 2);

    /// <summary>Null if the rows are not sites or fixes.</summary>
    public static Grid? Read(List<Record> records, TableKind kind, DecimalMark? usualMark, List<string> warnings)
    {
        records.RemoveAll(HeaderSearch.IsDecoration);
        if (!kind.NeedsPosition || records is not [var first, ..] || first.Cells.Length > GridBuilder.MaxColumns
            || records.Exists(record => record.Cells.Length != first.Cells.Length))
        {
            return null;
        }

        var names = Enumerable.Range(1, first.Cells.Length).Select(number => $"column {number}").ToArray();
        var indexes = Enumerable.Range(0, names.Length).ToList();
        var pair = indexes.FindIndex(index => index + 1 < names.Length && IsAngle(index) && IsAngle(index + 1));
        var time = kind.HasTimes
            ? indexes.FindIndex(index => TimeReader.Readings(first[index]) is [_, ..] && !IsShortNumber(index))
            : -1;
        if (pair < 0 || (kind.HasTimes && time < 0))
        {
            return null;
        }

        // Hypatia's ground stations are an index, a name, latitude, longitude and metres.
        var isHypatia = pair == 2 && names.Length is 5 or 8 && IsShortNumber(0) && !IsWithin(1, double.MaxValue);
        if (IsWithin(pair, 90) && IsWithin(pair + 1, 90) && !isHypatia)
        {
            throw first.Error(
                $"the table has no header, and columns {pair + 1} and {pair + 2} may be latitude and longitude, or "
                + "longitude and latitude; add a header row such as id,latitude_deg,longitude_deg");
        }

        names[IsWithin(pair, 90) ? pair : pair + 1] = "latitude_deg";
        names[IsWithin(pair, 90) ? pair + 1 : pair] = "longitude_deg";
        Name(time, "time");
        Name(indexes.Where(index =>
            index != time && (index < pair || (index > pair + 1 && !IsWithin(index, double.MaxValue))))
            .Where(index => !first[index].Contains(':')).DefaultIfEmpty(-1).First(), "id");
        Name(pair + 2 < names.Length && pair + 2 != time && IsWithin(pair + 2, 99_000) ? pair + 2 : -1, "altitude_m");
        if (time >= 0 && first[time + 1].IndexOf(':') is 1 or 2)
        {
            Name(time, "date");
            Name(time + 1, "time");
        }

        var taken = names.Select(name => name.StartsWith("column", StringComparison.Ordinal) ? "(left out)" : name);
        warnings.Add($"the table has no header, so its columns were taken as {string.Join(", ", taken.Take(12))}; add "
            + "one if that is wrong");
        return new(new(first.Line, names), records, usualMark);

        bool IsWithin(int index, double bound) =>
            records.TrueForAll(record => NumberReader.ParsePlain(record[index]) is { } value && Math.Abs(value) <= bound);

        bool IsAngle(int index) =>
            IsWithin(index, 360) && records.Exists(record => record[index].AsSpan().ContainsAny('.', ','));

        // Nine figures are an MMSI, and not a time in 1976.
        bool IsShortNumber(int index) => IsWithin(index, 999_999_999);

        void Name(int index, string name)
        {
            if (index >= 0)
            {
                names[index] = name;
            }
        }
    }
}
