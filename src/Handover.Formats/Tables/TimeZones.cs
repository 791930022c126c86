using System.Globalization;
using System.Text.RegularExpressions;

namespace Handover.Formats.Tables;

/// <summary>The zone of a clock, as a header or a column states it.</summary>
internal static partial class TimeZones
{
    public const string Utc = "UTC";

    /// <summary>The offset of a name that has one meaning. CET and EST have not: people write them in summer too.</summary>
    public static string? OffsetOfAbbreviation(string name) => name.ToUpperInvariant() switch
    {
        "HST" => "-10:00",
        "AKDT" => "-08:00",
        "PDT" => "-07:00",
        "MDT" => "-06:00",
        "EDT" => "-04:00",
        "CEST" or "SAST" => "+02:00",
        "EEST" or "MSK" => "+03:00",
        "HKT" or "SGT" or "AWST" => "+08:00",
        "JST" or "KST" => "+09:00",
        "AEDT" => "+11:00",
        "NZDT" => "+13:00",
        _ => null,
    };

    /// <summary>The zone that a header names, such as UTC, UTC+9, CET or local; empty if it names none.</summary>
    public static string NamedIn(string header, out string rest)
    {
        var spaced = header.Length > 200 ? "" : WordStart().Replace(header, " ");
        var match = InHeader().Match(spaced);
        rest = match.Success ? spaced.Remove(match.Index, match.Length) : header;
        var beside = match.Success ? InHeader().Match(rest) : match;
        if (beside.Success && match.Value.Equals("local", StringComparison.OrdinalIgnoreCase))
        {
            rest = rest.Remove(beside.Index, beside.Length);
            match = beside;
        }

        return match.Groups["utc"].Success ? Utc : match.Value;
    }

    /// <summary>An offset such as +09:00, UTC-5, 5.5 or JST.</summary>
    /// <param name="unitS">The length of a bare number's unit.</param>
    public static TimeSpan? Offset(string zone, double unitS = 3600)
    {
        var match = InFigures().Match(OffsetOfAbbreviation(zone) ?? zone.Replace('−', '-'));
        if (!match.Success || zone.Length == 0)
        {
            return null;
        }

        var isBare = unitS != 3600 && !zone.Contains(':');
        var seconds = isBare ? Number("number") * unitS : Number("hours") * 3600 + Number("minutes") * 60;
        var fits = seconds <= 14 * 3600 && seconds % 900 == 0
            && (isBare || match.Groups["hours"].Success || Number("number") == 0);
        return fits ? TimeSpan.FromSeconds(match.Groups["sign"].Value == "-" ? -seconds : seconds) : null;

        double Number(string group) =>
            double.Parse($"0{match.Groups[group].Value.Replace(',', '.').Replace(":", "")}", CultureInfo.InvariantCulture);
    }

    /// <summary>A zone such as Europe/Paris, if this machine knows it.</summary>
    public static TimeZoneInfo? Region(string zone) =>
        RegionName().IsMatch(zone) && TimeZoneInfo.TryFindSystemTimeZoneById(zone, out var region) ? region : null;

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})|(?<=UTC|GMT)(?=\p{Lu}\p{Ll})")]
    private static partial Regex WordStart();

    [GeneratedRegex(
        @"(?<![a-z])((utc|gmt) ?[-+−][0-9]{1,2}([:.]?[0-9]{1,2})?|(?<utc>utcg?|gmt|zulu|z)|local|lcl|lclg|lt|gpst|tai"
        + @"|[cew]es?t|[ecmp][sd]?t|(ak|ae|aw|nz)[sd]t|[jkibh]st|sast|msk|hkt|sgt"
        + @"|(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/[a-z_]+)(?![a-z])"
        + @"|^(?<utc>utc)(?=time|date)|^local(?=time|date)|(?<=time|date|stamp)((?<utc>utc)|local)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex InHeader();

    [GeneratedRegex(@"^(UTC|GMT|Z|Etc/UTC)? ?(?<sign>[-+])?(?<number>(?<hours>[0-9]{1,2}([.,][0-9]{1,2})?)"
        + @"|(?<hours>[0-9]{1,2}):?(?<minutes>[0-5][0-9])(:00)?|[0-9]{3,5})?$", RegexOptions.IgnoreCase)]
    private static partial Regex InFigures();

    [GeneratedRegex(
        "^(Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)(/[A-Za-z_-]{1,30}){1,2}$")]
    private static partial Regex RegionName();
}
