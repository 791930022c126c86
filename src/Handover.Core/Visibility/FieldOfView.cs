using System.Runtime.CompilerServices;
using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Visibility;

/// <summary>The part of the sky that a terminal may use. It says nothing of a place, so terminals can share one.</summary>
/// <param name="minGeoArcAngle">Zero for no exclusion.</param>
internal sealed class FieldOfView(Angle mask, HorizonProfile horizon, Angle minGeoArcAngle)
{
    public Angle Mask => mask;

    public double SinMask { get; } = mask.Sin;

    public HorizonProfile Horizon => horizon;

    public Angle MinGeoArcAngle => minGeoArcAngle;

    /// <summary>Whether anything but the mask can hide a satellite.</summary>
    public bool HasExclusions { get; } = !horizon.IsOpen || minGeoArcAngle.Radians > 0;

    /// <summary>What hides a satellite, if anything does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reason Obstruction(in Viewpoint view, in Sight sight)
    {
        if (KmAboveMask(sight.HeightKm, sight.RangeKm) < 0)
        {
            return Reason.BelowMask;
        }

        return HasExclusions ? Exclusion(view, sight) : Reason.None;
    }

    /// <summary>height − range·sin ε, which is negative below the mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double KmAboveMask(double heightKm, double rangeKm) => heightKm - SinMask * rangeKm;

    /// <summary>By how much a satellite is visible: it holds exactly where there is no <see cref="Obstruction"/>.</summary>
    public Margin MarginAt(in Trajectory terminal, Ephemeris satellite, double time)
    {
        if (satellite.StateAt(time, out var state) is var fault and not OrbitFault.None)
        {
            return new(-1, satellite.FaultLastsS(time, fault));
        }

        var view = terminal.At(time);
        var sight = new Sight(view, state);
        var accelerationKmPerS2 = satellite.MaxAccelerationKmPerS2 + terminal.MaxAccelerationKmPerS2;
        var margin = AboveMask(terminal, sight, accelerationKmPerS2);
        if (HasExclusions && margin.Holds)
        {
            margin = margin.And(ClearOfExclusions(terminal.TurnRadPerS, view, sight, accelerationKmPerS2));
        }

        return margin.UpTo(satellite.NextBreak(time) - time);
    }

    /// <inheritdoc cref="Observer.NextChange"/>
    public double NextChange(in Trajectory terminal, Ephemeris satellite, double from, double until) =>
        Crossing.Next(new IsVisible(this, terminal, satellite), from, until);

    // Over a time t, acceleration moves the height and the range by at most a·t²/2 each,
    // and straight flight adds at most (v·t)²/2r to the range.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Margin AboveMask(in Trajectory terminal, in Sight sight, double accelerationKmPerS2)
    {
        var km = KmAboveMask(sight.HeightKm, sight.RangeKm);
        var straightFlight = km >= 0 ? SinMask * sight.VelocityKmPerS.LengthSquared / sight.RangeKm : 0;
        var bend = (1 + SinMask) * accelerationKmPerS2 + straightFlight;
        if (terminal.IsMoving)
        {
            // The terminal's horizontal plane tilts as it goes.
            var turn = terminal.TurnRadPerS;
            bend += turn * (4 * sight.VelocityKmPerS.Length + 2 * turn * (sight.RangeKm + Earth.RadiusKm));
        }

        return Margin.Of(km, sight.ClimbKmPerS - SinMask * sight.RangeRateKmPerS, bend);
    }

    private Reason Exclusion(in Viewpoint view, in Sight sight)
    {
        if (!horizon.IsOpen && horizon.HeightAbove(sight.Azimuth, sight.Elevation).Radians < 0)
        {
            return Reason.BehindHorizon;
        }

        var isNearArc = minGeoArcAngle.Radians > 0 && GeoArc.AngleFrom(view, sight).Radians < minGeoArcAngle.Radians;
        return isNearArc ? Reason.NearGeoArc : Reason.None;
    }

    private Margin ClearOfExclusions(double turnRadPerS, in Viewpoint view, in Sight sight, double accelerationKmPerS2)
    {
        // A moving terminal takes its skyline and its view of the arc along, and they swing faster near a pole.
        var swingRadPerS = turnRadPerS * (1 + 1 / Math.Max(0.01, double.Hypot(view.Up.X, view.Up.Y)));
        var rangeKm = sight.RangeKm;
        var speedKmPerS = sight.VelocityKmPerS.Length + swingRadPerS * rangeKm;
        var margin = new Margin(double.MaxValue, double.MaxValue);
        if (!horizon.IsOpen)
        {
            var azimuth = sight.Azimuth;
            var elevation = sight.Elevation;
            margin = Angular(horizon.HeightAbove(azimuth, elevation), horizon.Clearance(azimuth, elevation));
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

    private readonly struct IsVisible(FieldOfView fieldOfView, Trajectory terminal, Ephemeris satellite) : ICondition
    {
        public Margin At(double time) => fieldOfView.MarginAt(terminal, satellite, time);
    }
}
