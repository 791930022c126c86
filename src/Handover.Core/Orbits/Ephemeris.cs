using System.Runtime.CompilerServices;
using Handover.Core.Geometry;
using Handover.Core.Orbits.Tabulated;

namespace Handover.Core.Orbits;

/// <summary>
/// An orbit made cheap to ask: propagated on a coarse grid as far as it is needed, and interpolated to within a metre.
/// Like the orbit, it answers by the time alone and serves any number of threads.
/// </summary>
public sealed class Ephemeris
{
    private const double MaxTurnPerSegmentRad = 0.45;

    private readonly IOrbit orbit;
    private readonly TabulatedOrbit? tabulated;
    private readonly double segmentsPerS;

    // Segment n lives at n modulo the length, so memory is fixed however long the run.
    // Threads that race to fit a segment get equal ones.
    private readonly OrbitSegment?[] recent;

    public Ephemeris(IOrbit orbit)
    {
        this.orbit = orbit;
        tabulated = orbit as TabulatedOrbit;

        // Drag and perturbations move an orbit off its elements, so the bounds allow a tenth either way.
        var lowestKm = Math.Max(Earth.PolarRadiusKm, 0.9 * orbit.PerigeeRadiusKm);
        var highestKm = Math.Max(lowestKm, 1.1 * orbit.ApogeeRadiusKm);
        var speedKmPerS = Math.Sqrt(Earth.MuKm3PerS2 * (2 / lowestKm - 2 / (lowestKm + highestKm)));
        speedKmPerS = Math.Max(speedKmPerS, 1.05 * tabulated?.MaxSpeedKmPerS ?? 0);
        var groundSpeedKmPerS = Earth.SpinRadPerS * highestKm;
        MaxTurnRadPerS = speedKmPerS / lowestKm + Earth.SpinRadPerS;

        // The radial speed is at most the eccentricity times the speed at perigee; perturbations add some 10 m/s.
        var eccentricity = (orbit.ApogeeRadiusKm - orbit.PerigeeRadiusKm) / (orbit.ApogeeRadiusKm + orbit.PerigeeRadiusKm);
        MaxClimbKmPerS = speedKmPerS * (0.005 + eccentricity);

        // Gravity, then the Coriolis and centrifugal terms of the Earth-fixed frame.
        MaxAccelerationKmPerS2 =
            Earth.MuKm3PerS2 / (lowestKm * lowestKm) + Earth.SpinRadPerS * (2 * speedKmPerS + groundSpeedKmPerS);

        // An ephemeris may cover only a part of its orbit, and may hold burns.
        if (tabulated is not null)
        {
            MaxClimbKmPerS += 1.2 * tabulated.MaxClimbKmPerS;
            MaxAccelerationKmPerS2 += tabulated.MaxThrustKmPerS2;
        }

        SegmentS = Math.ScaleB(1, Math.ILogB(MaxTurnPerSegmentRad / MaxTurnRadPerS));
        segmentsPerS = 1 / SegmentS;

        // Enough for a whole pass of a low satellite, and for some hours of a high one.
        recent = new OrbitSegment?[orbit.ApogeeRadiusKm < Earth.RadiusKm + 1500 ? 8 : 64];
    }

    /// <summary>The length of one polynomial: a time in which the satellite does nothing surprising.</summary>
    public double SegmentS { get; }

    /// <summary>A bound on how fast the point beneath the satellite moves, as an angle at the Earth's centre.</summary>
    public double MaxTurnRadPerS { get; }

    /// <summary>A bound on how fast the distance from the Earth's centre changes.</summary>
    public double MaxClimbKmPerS { get; }

    /// <summary>A bound on the acceleration in the Earth-fixed frame.</summary>
    public double MaxAccelerationKmPerS2 { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OrbitFault StateAt(double time, out OrbitState state)
    {
        var scaled = time * segmentsPerS;
        var start = Math.Floor(scaled);
        var number = double.ConvertToIntegerNative<long>(start);
        var segment = recent[number & (recent.Length - 1)];
        if (segment is null || segment.Number != number)
        {
            segment = Fit(number);
        }

        if (!segment.IsFaithful)
        {
            return Propagate(time, out state);
        }

        state = segment.At(scaled - start, segmentsPerS);
        return OrbitFault.None;
    }

    /// <summary>
    /// The first instant after this one at which a segment of a tabulated orbit begins or ends; otherwise infinity.
    /// There the orbit may start, stop or jump, so the bounds hold only up to it.
    /// </summary>
    internal double NextBreak(double time) => tabulated?.NextEdge(time) ?? double.PositiveInfinity;

    /// <summary>
    /// For how long a fault will last. Nothing says when a failed theory will work again, so that is asked once a second.
    /// </summary>
    internal double FaultLastsS(double time, OrbitFault fault) =>
        fault == OrbitFault.OutsideEphemeris ? NextBreak(time) - time : 1;
    /// <summary>One polynomial; null if the orbit has a fault or a jump in its time.</summary>
    internal OrbitSegment? FaithfulSegment(long number)
    {
        var known = recent[number & (recent.Length - 1)];
        var segment = known?.Number == number ? known : Fit(number);
        return segment.IsFaithful ? segment : null;
    }

    private OrbitSegment Fit(long number) => recent[number & (recent.Length - 1)] = new OrbitSegment(orbit, number, SegmentS);

    private OrbitFault Propagate(double time, out OrbitState state)
    {
        if (tabulated is not null)
        {
            return tabulated.StateAt(time, out state);
        }

        const double StepS = 1.0 / 64;
        var fault = orbit.Locate(time, out var positionKm);
        var velocityKmPerS = fault == OrbitFault.None && orbit.Locate(time - StepS, out var earlierKm) == OrbitFault.None
            ? (positionKm - earlierKm) / StepS
            : default;
        state = new(positionKm, velocityKmPerS);
        return fault;
    }
}
