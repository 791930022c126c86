using System.Runtime.CompilerServices;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>When an orbit has failed. Each lane of a result holds the number of an <see cref="OrbitFault"/>.</summary>
internal static class Faults
{
    /// <summary>Drag may push a circular orbit's eccentricity this far under zero.</summary>
    public const double LeastEccentricity = -0.001;

    private const double None = (double)OrbitFault.None;
    private const double Decayed = (double)OrbitFault.Decayed;
    private const double OutOfRange = (double)OrbitFault.ElementsOutOfRange;
    private const double Absurd = (double)OrbitFault.Absurd;

    // The periodic terms move a satellite by less than this from its mean ellipse. Ending its life here, and not
    // when it first touches the ground, keeps it from rising again on the far side of the orbit.
    private const double LowestPerigeeRadius = 1 + 20 / Wgs72.RadiusKm;

    // Drag run backwards, or a negative B*, inflates an orbit without limit.
    private const double GreatestGrowth = 1.5;

    /// <summary>The faults that the published theory reports, or else <paramref name="otherwise"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T OfTheory<T>(T isInRange, T radius, T xKm, T otherwise)
        where T : struct, ILanes<T>
    {
        var isFinite = T.Abs(xKm) < double.PositiveInfinity;
        return T.Select(isInRange & isFinite, T.Select(radius < 1, Decayed, otherwise), OutOfRange);
    }

    /// <summary>Those of a satellite that drag has already brought down, which the theory does not notice.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T OfLifetime<T>(in MeanOrbit epoch, in Drag drag, in MeanOrbits<T> orbit, T minutes, bool isNearEarth)
        where T : struct, ILanes<T>
    {
        // The theory squares the shrinkage, so past zero a fallen satellite climbs back through every altitude.
        var isAbsurd = drag.Shrinkage(minutes) < 0 | orbit.SemiMajorAxis > GreatestGrowth * epoch.SemiMajorAxis;
        var hasDecayed = orbit.SemiMajorAxis * (1 - orbit.Eccentricity) < LowestPerigeeRadius;

        // An eccentricity that leaves the range on one part of each revolution would make the satellite blink.
        var lowestEccentricity = epoch.Eccentricity - drag.GreatestEccentricityLoss(minutes);
        var blinks = isNearEarth ? lowestEccentricity < LeastEccentricity : default;
        return T.Select(isAbsurd, Absurd, T.Select(hasDecayed, Decayed, T.Select(blinks, OutOfRange, None)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy<T>(in T codes, Span<OrbitFault> faults)
        where T : struct, ILanes<T>
    {
        var numbers = ILanes<T>.AsSpan(in codes);
        for (var lane = 0; lane < numbers.Length; lane++)
        {
            faults[lane] = (OrbitFault)double.ConvertToIntegerNative<int>(numbers[lane]);
        }
    }
}
