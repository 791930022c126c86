namespace Handover.Core.Geometry;

/// <summary>The WGS-84 Earth.</summary>
public static class Earth
{
    /// <summary>The equatorial radius, which is also the radius of the sphere that designs use.</summary>
    public const double RadiusKm = 6378.137;

    public const double Flattening = 1 / 298.257223563;

    public const double PolarRadiusKm = RadiusKm * (1 - Flattening);

    public const double EccentricitySquared = Flattening * (2 - Flattening);

    public const double MuKm3PerS2 = 398600.4418;

    public const double SpinRadPerS = 7.292115e-5;

    /// <summary>
    /// The Earth-fixed position of the point whose ellipsoid normal is the unit vector <paramref name="up"/>.
    /// </summary>
    public static Vec3 PositionKm(Vec3 up, double altitudeKm) =>
        new Vec3(up.X, up.Y, up.Z * (1 - EccentricitySquared)) * PrimeVerticalRadiusKm(up.Z) + up * altitudeKm;

    /// <summary>The radius of curvature from east to west.</summary>
    public static double PrimeVerticalRadiusKm(double sinLatitude) =>
        RadiusKm / Math.Sqrt(1 - EccentricitySquared * sinLatitude * sinLatitude);

    /// <summary>The radius of curvature from north to south.</summary>
    public static double MeridianRadiusKm(double sinLatitude) =>
        PrimeVerticalRadiusKm(sinLatitude) * (1 - EccentricitySquared) / (1 - EccentricitySquared * sinLatitude * sinLatitude);
}
