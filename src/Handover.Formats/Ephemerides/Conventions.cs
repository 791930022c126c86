using System.Globalization;
using System.Text.RegularExpressions;
using Handover.Core.Orbits.Tabulated;
using Handover.Formats.Elements;

namespace Handover.Formats.Ephemerides;

/// <summary>The frames, time systems and centres that ephemerides may name. Any other is refused by its name.</summary>
internal static partial class Conventions
{
    public static Frame FrameOf(int line, string name) => name.ToUpperInvariant() switch
    {
        "EME2000" or "J2000" or "MEME2000" or "GCRF" or "ICRF" or "INERTIAL" => Frame.J2000,
        "TEME" or "TEMEOFDATE" => Frame.Teme,
        "FIXED" or "ECEF" or "ECF" or "EFG" or "TDR" or "GTOD" or "PEF" or "WGS84" => Frame.EarthFixed,
        var other when Itrf().IsMatch(other) => Frame.EarthFixed,
        _ => throw Refusal(line, "frame", name, "EME2000 (J2000), GCRF, TEME or an Earth-fixed frame such as ITRF"),
    };

    public static TimeScale ScaleOf(int line, string name) => name.ToUpperInvariant() switch
    {
        "UTC" => TimeScale.Utc,
        "GPS" => TimeScale.Gps,
        "TAI" => TimeScale.Tai,
        "TT" or "TDT" => TimeScale.Tt,
        _ => throw Refusal(line, "time system", name, "UTC, GPS, TAI or TT"),
    };

    public static void CheckCentre(int line, string name)
    {
        if (!name.Equals("Earth", StringComparison.OrdinalIgnoreCase))
        {
            throw Refusal(line, "centre", name, "the Earth");
        }
    }

    public static UnreadableInputException Refusal(int line, string what, string name, string allowed) =>
        Segment.Error(line,
            $"the {what} is {(name.Length == 0 ? "not stated" : TextLine.Quote(name))}; it must be {allowed}");

    /// <summary>A CCSDS time, such as 2024-02-23T21:00:00.000 or 2024-054T21:00:00Z, in <see cref="AtomicTime"/>.</summary>
    public static double TimeOf(int line, string text, TimeScale scale)
    {
        var parts = CcsdsTime().Match(text).Groups;
        var time = !parts[0].Success ? null
            : parts["month"].Success
                ? At(scale, Part("year"), Part("month"), Part("day"), Part("hour"), Part("minute"), Part("second"))
            : OnDayOfYear(scale, Part("year"), Part("day"), Part("hour"), Part("minute"), Part("second"));
        return time ?? throw Segment.Error(
            line, $"{TextLine.Quote(text)} is not a time from 1957 to 2200 such as 2026-03-26T12:00:00.000");

        double Part(string name) => double.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture);
    }

    /// <summary>Null if there is no such date or time of day.</summary>
    public static double? At(
        TimeScale scale, double year, double month, double day, double hour, double minute, double second) =>
        year is >= 1957 and <= 2200 && month is >= 1 and <= 12 && day >= 1
            && day <= DateTime.DaysInMonth((int)year, (int)month)
        && hour is >= 0 and < 24 && minute is >= 0 and < 60 && second is >= 0 and < 61
            ? AtomicTime.Of(scale, new DateTime((int)year, (int)month, (int)day, (int)hour, (int)minute, 0), second)
            : null;

    public static double? OnDayOfYear(TimeScale scale, double year, double day, double hour, double minute, double second) =>
        year is >= 1957 and <= 2200 && new DateTime((int)year, 1, 1).AddDays(day - 1) is var date && date.Year == year
            ? At(scale, year, date.Month, date.Day, hour, minute, second)
            : null;

    [GeneratedRegex("^ITRF([-_ ]?[0-9]{2,4})?$")]
    private static partial Regex Itrf();

    [GeneratedRegex("^(?<year>[0-9]{4})-((?<month>[0-9]{2})-(?<day>[0-9]{2})|(?<day>[0-9]{3}))"
        + @"T(?<hour>[0-9]{2}):(?<minute>[0-9]{2}):(?<second>[0-9]{2}(\.[0-9]*)?)Z?$")]
    private static partial Regex CcsdsTime();
}
