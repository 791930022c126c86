using System.Text.RegularExpressions;
using Handover.Formats.Tables.Meaning;

namespace Handover.Formats.Tables;

/// <summary>Reads a latitude or a longitude from the cells that make it up.</summary>
internal static partial class Coordinates
{
    /// <summary>Degrees north or east; null if the text is no coordinate.</summary>
    public static double? Read(Record record, Column column, string text)
    {
        var sign = 0;
        if ((NumberReader.ParsePlain(text) ?? ParseSexagesimal(text, column.Field, out sign)) is not { } value)
        {
            return null;
        }

        var isNegative = double.IsNegative(value);
        var degrees = Math.Abs(value) * column.Factor + Part(column.MinutesIndex) / 60 + Part(column.SecondsIndex) / 3600;
        if (column.IsPacked)
        {
            degrees = Math.Floor(degrees / 100) + degrees % 100 / 60;
        }

        if (column.HemisphereIndex is { } index)
        {
            var letter = record[index].Trim();
            var stated = SignOf(letter, column.Field)
                ?? (letter.Length == 0 && (degrees == 0 || sign != 0) ? sign : throw record.Error(
                $"the hemisphere of {column.Header} is {Record.Quote(letter)}; it must be "
                    + $"{string.Join(" or ", Letters(column.Field).ToArray())}"));
            sign = (stated > 0 && isNegative && degrees > 0) || stated * sign < 0
                ? throw record.Error(
                    $"{column.Header} is {Record.Quote(text)} but its hemisphere is {letter}, so it may lie on either side")
                : stated;
        }

        // A longitude that is counted westwards may go all the way round.
        var signed = (sign != 0 ? sign < 0 : isNegative != column.IsReversed) ? 0 - degrees : degrees;
        return column.IsReversed && column.Field == Field.Longitude && signed is < -180 and >= -360 ? signed + 360 : signed;

        double Part(int? index) =>
            index is null || record.Value(index.Value).TrimEnd('\'', '"', '′', '″') is not { Length: > 0 } part
            ? 0
            : NumberReader.ParsePlain(part) is >= 0 and <= 60 and var number
                ? number
                : throw record.Error(
                    $"the minutes or seconds of {column.Header} are {Record.Quote(part)}; they must be from 0 to 60");
    }

    /// <summary>The signed value of one cell.</summary>
    public static double? Parse(string text, Field field)
    {
        text = text.Replace('−', '-');
        return NumberReader.ParsePlain(text) ?? (ParseSexagesimal(text, field, out var sign) * (sign < 0 ? -1 : 1));
    }

    /// <summary>1 for north or east, −1 for south or west, from a letter, a word, a quadrant such as SW, or a sign.</summary>
    public static int? SignOf(string hemisphere, Field field)
    {
        var letters = Letters(field);
        return hemisphere.ToUpperInvariant().TrimEnd('.') switch
        {
            "+" or "1" or "+1" => 1,
            "-" or "-1" => -1,
            ("N" or "S" or "E" or "W" or "NORTH" or "SOUTH" or "EAST" or "WEST" or "NORTHERN" or "SOUTHERN" or "EASTERN"
                or "WESTERN")
                and var word => word[0] == letters[0] ? 1 : word[0] == letters[1] ? -1 : null,
            ['N' or 'S', 'E' or 'W'] quadrant => quadrant.Contains(letters[0]) ? 1 : -1,
            _ => null,
        };
    }

    /// <summary>
    /// The two or three values of a cell such as "40.1, -31.4" or "POINT (6.1 49.6)"; empty if it is not like that.
    /// </summary>
    public static string[] Split(string text)
    {
        var inner = text.Length > 200 ? "" : Wrapping().Replace(text, "").Trim();
        if (LetteredPair().Match(inner) is { Success: true } lettered)
        {
            return [lettered.Groups["first"].Value.Trim(), lettered.Groups["second"].Value.Trim()];
        }

        // A comma alone may be a decimal mark, so it is tried last, and only between numbers that have a point.
        foreach (var separator in (string[])[";", "/", ", ", " ", ","])
        {
            var parts = inner.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            if (parts.Length is 2 or 3
                && parts.All(part => NumberReader.ParsePlain(part.Replace('−', '-').TrimEnd('°')) is not null))
            {
                return parts;
            }
        }

        return [];
    }

    private static string Letters(Field field) => field == Field.Latitude ? "NS" : "EW";

    /// <param name="sign">That of the hemisphere's letter; 0 if there is none, and then the result has its own.</param>
    private static double? ParseSexagesimal(string text, Field field, out int sign)
    {
        sign = 0;
        var match = Sexagesimal().Match(text.Length > 60 ? "" : text);
        var parts = match.Groups["part"].Captures.Select(part => NumberReader.ParsePlain(part.Value) ?? double.NaN).ToList();
        var marks = match.Groups["sign"].Captures.Select(mark => mark.Value).ToList();
        if (!match.Success || marks.Count > 1 || marks.Exists(mark => SignOf(mark, field) is null)
            || !parts.SkipLast(1).All(double.IsInteger) || parts.Skip(1).Any(part => part > 60)
            || !parts.All(double.IsFinite))
        {
            return null;
        }

        sign = marks is [not ("+" or "-") and var letter] ? SignOf(letter, field)!.Value : 0;
        var degrees = parts.Select((part, place) => part / Math.Pow(60, place)).Sum();
        return marks is ["-"] ? -degrees : degrees;
    }

    // 49.6°N, S 33 52.1, 44-12-37.5N and 49°36'41.8"N. A small "s" straight after a figure could be seconds or
    // south, so it is not read.
    [GeneratedRegex("""^(?<sign>[-+NSEW])?\s*(?<part>[0-9]+([.,][0-9]+)?)(([°º˚'′’:\s]+|-(?=.*[NSEW]$))(?<part>[0-9]+([.,][0-9]+)?)){0,2}"""
        + """[°º˚'′’"″”\s]*(?<sign>[NSEWnew]|(?<![0-9])s|(?i:north|south|east|west))?$""")]
    private static partial Regex Sexagesimal();

    [GeneratedRegex(@"^(SRID=4326;)?POINT ?Z?|^geo:|[()\[\]]", RegexOptions.IgnoreCase)]
    private static partial Regex Wrapping();

    [GeneratedRegex(@"^((?<first>[0-9][^NSEW]*[NSEW])[\s,;/]*(?<second>[0-9][^NSEW]*[NSEW])"
        + @"|(?<first>[NSEW][^NSEW]*?)[\s,;/]+(?<second>[NSEW][^NSEW]*))$")]
    private static partial Regex LetteredPair();
}
