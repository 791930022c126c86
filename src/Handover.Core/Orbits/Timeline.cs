namespace Handover.Core.Orbits;

/// <summary>
/// The clock of all geometry. A <c>double time</c> is seconds since 2000-01-01T00:00:00Z, with no leap seconds;
/// in this century it resolves better than a microsecond.
/// </summary>
public static class Timeline
{
    public static DateTime Origin { get; } = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static double ToSeconds(DateTime utc)
    {
        var (whole, ticks) = Math.DivRem(utc.Ticks - Origin.Ticks, TimeSpan.TicksPerSecond);
        return whole + (double)ticks / TimeSpan.TicksPerSecond;
    }

    /// <summary>The nearest whole microsecond. Steps and changes are rounded so, and thus compare exactly.</summary>
    public static double Round(double time) => ToSeconds(ToUtc(time));

    /// <summary>For messages: ISO 8601 in UTC, to the millisecond, or finer where that is needed.</summary>
    public static string ToText(double time) =>
        FormattableString.Invariant($"{ToUtc(time):yyyy-MM-dd'T'HH:mm:ss.fff}{ToUtc(time).Microsecond:000;;#}Z");

    /// <summary>Rounded to the microsecond.</summary>
    public static DateTime ToUtc(double time)
    {
        var whole = Math.Floor(time);
        var microseconds = (long)whole * 1_000_000 + (long)Math.Round((time - whole) * 1e6);
        return Origin.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond);
    }
}
