namespace Handover.Core.Orbits.Sgp4;

/// <summary>
/// Greenwich mean sidereal time (IAU 1982, with UT1 = UTC): the angle from TEME's x axis to the prime meridian.
/// </summary>
internal static class SiderealTime
{
    public const double RadiansPerMinute = 4.37526908801129966e-3;

    private const double DayS = 86_400;

    public static double RadiansAt(double time) => RadiansAt<Lanes>(time).First;

    // θ = 67310.54841 s + (876600 h + 8640184.812866 s) T + 0.093104 s T² − 6.2e-6 s T³,
    // with T in centuries from noon on 2000-01-01
    public static T RadiansAt<T>(T time)
        where T : struct, ILanes<T>
    {
        var sinceNoonS = time - DayS / 2;
        var centuries = sinceNoonS * (1 / (36_525 * DayS));
        var partOfDayS = sinceNoonS - DayS * T.Floor(sinceNoonS * (1 / DayS));
        var gainS = centuries * (8_640_184.812866 + centuries * (0.093104 - 6.2e-6 * centuries));
        return (67_310.54841 + partOfDayS + gainS) * (Math.Tau / DayS);
    }
}
