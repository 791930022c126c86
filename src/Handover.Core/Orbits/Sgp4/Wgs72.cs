namespace Handover.Core.Orbits.Sgp4;

/// <summary>
/// The Earth that element sets are fitted with. Inside the theory, lengths are in its radii, times in minutes and
/// angles in radians.
/// </summary>
internal static class Wgs72
{
    public const double RadiusKm = 6378.135;

    public const double MuKm3PerS2 = 398600.8;

    public const double J2 = 0.001082616;

    public const double J3 = -0.00000253881;

    public const double J4 = -0.00000165597;

    /// <summary>kₑ = √μ, in the theory's units.</summary>
    public static readonly double Ke = 60 / Math.Sqrt(RadiusKm * RadiusKm * RadiusKm / MuKm3PerS2);

    // a = (kₑ / n)^⅔
    public static double SemiMajorAxis(double meanMotion) => Math.Cbrt(Ke * Ke / (meanMotion * meanMotion));
}
