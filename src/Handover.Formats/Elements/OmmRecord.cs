using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;
using Handover.Core.Orbits.Sgp4;

namespace Handover.Formats.Elements;

/// <summary>Gathers the keywords of one Orbit Mean-Elements Message (CCSDS 502.0-B) at a time, whatever syntax they come in.</summary>
internal sealed partial class OmmRecord(ReadingLog log)
{
    private const int MaxKeywordLength = 40;
    private const int MaxValueLength = 200;

    private static readonly FrozenDictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> Keywords = new[]
    {
        "OBJECT_NAME", "NORAD_CAT_ID", "CENTER_NAME", "REF_FRAME", "TIME_SYSTEM", "MEAN_ELEMENT_THEORY", "EPHEMERIS_TYPE",
        "EPOCH", "MEAN_MOTION", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER", "MEAN_ANOMALY", "BSTAR",
    }.ToFrozenDictionary(keyword => keyword.Replace("_", "", StringComparison.Ordinal), StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly Dictionary<string, string> values = [];
    private int line;
    private string? fault;

    public bool IsEmpty => values.Count == 0;

    private string this[string keyword] => values.GetValueOrDefault(keyword, "");

    /// <summary>The keyword that a name spells in any case and with any separators, or null if it is none that matters here.</summary>
    public static string? KeywordOf(ReadOnlySpan<char> name)
    {
        if (name.Length > MaxKeywordLength)
        {
            return null;
        }

        Span<char> letters = stackalloc char[MaxKeywordLength];
        var count = 0;
        foreach (var character in name)
        {
            if (char.IsLetterOrDigit(character))
            {
                letters[count++] = character;
            }
        }

        return Keywords.TryGetValue(letters[..count], out var keyword) ? keyword : null;
    }

    public bool Has(string keyword) => values.ContainsKey(keyword);

    public void Set(int lineNumber, string keyword, ReadOnlySpan<char> value)
    {
        line = IsEmpty ? lineNumber : line;
        value = value.Trim();
        if (value.Length > MaxValueLength && keyword != "OBJECT_NAME")
        {
            fault ??= $"{keyword} is {value.Length} characters long";
        }

        var text = TextLine.Shorten(value, MaxValueLength);
        if (!values.TryAdd(keyword, text) && values[keyword] != text)
        {
            fault ??= $"{keyword} is given twice, as {TextLine.Quote(values[keyword])} and {TextLine.Quote(text)}";
        }
    }

    /// <summary>Enters the record, if there is one, and begins the next.</summary>
    /// <param name="doubt">A reason to think that it may be damaged.</param>
    public void End(string? doubt = null)
    {
        if (IsEmpty)
        {
            return;
        }

        // A column of whole numbers that has a gap comes back from pandas as 25544.0.
        var id = ElementValues.IdOf(this["NORAD_CAT_ID"] is [.. var whole, '.', '0'] ? whole : this["NORAD_CAT_ID"]);
        doubt ??= this["BSTAR"].Length == 0 ? "it has no BSTAR, so it will feel no drag" : null;
        if (log.TryAdd(line, id, this["OBJECT_NAME"], () => ToElements(id)) && doubt is not null)
        {
            log.Doubt(line, id, $"satellite {id} was loaded, but {doubt}");
        }

        values.Clear();
        fault = null;
    }

    private MeanElements ToElements(string id)
    {
        if (fault is not null || id.Length == 0)
        {
            throw new UnreadableInputException(
                fault ?? $"NORAD_CAT_ID is {TextLine.Quote(Required("NORAD_CAT_ID"))}, which is not a catalogue number of up to nine digits");
        }

        Expect("MEAN_ELEMENT_THEORY", "SGP4", "SGP/SGP4", "SDP4", "SGP4/SDP4", "TLE");
        Expect("CENTER_NAME", "EARTH");
        Expect("REF_FRAME", "TEME", "TEME OF DATE");
        Expect("TIME_SYSTEM", "UTC");
        ElementValues.CheckEphemerisType(this["EPHEMERIS_TYPE"]);
        return ElementValues.Checked(
            EpochOf(Required("EPOCH")),
            Number("MEAN_MOTION", "rev/day"),
            Number("ECCENTRICITY", "n/a"),
            Number("INCLINATION", "deg"),
            Number("RA_OF_ASC_NODE", "deg"),
            Number("ARG_OF_PERICENTER", "deg"),
            Number("MEAN_ANOMALY", "deg"),
            this["BSTAR"].Length == 0 ? 0 : Number("BSTAR", "1/ER"));
    }

    private string Required(string keyword) => this[keyword] is { Length: > 0 } text ? text : throw new UnreadableInputException($"it has no {keyword}");

    private void Expect(string keyword, params string[] allowed)
    {
        if (this[keyword] is { Length: > 0 } text && !allowed.Contains(text, StringComparer.OrdinalIgnoreCase))
        {
            throw new UnreadableInputException($"{keyword} is {TextLine.Quote(text)}; it must be {allowed[0]}");
        }
    }

    // A value may state its unit in brackets, but the standard allows only one.
    private double Number(string keyword, string unit) => Required(keyword).Split('[', 2) switch
    {
        [_, var stated] when !stated.TrimEnd(']').Trim().Equals(unit, StringComparison.OrdinalIgnoreCase) =>
            throw new UnreadableInputException($"{keyword} is {TextLine.Quote(this[keyword])}; its unit must be {unit}"),
        var parts => ElementValues.Number(keyword, parts[0]),
    };

    // An epoch without seconds is refused: a spreadsheet has dropped them, and a satellite goes 450 km in a minute.
    private static DateTime EpochOf(string text)
    {
        if (Timestamp().Match(text) is { Success: true, Groups: var parts } && DayOf(parts) is { } day
            && DateTimeOffset.TryParse($"{day:yyyy-MM-dd}T{parts["minute"].Value.PadLeft(5, '0')}{parts["offset"]}",
                CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var minute))
        {
            return minute.UtcDateTime.AddTicks((long)Math.Round(ElementValues.Number("EPOCH", parts["second"].Value) * TimeSpan.TicksPerSecond));
        }

        throw new UnreadableInputException($"EPOCH is {TextLine.Quote(text)}; it must be a time from 1900 to 2199 like 2026-03-26T09:59:45.026304 "
            + "(a spreadsheet rounds times, so use the file as it was downloaded)");
    }

    private static DateOnly? DayOf(GroupCollection parts)
    {
        var year = int.Parse(parts["year"].ValueSpan, CultureInfo.InvariantCulture);
        if (parts["ordinal"].Success)
        {
            var day = new DateOnly(year, 1, 1).AddDays(int.Parse(parts["ordinal"].ValueSpan, CultureInfo.InvariantCulture) - 1);
            return day.Year == year ? day : null;
        }

        return DateOnly.TryParseExact($"{year}-{parts["month"]}-{parts["day"]}", "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : null;
    }

    [GeneratedRegex(
        @"^(?<year>(?:19|20|21)\d\d)[-/](?:(?<month>\d\d?)[-/](?<day>\d\d?)|(?<ordinal>\d{3}))[Tt ](?<minute>\d\d?:\d\d):"
        + @"(?<second>(?:[0-5]\d|60)(?:[.,]\d+)?) ?(?:[Zz]|UTC|(?<offset>[+-]\d\d(?::?\d\d)?))?$",
        RegexOptions.ECMAScript)]
    private static partial Regex Timestamp();
}
