using System.Text.RegularExpressions;

namespace Handover.Formats.Tables.Meaning;

/// <summary>Chooses the columns of a time: the clock, a date beside it, and its zone.</summary>
internal static partial class TimeColumns
{
    private static readonly string[][] CalendarNames =
    [
        ["year", "yr", "yyyy"], ["month", "mon", "mo"], ["day", "dy", "dd"], ["hour", "hr", "hh"],
        ["minute", "min", "mi"], ["second", "sec", "ss"],
    ];

    /// <summary>How good a column's claim to be the time is, the best first.</summary>
    private enum Standing
    {
        StatesZone,
        Plain,

        /// <summary>Local time, or a computer's beside the receiver's own.</summary>
        OtherClock,
        DateAlone,
        NoTime,
    }

    /// <summary>
    /// The columns of year, month, day, hour, minute and perhaps second; null if there are not all of them.
    /// </summary>
    public static int[]? CalendarParts(string[] headers)
    {
        var names = Array.ConvertAll(headers, header =>
            header.Trim().ToLowerInvariant().Replace("utc", "").Trim(' ', '_', '(', ')').TrimEnd('s'));
        int[] parts = [.. CalendarNames.Select(part => Array.FindIndex(names, part.Contains)).TakeWhile(index => index >= 0)];
        return parts.Length >= 5 ? parts : null;
    }

    public static TimeSource? Choose(Layout layout)
    {
        var dates = layout.Candidates(Field.Date);
        var rivals = layout.Candidates(Field.Time).OrderBy(column => StandingOf(layout, column, dates)).ToList();
        if (CalendarParts(layout.Grid.Header.Cells) is { } parts
            && rivals.TrueForAll(column => StandingOf(layout, column, dates) >= Standing.DateAlone))
        {
            Array.ForEach(parts, index => layout.Take(index, "time", "a part of it"));
            return WithZone(layout, new("time", record => Assemble(record, parts)), "");
        }

        // Beside elapsed_s, a "t" that holds no times is something else.
        rivals.RemoveAll(column => column.Stem is "t" or "ts" or "when" && layout.Candidates(Field.Elapsed) is [_, ..]);
        if (rivals is not [var best, ..])
        {
            return null;
        }

        layout.RefuseTie(best, rivals.Where(rival => StandingOf(layout, rival, dates) == StandingOf(layout, best, dates)));
        layout.Take(best);
        var source = WithZone(layout, WithDate(layout, best, rivals), best.Zone);
        if (StandingOf(layout, best, dates) != Standing.StatesZone && layout.Candidates(Field.Time).Find(IsUtcClock) is { } clock)
        {
            layout.Take(clock.Index, "time", $"the time of day in UTC, on the date nearest {best.Quoted}");
            source = source with { ZoneOf = null, UtcClockOf = record => record.Value(clock.Index) };
        }

        foreach (var other in layout.Candidates(Field.Time))
        {
            var isDoubtful = StandingOf(layout, best, dates) != Standing.StatesZone && source.ZoneOf is null
                && LooksLikeOtherZone(layout, source, other);
            var doubt = isDoubtful ? ", in UTC; the two are hours apart, so name the one that is in UTC time_utc" : "";
            layout.Leave(other.Index, $"{best.Quoted} gives the time{doubt}", warns: isDoubtful);
        }

        if (layout.Names[best.Index].Contains("gps", StringComparison.Ordinal) && best.Zone.Length == 0)
        {
            layout.Warnings.Add(
                $"the column {best.Quoted} was read as UTC; GPS time proper is 18 s ahead, and counts from 1980");
        }

        return source;

        bool IsUtcClock(Column column) =>
            column.Zone == TimeZones.Utc && layout.Grid.Values(column.Index).Take(1).Any(IsClock);
    }

    private static Standing StandingOf(Layout layout, Column column, List<Column> dates)
    {
        var text = layout.Grid.Values(column.Index).FirstOrDefault("");
        var isClock = IsClock(text) && dates.Exists(date => date.Index != column.Index);
        if (!isClock && TimeReader.Readings(text) is [])
        {
            return Standing.NoTime;
        }

        if (!isClock && !text.Contains(':') && !TimeReader.StatesZone(text) && text.Length <= 11)
        {
            return Standing.DateAlone;
        }

        var isOwnName = !column.IsLoose || IsReceivers(column);
        if (isOwnName && (TimeReader.StatesZone(text) || TimeZones.Offset(column.Zone) is not null))
        {
            return Standing.StatesZone;
        }

        var isOutranked = !isOwnName && layout.Candidates(Field.Time).Exists(other => other.IsLoose && IsReceivers(other));
        return column.Zone is "" or TimeZones.Utc && !isOutranked ? Standing.Plain : Standing.OtherClock;
    }

    private static bool IsReceivers(Column column) =>
        Headers.Words(column.Header).Any(word => word is "gps" or "gnss" or "fix" or "position" or "pos");

    private static TimeSource WithDate(Layout layout, Column time, List<Column> rivals)
    {
        if (!layout.Grid.Values(time.Index).Any(IsClock)
            || layout.Candidates(Field.Date).OrderBy(date => date.Zone != time.Zone).FirstOrDefault() is not { } date)
        {
            return new(time.Header, record => record.Value(time.Index));
        }

        layout.Take(date.Index, "time", "its date");
        if (date.Zone != time.Zone
            && rivals.Exists(other => other.Zone != time.Zone && IsClock(layout.Grid.Values(other.Index).FirstOrDefault(""))))
        {
            layout.Warnings.Add($"the column {date.Quoted} was read as the date of {time.Quoted}; if it is the local "
                + "date, times may be a day off");
        }

        // A workbook's date cell comes with midnight.
        return new(time.Header, record => record.Value(time.Index) is var clock && IsClock(clock)
            ? $"{Midnight().Replace(record.Value(date.Index), "")} {clock}"
            : clock);
    }

    private static TimeSource WithZone(Layout layout, TimeSource source, string named)
    {
        if (TimeZones.Offset(named) is null && layout.Undecided.Cast<int?>().FirstOrDefault(IsZone) is { } index)
        {
            var name = layout.Names[index];
            var unitS = ZoneHeader().Match(name).Groups["unit"].Value switch { ['m', ..] => 60, ['s', ..] => 1, _ => 3600 };
            layout.Take(index, "time", "its zone, where the time states none");
            return source with { ZoneOf = record => record.Value(index), ZoneUnitS = unitS };
        }

        return named is "" or TimeZones.Utc ? source : source with { ZoneOf = _ => named };

        bool IsZone(int? index) =>
            layout.Grid.Values(index!.Value).FirstOrDefault() is { } text && layout.Names[index.Value] is var name
            && (ZoneHeader().IsMatch(name) || (name is "utc" or "gmt" or "zone" or "offset"
                && (name is "utc" or "gmt" || text.Contains(':') || char.IsLetter(text[0]))
                && (TimeZones.Offset(text) is not null || TimeZones.Region(text) is not null) && !IsClock(text)));
    }

    private static bool LooksLikeOtherZone(Layout layout, TimeSource source, Column other) =>
        other.Zone is "" or TimeZones.Utc
        && layout.Grid.Records.Take(5).All(record =>
            TimeReader.Readings(source.TextOf(record)) is [var time, ..]
                && TimeReader.Readings(record.Value(other.Index)) is [var rival, ..]
            && (time - rival).Duration().TotalMinutes is > 25 and < 845 and var minutes
            && Math.Abs(Math.IEEERemainder(minutes, 15)) < 1);

    private static bool IsClock(string text) =>
        text.IndexOf(':') is 1 or 2 && char.IsAsciiDigit(text[0]) && !ClockThenDate().IsMatch(text);

    private static string Assemble(Record record, int[] parts)
    {
        var values = Array.ConvertAll(parts, record.Value);
        var seconds = values.ElementAtOrDefault(5) ?? "00";
        var padding = seconds is [_] or [_, '.' or ',', ..] ? "0" : "";
        return $"{values[0]}-{values[1]}-{values[2]} {values[3]}:{values[4].PadLeft(2, '0')}:{padding}{seconds}";
    }

    [GeneratedRegex("^(timezone|tz|tzname|tzid|(utc|gmt|tz|timezone|zone)offset|offset(from|to)?(utc|gmt))(?<unit>h|hrs?|hours|min|minutes|s|sec|seconds)?$")]
    private static partial Regex ZoneHeader();

    [GeneratedRegex("[T ]0?0:00(:00)?Z?$")]
    private static partial Regex Midnight();

    [GeneratedRegex(" [0-9]+[-/. ][0-9A-Za-z]+[-/. ][0-9]+$")]
    private static partial Regex ClockThenDate();
}
