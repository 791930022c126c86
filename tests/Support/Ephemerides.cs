using System.Text;

namespace Handover.Tests.Support;

/// <summary>
/// Made-up ephemerides of a circular orbit that is straight above 0° N, 0° E at noon. Its positions are known in closed
/// form.
/// </summary>
internal static class Ephemerides
{
    private const double RadiusKm = 7000;
    private const double InclinationRad = 0.9;
    private const double SpinRadPerS = 7.292115e-5;

    private static readonly double MotionRadPerS = Math.Sqrt(398_600.4418 / Math.Pow(RadiusKm, 3));

    public static DateTime Noon { get; } = new(2026, 3, 26, 12, 0, 0, DateTimeKind.Utc);

    /// <summary>Earth-fixed, so many seconds after noon.</summary>
    public static double[] PositionKm(double elapsedS)
    {
        var (sin, cos) = Math.SinCos(MotionRadPerS * elapsedS);
        var (spinSin, spinCos) = Math.SinCos(SpinRadPerS * elapsedS);
        var across = sin * Math.Cos(InclinationRad);
        return [RadiusKm * (cos * spinCos + across * spinSin), RadiusKm * (across * spinCos - cos * spinSin),
            RadiusKm * sin * Math.Sin(InclinationRad)];
    }

    public static double[] VelocityKmPerS(double elapsedS) =>
        [.. PositionKm(elapsedS + 0.01).Zip(PositionKm(elapsedS - 0.01), (after, before) => (after - before) / 0.02)];

    public static double[] Every(double stepS, double from, double until) =>
        [.. Enumerable.Range(0, (int)Math.Ceiling((until - from) / stepS)).Select(i => from + i * stepS), until];

    /// <param name="segments">The times of each one's states.</param>
    public static string Oem(string name, params double[][] segments) => Oem(name, "UTC", 0, segments);

    /// <param name="aheadS">Of the time system's clock, against UTC.</param>
    public static string Oem(string name, string timeSystem, double aheadS, params double[][] segments)
    {
        var text = new StringBuilder("CCSDS_OEM_VERS = 2.0\n");
        foreach (var times in segments)
        {
            text.Append("META_START\nOBJECT_NAME = ").Append(name).Append("\nCENTER_NAME = EARTH\nREF_FRAME = ITRF2014\n");
            text.Append("TIME_SYSTEM = ").Append(timeSystem).Append("\nMETA_STOP\n");
            foreach (var time in times)
            {
                var clock = Noon.AddTicks((long)Math.Round((time + aheadS) * 1e7));
                text.Append(FormattableString.Invariant($"{clock:yyyy-MM-dd'T'HH:mm:ss.ffffff} "));
                text.AppendJoin(' ', PositionKm(time).Concat(VelocityKmPerS(time))).Append('\n');
            }
        }

        return text.ToString();
    }

    /// <summary>Positions alone, in metres.</summary>
    public static string Stk(double[] times) =>
        "stk.v.11.0\nBEGIN Ephemeris\nScenarioEpoch 26 Mar 2026 12:00:00.000\nEphemerisTimePos\n"
        + string.Concat(times.Select(time =>
            string.Join(' ', PositionKm(time).Select(km => Math.Round(km * 1000, 3)).Prepend(time)) + "\n"))
        + "END Ephemeris\n";
}
