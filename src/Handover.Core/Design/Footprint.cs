using Handover.Core.Geometry;

namespace Handover.Core.Design;

/// <summary>
/// The cap of ground that sees a satellite at or above some elevation, on a sphere of the equatorial radius.
/// </summary>
/// <param name="HalfAngle">From the cap's middle to its edge, seen from the Earth's centre.</param>
public readonly record struct Footprint(Angle HalfAngle)
{
    /// <summary>Equation (1), measured along the ground.</summary>
    public double RadiusKm => Earth.RadiusKm * HalfAngle.Radians;

    public Angle Diameter => HalfAngle * 2;

    // Eq. (6): θ = π/2 − δ − asin(R cos δ / (R + H))
    public static Footprint At(double altitudeKm, Angle elevation) =>
        new(Angle.Right - elevation - Angle.Asin(Earth.RadiusKm * elevation.Cos / (Earth.RadiusKm + altitudeKm)));

    /// <summary>The inverse of <see cref="At"/>. It is negative for a cap that reaches past the horizon.</summary>
    public Angle EdgeElevation(double altitudeKm) =>
        Angle.Atan2(HalfAngle.Cos - Earth.RadiusKm / (Earth.RadiusKm + altitudeKm), HalfAngle.Sin);
}
