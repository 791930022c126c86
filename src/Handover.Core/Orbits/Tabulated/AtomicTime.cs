namespace Handover.Core.Orbits.Tabulated;

internal enum TimeScale
{
    Utc,
    Gps,
    Tai,
    Tt,
}

/// <summary>
/// TAI, in seconds since its clock read 2000-01-01T00:00:00. Unlike the <see cref="Timeline"/>, it runs on through leap
/// seconds.
/// </summary>
internal static class AtomicTime
{
    private const double TaiMinusGpsS = 19;
    private const double TtMinusTaiS = 32.184;
    private const double TaiMinusUtcIn1972S = 10;

    // IERS Bulletin C: the year and month before whose first day a second was put in.
    private static readonly double[] Leaps = Array.ConvertAll(
        [
            197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107, 198207, 198307, 198507, 198801,
            199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601, 200901, 201207, 201507, 201701,
        ],
        (int month) => Timeline.ToSeconds(new DateTime(month / 100, month % 100, 1)));

    /// <param name="minute">What a clock of that scale reads, to the minute.</param>
    /// <param name="seconds">Since then; in a leap second, 60 or more.</param>
    public static double Of(TimeScale scale, DateTime minute, double seconds)
    {
        var reading = Timeline.ToSeconds(minute);
        return seconds + scale switch
        {
            TimeScale.Utc => FromTimeline(reading),
            TimeScale.Gps => reading + TaiMinusGpsS,
            TimeScale.Tt => reading - TtMinusTaiS,
            _ => reading,
        };
    }

    public static double FromTimeline(double time) => time + OffsetS(time);

    public static double ToTimeline(double atomic) => atomic - OffsetS(atomic - OffsetS(atomic));

    /// <summary>Julian centuries of TT since J2000.0.</summary>
    public static double Centuries(double atomic) => (atomic + TtMinusTaiS - 43_200) / (36_525 * 86_400.0);

    private static double OffsetS(double time)
    {
        var count = Leaps.Length;
        while (count > 0 && time < Leaps[count - 1])
        {
            count--;
        }

        return TaiMinusUtcIn1972S + count;
    }
}
