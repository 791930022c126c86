namespace Handover.Core.Geometry;

/// <summary>A terminal's velocity in its local frame, at its own altitude.</summary>
public readonly record struct Velocity(double EastKmPerS, double NorthKmPerS, double UpKmPerS)
{
    /// <summary>
    /// The velocity at <paramref name="from"/> that carries a terminal along the great circle to arrive at
    /// <paramref name="to"/> after <paramref name="seconds"/>. Between antipodes, any great circle will do.
    /// </summary>
    public static Velocity Between(GeodeticPoint from, GeodeticPoint to, double seconds)
    {
        var turnRadPerS = from.Up.AngleTo(to.Up).Radians / seconds;
        var bearing = Angle.Atan2(to.Up.Dot(from.East), to.Up.Dot(from.North));
        return new(
            turnRadPerS * bearing.Sin * (Earth.PrimeVerticalRadiusKm(from.Latitude.Sin) + from.AltitudeKm),
            turnRadPerS * bearing.Cos * (Earth.MeridianRadiusKm(from.Latitude.Sin) + from.AltitudeKm),
            (to.AltitudeKm - from.AltitudeKm) / seconds);
    }

    /// <summary>
    /// How fast, in radians a second, and towards where the ellipsoid's normal turns under a terminal at a place.
    /// </summary>
    public Vec3 TurnOfNormalAt(GeodeticPoint place) => TurnOfNormalAt(place, place.Up);

    /// <param name="up">That of the place.</param>
    internal Vec3 TurnOfNormalAt(GeodeticPoint place, Vec3 up)
    {
        var east = place.East;
        return east * (EastKmPerS / (Earth.PrimeVerticalRadiusKm(up.Z) + place.AltitudeKm))
            + up.Cross(east) * (NorthKmPerS / (Earth.MeridianRadiusKm(up.Z) + place.AltitudeKm));
    }
}
