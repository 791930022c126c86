using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Visibility;

/// <summary>
/// The next half hour of the satellites whose orbits are low and nearly circular, for as long as they have no fault or
/// jump. In a pass of such a satellite the elevation rises and falls just once. Their polynomials all cover the same
/// times, so one flat table reaches them. Between moves, any number of threads may ask.
/// </summary>
internal sealed class RegularOrbits(Constellation constellation, Ephemeris[] ephemerides)
{
    private const double MaxApogeeKm = Earth.RadiusKm + 2500;
    private const double MaxApsisRatio = 1.04;
    private const double SegmentS = 256;
    private const int SegmentCount = 8;

    private readonly int satelliteCount = constellation.Count;

    private readonly bool[] isLowAndRound =
        [.. constellation.Satellites.Select((one, i) => IsLowAndRound(one.Orbit) && ephemerides[i].SegmentS == SegmentS)];

    // By segment from the present one, and then by satellite. Each is there only if those before it are.
    private readonly OrbitSegment?[] segments = new OrbitSegment?[SegmentCount * constellation.Count];
    private long firstNumber;
    private double firstFraction;

    public void MoveTo(double time)
    {
        var number = (long)Math.Floor(time / SegmentS);
        if (number != firstNumber)
        {
            Array.Clear(segments);
        }

        firstNumber = number;
        firstFraction = time / SegmentS - number;
    }

    /// <summary>Whether a satellite's orbit is regular from now for this long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LastsFor(int satellite, double aheadS) => SegmentAt(satellite, aheadS, out _) is not null;

    /// <summary>
    /// A satellite's state some time from now, if its orbit is regular until then. The lanes are x, y and z.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPlace(int satellite, double aheadS, out Vector256<double> positionKm, out Vector256<double> velocityKmPerS)
    {
        if (SegmentAt(satellite, aheadS, out var fraction) is not { } segment)
        {
            positionKm = velocityKmPerS = default;
            return false;
        }

        segment.Evaluate(fraction, 1 / SegmentS, out positionKm, out velocityKmPerS);
        return true;
    }

    private static bool IsLowAndRound(IOrbit orbit) =>
        orbit.ApogeeRadiusKm < MaxApogeeKm && orbit.ApogeeRadiusKm < MaxApsisRatio * orbit.PerigeeRadiusKm;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OrbitSegment? SegmentAt(int satellite, double aheadS, out double fraction)
    {
        var scaled = firstFraction + aheadS * (1 / SegmentS);
        var index = double.ConvertToIntegerNative<int>(scaled);
        fraction = scaled - index;
        return aheadS >= 0 && scaled < SegmentCount
            ? segments[index * satelliteCount + satellite] ?? Fetch(satellite, index)
            : null;
    }

    // Threads that race here write equal segments.
    private OrbitSegment? Fetch(int satellite, int lastIndex)
    {
        OrbitSegment? segment = null;
        for (var index = 0; index <= lastIndex && isLowAndRound[satellite]; index++)
        {
            segment = segments[index * satelliteCount + satellite]
                ?? ephemerides[satellite].FaithfulSegment(firstNumber + index);
            if (segment is null)
            {
                break;
            }

            segments[index * satelliteCount + satellite] = segment;
        }

        return segment;
    }
}
