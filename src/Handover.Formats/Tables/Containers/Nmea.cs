using System.Globalization;
using System.Text.RegularExpressions;
using Handover.Formats.Elements;
using static System.FormattableString;

namespace Handover.Formats.Tables.Containers;

/// <summary>
/// Reads an NMEA 0183 log. The sentences of one instant are one fix: RMC or ZDA gives its date, and GGA its altitude.
/// </summary>
internal static partial class Nmea
{
    public static bool Recognises(string text) =>
        TextLine.Of(text).Take(HeaderSearch.MaxTitleLines).Any(line => Sentence().IsMatch(line.Span))
        && TextLine.Of(text).Take(20)
            .Count(line => line.Span.Contains('$') || line.Span[0] == '!') * 2 >= TextLine.Of(text).Take(20).Count();

    public static Grid Read(string text, List<string> warnings)
    {
        List<Instant> instants = [];
        List<int> damaged = [];
        foreach (var line in TextLine.Of(text))
        {
            if (Sentence().Match(line.Span.ToString()) is { Success: true } sentence
                && !TryAdd(sentence, line.Number, instants))
            {
                damaged.Add(line.Number);
            }
        }

        if (damaged.Count > 0)
        {
            warnings.Add($"line {damaged[0]}: the sentence is cut short or fails its checksum, so it was left "
                + $"out{MissingValues.Likewise(damaged.Count)}");
        }

        FillDates(instants);
        var records = instants.Where(instant => instant.Position is not null).Select(instant => new Record(
            instant.Line,
            [
                Invariant($"{instant.Date:O}T{instant.Clock[..2]}:{instant.Clock[2..4]}:{instant.Clock[4..]}Z"),
                .. instant.IsVoid ? ["", ""] : instant.Position!,
                instant.Altitude,
            ]));
        return new(new(1, ["time", "latitude_deg", "longitude_deg", "altitude_m"]), [.. records], DecimalMark.Point);
    }

    private static bool TryAdd(Match sentence, int line, List<Instant> instants)
    {
        var body = sentence.Groups["body"].Value;
        var fields = body.Split(',');
        var type = sentence.Groups["type"].Value;
        var sum = sentence.Groups["sum"];
        if ((sum.Success && body.Aggregate(0, (all, next) => all ^ next) != Convert.ToInt32(sum.Value, 16))
            || fields.Length < type switch { "RMC" => 11, "GGA" => 11, "GLL" => 7, _ => 5 })
        {
            return false;
        }

        // A receiver that has just started knows no time.
        var clock = fields[type == "GLL" ? 5 : 1];
        if (!Clock().IsMatch(clock))
        {
            return clock.Length == 0;
        }

        if (instants is not [.., var last] || NumberReader.ParsePlain(last.Clock) != NumberReader.ParsePlain(clock))
        {
            instants.Add(new(line, clock));
        }

        var instant = instants[^1];
        if (type == "ZDA")
        {
            instant.Date = DateOf($"{fields[2]}{fields[3]}{fields[4]}", "ddMMyyyy") ?? instant.Date;
            return true;
        }

        var at = type switch { "RMC" => 3, "GGA" => 2, _ => 1 };
        instant.Position = [Angle(fields[at], fields[at + 1]), Angle(fields[at + 2], fields[at + 3])];
        instant.IsVoid |= type switch { "RMC" => fields[2] == "V", "GGA" => fields[6] == "0", _ => fields[6] == "V" };
        instant.Date = (type == "RMC" && fields[2] != "V" ? DateOf(fields[9], "ddMMyy") : null) ?? instant.Date;
        instant.Altitude = type == "GGA" ? fields[9] : instant.Altitude;
        return true;
    }

    // An instant without a date has its neighbour's, but for a midnight between them.
    private static void FillDates(List<Instant> instants)
    {
        var first = instants.FindIndex(instant => instant.Date is not null);
        if (first < 0)
        {
            throw new UnreadableInputException(
                "the file is an NMEA log whose times have no date; it needs a valid RMC or ZDA sentence");
        }

        for (var i = first - 1; i >= 0; i--)
        {
            instants[i].Date = instants[i + 1].Date!.Value.AddDays(-Midnights(instants[i], instants[i + 1]));
        }

        for (var i = first + 1; i < instants.Count; i++)
        {
            instants[i].Date ??= instants[i - 1].Date!.Value.AddDays(Midnights(instants[i - 1], instants[i]));
        }

        static int Midnights(Instant from, Instant to) =>
            from.Date?.Year is not (< 1957 or > 2200) && to.Date?.Year is not (< 1957 or > 2200)
            && NumberReader.ParsePlain(from.Clock) - NumberReader.ParsePlain(to.Clock) > 120_000 ? 1 : 0;
    }

    private static DateOnly? DateOf(string text, string format) =>
        DateOnly.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    // 4807.038 is 48° 07.038′.
    private static string Angle(string packed, string hemisphere)
    {
        var point = packed.Contains('.') ? packed.IndexOf('.') : packed.Length;
        return packed.Length == 0 ? "" : point < 2
            ? $"0 {packed} {hemisphere}"
            : $"0{packed[..(point - 2)]} {packed[(point - 2)..]} {hemisphere}";
    }

    [GeneratedRegex(@"\$(?<body>[A-Z]{2}(?<type>RMC|GGA|GLL|ZDA),[^*$]*)(\*(?<sum>[0-9A-Fa-f]{2}))?")]
    private static partial Regex Sentence();

    [GeneratedRegex(@"^[0-9]{6}(\.[0-9]+)?$")]
    private static partial Regex Clock();

    private sealed class Instant(int line, string clock)
    {
        public int Line => line;

        public string Clock => clock;

        public DateOnly? Date { get; set; }

        public string[]? Position { get; set; }

        public string Altitude { get; set; } = "";

        public bool IsVoid { get; set; }
    }
}
