using System.Runtime.CompilerServices;
using Handover.Core.Geometry;

namespace Handover.Core.Visibility;

/// <summary>The geometry of a <see cref="Course"/>, as a value that fits in a column.</summary>
internal readonly struct Trajectory
{
    // A descent must end somewhere. No land is lower than this.
    private const double GroundKm = -0.5;

    public readonly bool IsMoving;

    private readonly Vec3 startKm;
    private readonly Vec3 startUp;
    private readonly Vec3 ahead;

    /// <param name="since">When the terminal is at <paramref name="place"/>.</param>
    public Trajectory(GeodeticPoint place, Velocity velocity, double since)
    {
        Place = place;
        Velocity = velocity;
        Since = since;
        startUp = place.Up;
        startKm = Earth.PositionKm(startUp, place.AltitudeKm);
        IsMoving = velocity != default;
        if (IsMoving)
        {
            var turn = velocity.TurnOfNormalAt(place, startUp);
            TurnRadPerS = turn.Length;
            ahead = TurnRadPerS > 0 ? turn / TurnRadPerS : default;
        }
    }

    public GeodeticPoint Place { get; }

    public Velocity Velocity { get; }

    public double Since { get; }

    /// <summary>How fast the terminal's vertical turns.</summary>
    public double TurnRadPerS { get; }

    public double MaxAccelerationKmPerS2 =>
        IsMoving ? TurnRadPerS * (TurnRadPerS * 1.04 * Earth.RadiusKm + 2 * Math.Abs(Velocity.UpKmPerS)) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Viewpoint At(double time) => IsMoving ? Travel(time) : new(startKm, startUp, default, default);

    /// <summary>
    /// A point's height above the terminal's horizontal plane, and its range: just as a <see cref="Sight"/> has them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double HeightKm, double RangeKm) Towards(in Vec3 pointKm, double time)
    {
        if (IsMoving)
        {
            var view = Travel(time);
            return Measure(view.PositionKm, view.Up, pointKm);
        }

        return Measure(startKm, startUp, pointKm);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static (double, double) Measure(in Vec3 fromKm, in Vec3 up, in Vec3 toKm)
        {
            var (x, y, z) = (toKm.X - fromKm.X, toKm.Y - fromKm.Y, toKm.Z - fromKm.Z);
            return (x * up.X + y * up.Y + z * up.Z, Math.Sqrt(x * x + y * y + z * z));
        }
    }

    public GeodeticPoint PlaceAt(double time) =>
        IsMoving ? GeodeticPoint.FromUp(Travel(time).Up, AltitudeKmAt(time)) : Place;

    /// <summary>The velocity that keeps to this path from where the terminal is by then.</summary>
    public Velocity VelocityAt(double time) => IsMoving
        ? Velocity.Between(PlaceAt(time), PlaceAt(time + 1), 1) with { UpKmPerS = Velocity.UpKmPerS }
        : default;

    public double AltitudeKmAt(double time) => Math.Clamp(
        Place.AltitudeKm + Velocity.UpKmPerS * (time - Since),
        Math.Min(GroundKm, Place.AltitudeKm),
        Course.MaxAltitudeKm);

    private Viewpoint Travel(double time)
    {
        var (sin, cos) = Math.SinCos(TurnRadPerS * (time - Since));
        var up = startUp * cos + ahead * sin;
        var turn = (ahead * cos - startUp * sin) * TurnRadPerS;
        var altitudeKm = AltitudeKmAt(time);
        var isLevelledOff = altitudeKm != Place.AltitudeKm + Velocity.UpKmPerS * (time - Since);
        var climbKmPerS = isLevelledOff ? 0 : Velocity.UpKmPerS;

        // The surface point is N·(uₓ, u_y, (1 − e²) u_z), where N changes with latitude too.
        const double GrowthPerKm2 = Earth.EccentricitySquared / (Earth.RadiusKm * Earth.RadiusKm);
        var radiusKm = Earth.PrimeVerticalRadiusKm(up.Z);
        var growthKmPerS = radiusKm * radiusKm * radiusKm * GrowthPerKm2 * up.Z * turn.Z;
        var flatUp = Flatten(up);
        return new(
            flatUp * radiusKm + up * altitudeKm,
            up,
            Flatten(turn) * radiusKm + flatUp * growthKmPerS + turn * altitudeKm + up * climbKmPerS,
            turn);

        static Vec3 Flatten(Vec3 v) => new(v.X, v.Y, v.Z * (1 - Earth.EccentricitySquared));
    }
}
