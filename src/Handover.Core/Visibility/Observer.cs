using System.Runtime.CompilerServices;
using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Visibility;

/// <summary>A terminal as geometry knows it: where it goes, and which part of the sky it may use.</summary>
/// <param name="mask">From 0 to a right angle.</param>
/// <param name="minGeoArcAngle">Zero for no exclusion.</param>
public sealed class Observer(Course course, Angle mask, HorizonProfile? horizon = null, Angle minGeoArcAngle = default)
{
    private readonly double sinMask = mask.Sin;
    private readonly bool hasExclusions = horizon is { IsOpen: false } || minGeoArcAngle.Radians > 0;

    public Course Course => course;

    public Angle Mask => mask;

    public HorizonProfile Horizon { get; } = horizon ?? HorizonProfile.Open;

    public Angle MinGeoArcAngle => minGeoArcAngle;

    /// <summary>What hides a satellite, if anything does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reason Obstruction(in Viewpoint view, in Sight sight) =>
        sight.HeightKm - sinMask * sight.RangeKm < 0 ? Reason.BelowMask : hasExclusions ? Exclusion(view, sight) : Reason.None;

    /// <summary>By how much a satellite is visible: it holds exactly where there is no <see cref="Obstruction"/>.</summary>
    public Margin MarginAt(Ephemeris satellite, double time)
    {
        if (satellite.StateAt(time, out var state) is var fault and not OrbitFault.None)
        {
            return new(-1, satellite.FaultLastsS(time, fault));
        }

        var view = course.At(time);
        var sight = new Sight(view, state);
        var accelerationKmPerS2 = satellite.MaxAccelerationKmPerS2 + course.MaxAccelerationKmPerS2;
        var margin = AboveMask(sight, accelerationKmPerS2);
        margin = hasExclusions && margin.Holds ? margin.And(ClearOfExclusions(view, sight, accelerationKmPerS2)) : margin;
        return satellite.NextBreak(time) - time is var smoothS && smoothS < margin.SafeS ? margin with { SafeS = smoothS } : margin;
    }

    /// <summary>The first tick after <paramref name="from"/>, up to <paramref name="until"/>, at which a satellite rises or sets; or infinity.</summary>
    public double NextChange(Ephemeris satellite, double from, double until) => Crossing.Next(new Sees(this, satellite), from, until);

    // height − range·sin ε. Over a time t, acceleration moves each term by at most a·t²/2,
    // and straight flight adds at most (v·t)²/2r to the range.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Margin AboveMask(in Sight sight, double accelerationKmPerS2)
    {
        var km = sight.HeightKm - sinMask * sight.RangeKm;
        var bend = (1 + sinMask) * accelerationKmPerS2 + (km >= 0 ? sinMask * sight.VelocityKmPerS.LengthSquared / sight.RangeKm : 0);
        if (course.IsMoving)
        {
            // The terminal's horizontal plane tilts as it goes.
            bend += course.TurnRadPerS * (4 * sight.VelocityKmPerS.Length + 2 * course.TurnRadPerS * (sight.RangeKm + Earth.RadiusKm));
        }

        return Margin.Of(km, sight.ClimbKmPerS - sinMask * sight.RangeRateKmPerS, bend);
    }

    private Reason Exclusion(in Viewpoint view, in Sight sight) =>
        !Horizon.IsOpen && Horizon.HeightAbove(sight.Azimuth, sight.Elevation).Radians < 0 ? Reason.BehindHorizon
        : minGeoArcAngle.Radians > 0 && GeoArc.AngleFrom(view, sight).Radians < minGeoArcAngle.Radians ? Reason.NearGeoArc
        : Reason.None;

    private Margin ClearOfExclusions(in Viewpoint view, in Sight sight, double accelerationKmPerS2)
    {
        // A moving terminal takes its skyline and its view of the arc along, and they swing faster near a pole.
        var swingRadPerS = course.TurnRadPerS * (1 + 1 / Math.Max(0.01, double.Hypot(view.Up.X, view.Up.Y)));
        var (rangeKm, speedKmPerS) = (sight.RangeKm, sight.VelocityKmPerS.Length + swingRadPerS * sight.RangeKm);
        var margin = new Margin(double.MaxValue, double.MaxValue);
        if (!Horizon.IsOpen)
        {
            var (azimuth, elevation) = (sight.Azimuth, sight.Elevation);
            margin = Angular(Horizon.HeightAbove(azimuth, elevation), Horizon.Clearance(azimuth, elevation));
        }

        if (minGeoArcAngle.Radians > 0)
        {
            var excess = GeoArc.AngleFrom(view, sight) - minGeoArcAngle;
            margin = margin.And(Angular(excess, excess));
        }

        return margin;

        // To turn the line of sight by some angle, the satellite must travel the range times its sine.
        Margin Angular(Angle excess, Angle clearance)
        {
            var travelKm = rangeKm * Math.Sin(Math.Min(Math.Abs(clearance.Radians), Math.PI / 2));
            return new(rangeKm * excess.Radians, Margin.Of(travelKm, -speedKmPerS, accelerationKmPerS2).SafeS);
        }
    }

    private readonly struct Sees(Observer observer, Ephemeris satellite) : ICondition
    {
        public Margin At(double time) => observer.MarginAt(satellite, time);
    }
}
