using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Handover.Core.Geometry;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>
/// An element set's orbit by SGP4, or by SDP4 when the period is 225 minutes or more: Vallado, Crawford, Hujsak and
/// Kelso (2006), with WGS-72, in the improved mode. Elements that describe no orbit do not throw; they always fault.
/// </summary>
public sealed class Sgp4Orbit : IOrbit
{
    // What the theory takes for an eccentricity that drag has pushed to zero, or a little under.
    private const double BarelyEccentric = 1e-6;

    private readonly double epochTime;
    private readonly bool isOrbit;
    private readonly MeanOrbit atEpoch;
    private readonly InclinationTerms tiltAtEpoch;
    private readonly ZonalDrift drift;
    private readonly Drag drag;
    private readonly DeepSpace? deepSpace;

    public Sgp4Orbit(MeanElements elements)
    {
        Elements = elements;
        epochTime = Timeline.ToSeconds(elements.Epoch);
        atEpoch = MeanOrbit.AtEpoch(elements);
        isOrbit = elements is { MeanMotionRevPerDay: > 0, Eccentricity: >= 0 and < 1 }
            && double.IsNormal(atEpoch.MeanMotion);
        if (!isOrbit)
        {
            // Callers size their searches by the period and the radii, so those stay finite.
            atEpoch = new MeanOrbit { SemiMajorAxis = 1 };
        }

        var periodMinutes = Math.Tau / atEpoch.MeanMotion;
        var isDeepSpace = periodMinutes >= DeepSpace.ShortestPeriodMinutes;
        PeriodS = periodMinutes * 60;
        tiltAtEpoch = new InclinationTerms(atEpoch.Inclination);
        drift = new ZonalDrift(atEpoch);
        drag = new Drag(atEpoch, drift, elements.BStarPerEarthRadius, isDeepSpace);
        deepSpace = isDeepSpace ? new DeepSpace(atEpoch, drift, epochTime) : null;
    }

    public MeanElements Elements { get; }

    public DateTime Epoch => Elements.Epoch;

    public double PeriodS { get; }

    public double PerigeeRadiusKm => atEpoch.PerigeeRadius * Wgs72.RadiusKm;

    public double ApogeeRadiusKm => atEpoch.SemiMajorAxis * (1 + atEpoch.Eccentricity) * Wgs72.RadiusKm;

    /// <summary>
    /// The Earth-fixed position. Beyond the theory's own faults, it refuses a satellite that drag has brought down.
    /// </summary>
    public OrbitFault Locate(double time, out Vec3 positionKm)
    {
        var faults = Locate<Lanes>(time, out var km);
        return FirstLane(faults, km, out positionKm);
    }

    /// <summary>The state in the TEME frame, with only the faults that the published theory reports.</summary>
    public OrbitFault Propagate(double minutesSinceEpoch, out Vec3 positionKm, out Vec3 velocityKmPerS)
    {
        var faults = Propagate<Lanes>(minutesSinceEpoch, out var km, out var kmPerS);
        FirstLane(faults, kmPerS, out velocityKmPerS);
        return FirstLane(faults, km, out positionKm);
    }

    void IOrbit.Locate(ReadOnlySpan<double> times, Span<Vec3> positionsKm, Span<OrbitFault> faults)
    {
        var done = 0;
        if (deepSpace is null)
        {
            done = Vector512.IsHardwareAccelerated
                ? LocateWholeVectors<Lanes512>(times, positionsKm, faults)
                : LocateWholeVectors<Lanes>(times, positionsKm, faults);
        }

        for (var i = done; i < times.Length; i++)
        {
            faults[i] = Locate(times[i], out positionsKm[i]);
        }
    }

    /// <summary>For an orbit near the Earth.</summary>
    /// <returns>How many of the times it has done.</returns>
    internal int LocateWholeVectors<T>(ReadOnlySpan<double> times, Span<Vec3> positionsKm, Span<OrbitFault> faults)
        where T : struct, ILanes<T>
    {
        var done = 0;
        for (; done + T.Count <= times.Length; done += T.Count)
        {
            var codes = Locate(T.Load(times[done..]), out var km);
            km.CopyTo(positionsKm[done..]);
            Faults.Copy(codes, faults[done..]);
        }

        return done;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    internal T Propagate<T>(T minutes, out Vec3s<T> positionKm, out Vec3s<T> velocityKmPerS)
        where T : struct, ILanes<T>
    {
        var isInRange = Advance(minutes, out var orbit, out var tilt);
        var node = Phasors<T>.Of(orbit.Node);
        var ellipse = Ellipse<T>.Of(orbit, tilt);
        var place = new OsculatingPlace<T>(ellipse, tilt, node);
        positionKm = place.PositionKm();
        velocityKmPerS = place.VelocityKmPerS(ellipse, tilt);
        return Faults.OfTheory(isInRange & ellipse.IsClosed, place.Radius, positionKm.X, (double)OrbitFault.None);
    }

    // Elements that are out of range give numbers that may not be finite, so those are not handed on.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static OrbitFault FirstLane(Lanes faults, in Vec3s<Lanes> vectors, out Vec3 vector)
    {
        var fault = (OrbitFault)faults.First;
        vector = fault == OrbitFault.ElementsOutOfRange ? default : vectors.First;
        return fault;
    }

    // The runtime stops inlining after some 250 operations on lanes in one method, and what is left runs ten times
    // slower. So the stages are grouped in methods that stay under that, and these are never inlined themselves.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T Locate<T>(T time, out Vec3s<T> positionKm)
        where T : struct, ILanes<T>
    {
        var minutes = (time - epochTime) * (1.0 / 60);
        var isInRange = Advance(minutes, out var orbit, out var tilt);

        // The Earth-fixed frame is TEME turned about the pole, which only moves the node.
        var node = Phasors<T>.Of(orbit.Node - SiderealTime.RadiansAt(time));
        var lifetimeFaults = Faults.OfLifetime(atEpoch, drag, orbit, minutes, isNearEarth: deepSpace is null);
        var ellipse = Ellipse<T>.Of(orbit, tilt);
        var place = new OsculatingPlace<T>(ellipse, tilt, node);
        positionKm = place.PositionKm();
        return Faults.OfTheory(isInRange & ellipse.IsClosed, place.Radius, positionKm.X, lifetimeFaults);
    }

    /// <summary>The mean elements at each lane's time. In deep space, all lanes must have the same.</summary>
    /// <returns>A mask of the lanes whose elements are within the theory's range.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T Advance<T>(T minutes, out MeanOrbits<T> orbit, out InclinationTerms tilt)
        where T : struct, ILanes<T>
    {
        orbit = new(atEpoch);
        tilt = tiltAtEpoch;
        drift.Apply(ref orbit, minutes);
        orbit.Node += drag.NodeLead(minutes);
        if (!isOrbit || deepSpace?.TryApplySecular(ref orbit, minutes.First) == false)
        {
            return default;
        }

        drag.Apply(ref orbit, minutes);
        var isInRange = orbit.Eccentricity >= Faults.LeastEccentricity & orbit.Eccentricity < 1;
        orbit.Eccentricity = T.Select(orbit.Eccentricity < BarelyEccentric, BarelyEccentric, orbit.Eccentricity);
        if (deepSpace is null)
        {
            return isInRange;
        }

        deepSpace.ApplyPeriodic(ref orbit, minutes.First);
        tilt = new InclinationTerms(orbit.Inclination);
        return isInRange & orbit.Eccentricity >= 0 & orbit.Eccentricity < 1;
    }
}
