using System.Globalization;
using System.Text.RegularExpressions;

namespace Handover.Formats.Tables;

/// <summary>Reads times as people and programs write them. A time with no offset is in UTC.</summary>
public static partial class TimeReader
{
    private const int FirstYear = 1957;
    private const int LastYear = 2200;
    private const int MaxLength = 120;

    /// <summary>The instant in UTC, or null if the text is no time from 1957 to 2200.</summary>
    /// <param name="order">For a date in figures that does not begin with its year in full. Without it, such a date
    /// gives null.</param>
    public static DateTime? Parse(string text, DateOrder? order = null)
    {
        if (text.Length > MaxLength)
        {
            return null;
        }

        var time = ParseWholeSeconds(text);
        time ??= text is [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', _, _, ':', ..] ? ParseIso(text) : null;
        time ??= UnixCount(text) is { } count ? FromUnixTime(count) : ParseSpelling(Tidy(text), order);
        return time is { Year: >= FirstYear and <= LastYear } ? time : null;
    }

    /// <summary>The instant, if every order of day and month that fits the text gives the same.</summary>
    public static DateTime? ParseUnambiguous(string text) => Parse(text) ?? (Readings(text) is [var only] ? only : null);

    /// <summary>Each instant that the text could be.</summary>
    internal static List<DateTime> Readings(string text) =>
        [.. Enum.GetValues<DateOrder>().Select(order => Parse(text, order)).OfType<DateTime>().Distinct()];

    /// <summary>Whether a time says by itself how it stands to UTC.</summary>
    internal static bool StatesZone(string text) => UnixCount(text) is not null || ZoneAfterClock().IsMatch(text);

    /// <summary>
    /// The times of a column. All its dates are in one order: the stated one, or the only one that they allow.
    /// </summary>
    internal static DateTime[] ReadAll(List<Record> records, Func<Record, string> textOf, DateOrder? statedOrder)
    {
        var orders = statedOrder is { } stated ? [stated] : Enum.GetValues<DateOrder>().ToList();
        var times = new DateTime[records.Count];
        var needingOrder = new List<int>();
        foreach (var (index, record) in records.Index())
        {
            var text = textOf(record);
            if (Parse(text) is { } time)
            {
                times[index] = time;
                continue;
            }

            orders.RemoveAll(order => Parse(text, order) is null);
            needingOrder.Add(index);
            if (orders.Count == 0)
            {
                throw record.Error(Complaint(text, statedOrder));
            }
        }

        foreach (var index in needingOrder)
        {
            var text = textOf(records[index]);
            var readings = orders.ConvertAll(order => Parse(text, order)!.Value);
            times[index] = readings[0];
            if (readings.Exists(reading => reading != readings[0]))
            {
                var choices = orders.Zip(readings, (order, reading) =>
                    $"--date-order {Name(order)} for {reading:d MMMM yyyy}");
                throw records[index]
                    .Error($"the date in {Record.Quote(text)} can be read in more than one way, and no other row "
                    + $"settles it; give {string.Join(" or ", choices)}");
            }
        }

        return times;
    }

    private static string Complaint(string text, DateOrder? statedOrder)
    {
        var cause = text switch
        {
            "" => "the time is empty",
            _ when Enum.GetValues<DateOrder>().Any(order => Parse(text, order) is not null) =>
                $"the date in {Record.Quote(text)} does not fit "
                + (statedOrder is { } order
                    ? $"--date-order {Name(order)}"
                    : "the order of day and month in the rows before it"),
            _ when NumberReader.ParsePlain(text) is not null =>
                $"the time {Record.Quote(text)} is a bare number, but not Unix time (in a spreadsheet, format the "
                    + "column as a date)",
            _ => $"{Record.Quote(text)} is not a date and time from {FirstYear} to {LastYear}, in UTC or with an offset "
                + "in figures",
        };
        return $"{cause}; write it like 2026-03-26T12:00:00Z or 2026-03-26 14:00+02:00";
    }

    private static string Name(DateOrder order) => order.ToString().ToLowerInvariant();

    // Most times are like 2026-03-26T12:00:00Z, for which the round-trip format has a quick parser.
    private static DateTime? ParseWholeSeconds(string text) =>
        text is { Length: 19 } or { Length: 20 } and [.., 'Z'] && text[10] == 'T'
        && DateTime.TryParseExact(
            $"{text.AsSpan(0, 19)}.0000000", "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? DateTime.SpecifyKind(time, DateTimeKind.Utc)
            : null;

    private static decimal? UnixCount(string text) =>
        decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var count)
        && count is >= 1e8m and < 9e18m && !Compact().IsMatch(text)
            ? count
            : null;

    // 1e11 is the year 5138 in seconds, and 1973 in milliseconds; and so on for microseconds and nanoseconds.
    private static DateTime FromUnixTime(decimal count)
    {
        var seconds = count / (count < 1e11m ? 1 : count < 1e14m ? 1e3m : count < 1e17m ? 1e6m : 1e9m);
        return DateTime.UnixEpoch.AddTicks((long)(seconds * TimeSpan.TicksPerSecond));
    }

    // Takes away what programs add to a time, and puts the rest in the usual order.
    private static string Tidy(string text)
    {
        text = AfterOffset().Replace(text.Replace('−', '-'), "");
        text = YearLast().Replace(text, "${date} ${year} ${clock}");
        text = ClockFirst().Replace(text, "${date} ${clock}");
        text = ZoneName().Replace(text, name => TimeZones.OffsetOfAbbreviation(name.Value) ?? name.Value);
        return DayOfYear().Replace(text, date =>
        {
            var year = int.Parse(date.Groups["year"].ValueSpan, CultureInfo.InvariantCulture);
            var day = new DateOnly(year, 1, 1)
                .AddDays(int.Parse(date.Groups["day"].ValueSpan, CultureInfo.InvariantCulture) - 1);
            return day.Year == year ? day.ToString("O", CultureInfo.InvariantCulture) : date.Value;
        });
    }

    private static DateTime? ParseSpelling(string text, DateOrder? order)
    {
        if (Compact().Match(text) is { Success: true } compact)
        {
            var seconds = compact.Groups["s"].Success ? compact.Groups["s"].Value : "00";
            return ParseSpelling(compact.Result($"${{y}}-${{m}}-${{d}}T${{h}}:${{n}}:{seconds}${{rest}}"), order);
        }

        if (InFigures().Match(text) is { Success: true } figures)
        {
            var (a, b, c) = (figures.Groups["a"].Value, figures.Groups["b"].Value, figures.Groups["c"].Value);
            return (a.Length == 4 ? DateOrder.Ymd : order) switch
            {
                DateOrder.Ymd => Assemble(a, b, c, figures),
                DateOrder.Dmy => Assemble(c, b, a, figures),
                DateOrder.Mdy => Assemble(c, a, b, figures),
                _ => null,
            };
        }

        var named = WithMonthName().Match(text);
        var month = named.Groups["m"].Value;
        var number = Array.FindIndex(
            CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, name =>
                name.StartsWith(month, StringComparison.OrdinalIgnoreCase));
        return named.Success && number >= 0
            ? Assemble(named.Groups["y"].Value, $"{number + 1}", named.Groups["d"].Value, named)
            : null;
    }

    private static DateTime? Assemble(string year, string month, string day, Match match)
    {
        var clock = Clock().Match(match.Groups["rest"].Value);
        var century = year.Length == 4 ? "" : string.CompareOrdinal(year, "57") < 0 ? "20" : "19";
        if (!clock.Success || year.Length is not (2 or 4) || month.Length > 2 || day.Length > 2)
        {
            return null;
        }

        // Second 60 is a leap second, or 59.9996 rounded up, and 24:00 is the end of the day. Both are counted
        // on from the minute.
        var parts = clock.Groups;
        var seconds = decimal.Parse($"0{parts["second"].Value.Replace(',', '.')}", CultureInfo.InvariantCulture);
        var endsDay = parts["hour"].Value == "24" && parts["minute"].Value == "00" && seconds == 0;
        var hour = endsDay || !parts["hour"].Success ? "0" : parts["hour"].Value;
        var half = parts["half"].Success ? $"{parts["half"]}M" : "";
        var minute = ParseIso(
            $"{century}{year}-{month}-{day} {hour}:{parts["minute"].Value.PadLeft(2, '0')} {half} {parts["offset"]}");
        return seconds < 61 && minute is { Year: <= LastYear }
            ? minute.Value.AddDays(endsDay ? 1 : 0).AddTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : null;
    }

    private static DateTime? ParseIso(string text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time.UtcDateTime
            : null;

    [GeneratedRegex("^(?<y>(19|2[012])[0-9]{2})(?<m>[01][0-9])(?<d>[0-3][0-9])[-T "
        + "_]?(?<h>[0-9]{2})(?<n>[0-9]{2})(?<s>[0-9]{2})?(?<rest>[-+.Z ].*)?$")]
    private static partial Regex Compact();

    [GeneratedRegex(@"^((?<a>[0-9]{1,4})[-/.年년] ?(?<b>[0-9]{1,2})[-/.月월] ?(?<c>[0-9]{1,4})([.日일]|(?![0-9]))"
        + @"|(?<a>[0-9]{4})[: ](?<b>[0-9]{2})[: ](?<c>[0-9]{2})|(?<a>(19|2[012])[0-9]{2})(?<b>[0-9]{2})(?<c>[0-9]{2})(?=[T ]))(?<rest>.*)$")]
    private static partial Regex InFigures();

    // 6 Apr 2024, 06-Apr-24 and April 6th, 2024, with or without the day of the week.
    [GeneratedRegex(@"^((Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,?\s+)?"
        + @"((?<d>[0-9]{1,2})(st|nd|rd|th|\.)?[-\s/]*(?<m>[a-z]{3,9})\.?|(?<m>[a-z]{3,9})\.?[-\s]+(?<d>[0-9]{1,2})(st|nd|rd|th)?(?![0-9]))"
        + @"[-\s/,]*(?<y>[0-9]{4}|[0-9]{2})((?<=[0-9]{4}):(?=[0-9]{2}:)|(?![0-9:]))(?<rest>.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex WithMonthName();

    [GeneratedRegex(@"^((?>[T\s,_]*)(at |- )?(?<hour>[0-9]{1,2})"
        + @"(:(?<minute>[0-9]{2})(:(?<second>[0-9]{2}([.,][0-9]{1,18})?))?|(?<gap>[-.])(?<minute>[0-9]{2})\k<gap>(?<second>[0-9]{2}([.,][0-9]{1,18})?)"
        + @"|h(?<minute>[0-9]{2})|(?=\s*[AP]\.?M))\s*((?<half>[AP])\.?M\.?)?"
        + @"\s*(Z|UTCG?|GMT|UT|\(UTC\))?\s*(?<offset>[-+][0-9]{1,2}(:?[0-9]{2})?)?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Clock();

    // The zone's name after its offset: Go's "+0100 CET m=+0.1", Java's "+01:00[Europe/Paris]", JavaScript's
    // "+0100 (Central …)".
    [GeneratedRegex(@"(?<=:[0-9]{2}([.,][0-9]+)? ?(GMT|UTC)?([-+][0-9]{2}:?[0-9]{2}|Z))( [A-Z]{1,5}| [-+][0-9]{2,4}|\[.*\]| \(.*\))?( m=[-+][0-9.]+)?$")]
    private static partial Regex AfterOffset();

    // Thu Mar 26 12:00:00 UTC 2026
    [GeneratedRegex(
        @"^(?<date>([A-Za-z]{3} )?[A-Za-z]{3} +[0-9]{1,2}) (?<clock>[0-9]{2}:[0-9:.]+( \S+)?) (?<year>[0-9]{4})$")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^(?<clock>[0-9]{1,2}:[0-9]{2}(:[0-9.]+)?( ?[APap][Mm])?( ?(Z|UTC|GMT))?),? (?<date>[^:]{6,})$")]
    private static partial Regex ClockFirst();

    [GeneratedRegex("(?<=[0-9M] )[A-Z]{3,4}$")]
    private static partial Regex ZoneName();

    [GeneratedRegex("^(?<year>(19|2[012])[0-9]{2})[-/](?<day>[0-3][0-9]{2})(?=[T ]|$)")]
    private static partial Regex DayOfYear();

    [GeneratedRegex(@"(:[0-9]{2}([.,][0-9]+)?|T[0-9]{4,6}(\.[0-9]+)?)\s*([AP]M\s*)?([-+−][0-9]|\(?(?![AP]M\b)[A-Z]{3}|Z|UT)", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneAfterClock();
}
