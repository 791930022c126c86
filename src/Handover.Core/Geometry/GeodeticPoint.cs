namespace Handover.Core.Geometry;

/// <summary>A place on or above the WGS-84 ellipsoid.</summary>
public readonly record struct GeodeticPoint(Angle Latitude, Angle Longitude, double AltitudeKm)
{
    /// <summary>The ellipsoid's outward normal, from which elevation is measured.</summary>
    public Vec3 Up
    {
        get
        {
            var (sinLatitude, cosLatitude) = Math.SinCos(Latitude.Radians);
            var (sinLongitude, cosLongitude) = Math.SinCos(Longitude.Radians);
            return new(cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
        }
    }

    public Vec3 East => new(-Longitude.Sin, Longitude.Cos, 0);

    public Vec3 North => Up.Cross(East);

    /// <summary>Earth-fixed.</summary>
    public Vec3 PositionKm => Earth.PositionKm(Up, AltitudeKm);

    public static GeodeticPoint FromDegrees(double latitudeDeg, double longitudeDeg, double altitudeKm = 0) =>
        new(Angle.FromDegrees(latitudeDeg), Angle.FromDegrees(longitudeDeg), altitudeKm);

    /// <summary>The place whose normal points along <paramref name="up"/>, which need not be a unit vector.</summary>
    public static GeodeticPoint FromUp(Vec3 up, double altitudeKm) =>
        new(Angle.Atan2(up.Z, double.Hypot(up.X, up.Y)), Angle.Atan2(up.Y, up.X), altitudeKm);

    /// <summary>The place of an Earth-fixed position.</summary>
    public static GeodeticPoint FromPosition(Vec3 positionKm)
    {
        // The normal meets the axis e²·N·sin φ below the centre. Each round gains a factor of e², about 150.
        var up = positionKm.Normalized();
        for (var round = 0; round < 6; round++)
        {
            var belowCentreKm = Earth.EccentricitySquared * Earth.PrimeVerticalRadiusKm(up.Z) * up.Z;
            up = (positionKm with { Z = positionKm.Z + belowCentreKm }).Normalized();
        }

        return FromUp(up, (positionKm - Earth.PositionKm(up, 0)).Dot(up));
    }
}
