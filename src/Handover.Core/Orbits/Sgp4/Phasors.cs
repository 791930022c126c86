using System.Runtime.CompilerServices;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>
/// A <see cref="Phasor"/> in each lane. Most of SGP4's corrections are tiny turns, which then need only a short series.
/// The runtime's vector sine will not do: one large angle changes how it computes every lane.
/// </summary>
internal readonly record struct Phasors<T>(T Sin, T Cos)
    where T : struct, ILanes<T>
{
    // Up to here, the first term that the short series leave out is under 3e-17.
    private const double SmallAngle = 1.0 / 32;

    // π/2 in two parts, of which the first is so short that its multiples are exact (Cody and Waite).
    private const double RightAngleHead = 105_414_357.0 / (1 << 26);
    private const double RightAngleTail = 9.920935796805404e-10;

    public Phasors<T> Doubled
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var twiceSin = Sin + Sin;
            return new(twiceSin * Cos, 1 - twiceSin * Sin);
        }
    }

    /// <summary>Good to 2e-15.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Phasors<T> Of(in T radians)
    {
        // x is a quarter of the angle from the nearest whole turn, so |x| ≤ π/4.
        var turns = T.Floor(T.MultiplyAdd(radians, 1 / Math.Tau, 0.5));
        var x = T.MultiplyAdd(turns, -RightAngleTail, T.MultiplyAdd(turns, -RightAngleHead, radians * 0.25));

        // Taylor's series, to x¹⁵ and x¹⁴.
        var x2 = x * x;
        var x8 = x2 * x2 * (x2 * x2);
        var sinHead = Cubic(x2, 1, -1.0 / 6, 1.0 / 120, -1.0 / 5040);
        var sinTail = Cubic(x2, 1.0 / 362_880, -1.0 / 39_916_800, 1.0 / 6_227_020_800, -1.0 / 1_307_674_368_000);
        var cosHead = Cubic(x2, 1, -1.0 / 2, 1.0 / 24, -1.0 / 720);
        var cosTail = Cubic(x2, 1.0 / 40_320, -1.0 / 3_628_800, 1.0 / 479_001_600, -1.0 / 87_178_291_200);
        var quarter = new Phasors<T>(x * T.MultiplyAdd(x8, sinTail, sinHead), T.MultiplyAdd(x8, cosTail, cosHead));
        return quarter.Doubled.Doubled;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasors<T> TurnedBy(T radians)
    {
        var x2 = radians * radians;
        var sin = radians * Cubic(x2, 1, -1.0 / 6, 1.0 / 120, -1.0 / 5040);
        var cos = Cubic(x2, 1, -1.0 / 2, 1.0 / 24, -1.0 / 720);
        var isLarge = x2 > SmallAngle * SmallAngle;
        if (T.Any(isLarge))
        {
            var large = Of(radians);
            sin = T.Select(isLarge, large.Sin, sin);
            cos = T.Select(isLarge, large.Cos, cos);
        }

        return new(T.MultiplyAdd(Sin, cos, Cos * sin), Cos * cos - Sin * sin);
    }

    // In two halves, which the processor works on at once (Estrin).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Cubic(T x, double c0, double c1, double c2, double c3) =>
        T.MultiplyAdd(x * x, T.MultiplyAdd(x, c3, c2), T.MultiplyAdd(x, c1, c0));
}
