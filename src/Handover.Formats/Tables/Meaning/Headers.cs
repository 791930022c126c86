using System.Text.RegularExpressions;

namespace Handover.Formats.Tables.Meaning;

/// <summary>What a header says by itself: a field, its unit, and the direction or the clock that it counts in.</summary>
internal static partial class Headers
{
    private const int LooseRank = 1000;

    // Words that may stand beside a field's name, and that leave it that field.
    private static readonly string[] BesideCoordinate =
    [
        "n", "s", "e", "w", "north", "south", "east", "west", "northward", "southward", "eastward", "westward", "westwards",
        "positive", "pos", "negative", "neg", "is", "of", "greenwich", "wgs", "84", "nad", "83", "geodetic", "signed",
        "ns", "ew", "per",
    ];

    private static readonly string[] BesideAltitude =
        ["msl", "amsl", "asl", "above", "mean", "sea", "level", "ellipsoid", "wgs", "84"];

    /// <summary>Every reading of every cell as a header.</summary>
    public static IEnumerable<Column> Recognise(string[] cells) =>
        cells.Index().SelectMany(cell => Recognise(cell.Index, cell.Item));

    /// <summary>
    /// The fields that a header row gives, counting a time that is spread over columns for year, month and so on.
    /// </summary>
    public static IEnumerable<Field> FieldsOf(string[] cells) =>
        Recognise(cells).Select(column => column.Field).Concat(TimeColumns.CalendarParts(cells) is null ? [] : [Field.Time]);

    /// <summary>Lower-case letters and figures alone.</summary>
    public static string Plain(string header) => string.Concat(Words(header));

    /// <summary>A warning if the header resembles one of the fields, although it is none.</summary>
    public static string? Doubt(string header, IEnumerable<Field> fields)
    {
        var words = Words(header);
        var runs = Enumerable.Range(0, words.Length)
            .SelectMany(start =>
                Enumerable.Range(1, Math.Min(4, words.Length - start)).Select(n => string.Concat(words[start..(start + n)])))
            .ToList();
        var resembled = fields
            .Where(field => field.Quantity is not null || field == Field.Horizon || field == Field.Time)
            .Where(field => runs.Any(run =>
                (run.Length > 2 && field.Stems.Contains(run) && run is not ("east" or "north"))
                || (run.Length > 4 && Spelling.Nearest(run, field.Stems.Where(stem => stem.Length > 5)) is not null
                    && run != "weight"))
                || (field.Quantity is Quantity.MinElevationDeg && words is ["elevation" or "elev", ..])
                || (field.Quantity is Quantity.AltitudeM && words is ["feet" or "ft" or "fl"] or ["flight", "level"])
                || (field.Quantity is Quantity.RainRateMmPerH && words is ["rain" or "rainfall", ..]))
            .Select(field => field.Name)
            .ToList();
        return resembled.Count == 0
            ? null
            : $"the column {Record.Quote(header)} was ignored; if it is {string.Join(" or ", resembled)}, give it that "
                + "name and unit";
    }

    private static List<Column> Recognise(int index, string header)
    {
        if (!header.Any(char.IsLetter))
        {
            return [];
        }

        var words = Words(header);
        var joined = string.Concat(words);
        var zone = TimeZones.NamedIn(header, out var withoutZone);
        var timeWords = Words(withoutZone) is [_, ..] rest ? rest : words;
        var readings = Field.All.Select(field => Read(field, loosely: false)).OfType<Column>().ToList();

        // Exports prefix the columns that a table cannot do without: ais_pos_timestamp, location-lat, decimalLatitude.
        Field[] essential = [Field.Time, Field.Latitude, Field.Longitude];
        return readings.Count > 0 ? readings : [.. essential.Select(field => Read(field, loosely: true)).OfType<Column>()];

        Column? Read(Field field, bool loosely)
        {
            if (field == Field.Time || field == Field.Date)
            {
                return Match(field, timeWords, loosely) is { } time ? time with { Zone = zone } : null;
            }

            var beside = field.IsCoordinate ? BesideCoordinate : field == Field.Altitude ? BesideAltitude : null;
            var column = loosely ? Match(field, words, loosely) : MatchWhole(field, index, header, joined);
            column ??= beside is null ? null : Match(field, Array.FindAll(words, word => !beside.Contains(word)), loosely);
            return column is not null && field.IsCoordinate ? WithDirection(column, words) : column;
        }

        Column? Match(Field field, string[] parts, bool loosely)
        {
            if (!loosely)
            {
                return MatchWhole(field, index, header, string.Concat(parts));
            }

            var endings = Enumerable.Range(1, parts.Length is > 1 and <= 4 ? parts.Length - 1 : 0)
                .Where(start => parts[start].Length > 1);
            var column = endings.Select(start => MatchWhole(field, index, header, string.Concat(parts[start..])))
                .FirstOrDefault(c => c is not null);
            return column is null || (field.IsCoordinate && parts.Contains("local"))
                ? null
                : column with { Rank = LooseRank + column.Rank, IsLoose = true };
        }
    }

    private static Column? MatchWhole(Field field, int index, string header, string joined)
    {
        for (var rank = 0; rank < field.Stems.Length; rank++)
        {
            var stem = field.Stems[rank];
            if (!joined.StartsWith(stem, StringComparison.Ordinal))
            {
                continue;
            }

            var unit = joined[stem.Length..];
            if (unit.Length == 0 && !Field.NeedsUnit(stem))
            {
                return new(field, index, header, stem, 3 * rank + 2);
            }

            // Megabytes and megabits differ only in the case of a letter.
            if (stem.Length > 1 && field.Units.TryGetValue(unit, out var factor)
                && !header.Contains("Bps", StringComparison.Ordinal))
            {
                return new(field, index, header, stem, 3 * rank + (factor == 1 ? 0 : 1)) { Factor = factor, Unit = unit };
            }
        }

        return null;
    }

    // "West longitude", "lon (°W)", "lon (+W)" and "lon (east negative)" count westwards; "lon (+E, -W)" and
    // "lon (E/W)" do not.
    private static Column? WithDirection(Column column, string[] words)
    {
        var axis = column.Field == Field.Latitude ? "ns" : "ew";
        var letters = words.Where(word => Direction().IsMatch(word)).Select(word => word[0]).ToList();
        if (words is [.., "e", "6" or "7"])
        {
            letters.RemoveAt(letters.Count - 1);
        }

        // The x in "east x" is metres on a map, and a latitude has no west.
        if (letters.Count > 0 && (column.Stem.Length == 1 || letters.Exists(letter => !axis.Contains(letter))))
        {
            return null;
        }

        var sign = Sign().Match(column.Header);
        var isReversed = sign.Success && letters.Count > 0
            ? (letters[0] == axis[1]) == sign.Groups["plus"].Success
            : letters.Count > 0 && letters.TrueForAll(letter => letter == axis[1]);
        return isReversed ? column with { IsReversed = true, Rank = column.Rank + LooseRank / 2 } : column;
    }

    // Parts "wlon" and "longitudewest", and spells out the marks of minutes and seconds.
    private static string Spaced(string header) => RunTogether().Replace(header, " ")
        .Replace('′', '\'').Replace('″', '"').Replace("(')", " min").Replace("(\")", " sec").Replace("('')", " sec");

    [GeneratedRegex("(?<=^(w|west))(?=lon(g|gitude)?$)|(?<=^south)(?=lat)|(?<=^lon(g|gitude)?)(?=w(est)?$)|(?<=^lat(itude)?)(?=south$)", RegexOptions.IgnoreCase)]
    private static partial Regex RunTogether();

    [GeneratedRegex("^([nsew]|(north|south|east|west)(wards?)?)$")]
    private static partial Regex Direction();

    [GeneratedRegex(@"(?<plus>\+|positive|[ (_]pos\b)|negative|[ (_]neg\b|(?<=[(\[] ?)[-−]|[-−](?= ?[)\],/;])|[-−](?=.*\+)", RegexOptions.IgnoreCase)]
    private static partial Regex Sign();

    public static string[] Words(string header) =>
        header.Length > 200
            ? []
            : [.. Word().Matches(Spaced(header)).Select(match => match.Value.ToLowerInvariant() switch
            {
                "°" or "º" => "deg",
                "%" => "percent",
                "/" => header.Contains("date", StringComparison.OrdinalIgnoreCase) ? "" : "per",
                "²" => "2",
                "in" when match.NextMatch().Value.ToLowerInvariant() is not ("" or "/" or "per" or "service") => "",
                var word => word,
            }).Where(word => word.Length > 0)];

    [GeneratedRegex(@"[°º%/²]|\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}-[º]]+|[0-9]+")]
    private static partial Regex Word();
}
