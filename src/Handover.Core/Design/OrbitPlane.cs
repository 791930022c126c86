using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Design;

/// <summary>A circular orbit as a great circle of the unit sphere, in axes that do not turn with the Earth.</summary>
internal readonly record struct OrbitPlane(Vec3 TowardsNode, Vec3 TowardsApex)
{
    public static OrbitPlane Of(WalkerShell shell, int plane)
    {
        var (sin, cos) = Math.SinCos(shell.NodeOf(plane).Radians);
        var (sinInclination, cosInclination) = Math.SinCos(shell.Inclination.Radians);
        return new(new(cos, sin, 0), new(-sin * cosInclination, cos * cosInclination, sinInclination));
    }

    public Vec3 At(Angle phase) => TowardsNode * phase.Cos + TowardsApex * phase.Sin;

    /// <summary>The cosine of the angle from a unit vector to the nearest point of the orbit.</summary>
    public double CosTo(Vec3 point)
    {
        var (x, y) = (point.Dot(TowardsNode), point.Dot(TowardsApex));
        return Math.Sqrt(x * x + y * y);
    }

    public Approach ApproachTo(Vec3 point) => new(Math.Atan2(point.Dot(TowardsApex), point.Dot(TowardsNode)), CosTo(point));
}

/// <summary>
/// Where an orbit comes closest to a point: the argument of latitude there in radians, and the cosine of the angle left.
/// </summary>
internal readonly record struct Approach(double Phase, double Cos)
{
    /// <summary>
    /// The cosine of the angle to the nearest of the satellites that are <paramref name="slot"/> radians apart in that
    /// orbit.
    /// </summary>
    public double CosToNearest(double firstPhase, double slot)
    {
        var slots = (Phase - firstPhase) / slot;
        return Cos * Math.Cos((slots - Math.Round(slots)) * slot);
    }
}
