namespace Handover.Formats.Tables.Meaning;

/// <summary>Where a row's time comes from.</summary>
internal sealed record TimeSource(string Header, Func<Record, string> TextOf)
{
    /// <summary>The zone of a time that states none. Null where that is UTC.</summary>
    public Func<Record, string>? ZoneOf { get; init; }

    /// <summary>The unit of an offset that is a bare number.</summary>
    public double ZoneUnitS { get; init; } = 3600;

    /// <summary>The time of day in UTC, where that has a column of its own beside a local date and time.</summary>
    public Func<Record, string>? UtcClockOf { get; init; }

    /// <summary>Each record's time in UTC.</summary>
    public DateTime[] ReadAll(List<Record> records, DateOrder? order)
    {
        var times = TimeReader.ReadAll(records, TextOf, order);
        for (var i = 0; ZoneOf is not null && i < times.Length; i++)
        {
            if (!TimeReader.StatesZone(TextOf(records[i])))
            {
                times[i] -= OffsetAt(
                    records[i], ZoneOf(records[i]), DateTime.SpecifyKind(times[i], DateTimeKind.Unspecified));
            }
        }

        for (var i = 0; UtcClockOf is not null && i < times.Length; i++)
        {
            times[i] = Nearest(records[i], UtcClockOf(records[i]), times[i]);
        }

        return times;
    }

    // Nearly all clocks are between 10½ hours behind UTC and 13½ ahead, and so one date fits.
    private static DateTime Nearest(Record record, string clock, DateTime local)
    {
        var utc = TimeReader.Parse(FormattableString.Invariant($"{local:yyyy-MM-dd} {clock}"))
            ?? throw record.Error($"{Record.Quote(clock)} is not a time of day");
        return utc.AddDays(Math.Round(((local - utc).TotalHours - 1.5) / 24));
    }

    private TimeSpan OffsetAt(Record record, string zone, DateTime clock)
    {
        if (TimeZones.Offset(zone, ZoneUnitS) is { } offset)
        {
            return offset;
        }

        var region = TimeZones.Region(zone)
            ?? throw record.Error($"{Header} is in the time zone {Record.Quote(zone)}, which does not "
            + "tell its offset from UTC; give the offset in figures, such as +02:00, with each time or in a column "
            + "named utc_offset");
        return region.IsAmbiguousTime(clock) || region.IsInvalidTime(clock)
            ? throw record.Error(
                $"{Header} is {TextOf(record)}, when the clocks change in {zone}, so it may be summer or winter time; "
                + "give the offset in figures")
            : region.GetUtcOffset(clock);
    }
}
