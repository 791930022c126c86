using Handover.Core.Geometry;

namespace Handover.Core.Design;

/// <summary>
/// A patch of the northern hemisphere over a stretch of time. Time is the angle that the satellites have moved. Slopes
/// are the derivatives, by latitude, longitude and time, of the cosine of the angle between a place and a satellite.
/// </summary>
internal readonly record struct SpaceTimeBox(BoxSide Latitude, BoxSide Longitude, BoxSide Time)
{
    /// <summary>The most that the cosine differs from its value in the middle, to first order.</summary>
    public double Rise(Vec3 slopes) =>
        Math.Abs(slopes.X) * Latitude.HalfWidth + Math.Abs(slopes.Y) * Longitude.HalfWidth
            + Math.Abs(slopes.Z) * Time.HalfWidth;

    /// <summary>
    /// The most that <see cref="Rise"/> leaves out, for any satellite, given the sine and cosine of the middle latitude.
    /// </summary>
    public double Remainder(double sinLatitude, double cosLatitude)
    {
        // For a place x and a satellite s on any line from the middle, |(x·s)″| ≤ |x″| + 2|x′||s′| + |s″|.
        var north = Latitude.HalfWidth;
        var east = Longitude.HalfWidth;
        var time = Time.HalfWidth;
        var maxSin = Math.Min(1, sinLatitude + north);
        var maxCos = Math.Min(1, cosLatitude + north);
        var placeSpeed = Math.Sqrt(north * north + east * east * maxCos * maxCos);
        var placeTurn = north * north + 2 * north * east * maxSin + east * east * maxCos;
        return (placeTurn + 2 * placeSpeed * time + time * time) / 2;
    }

    /// <summary>Halves the side that adds most to the rise and the remainder.</summary>
    public (SpaceTimeBox Farther, SpaceTimeBox Nearer) Split(Vec3 slopes)
    {
        var north = Latitude.HalfWidth;
        var east = Longitude.HalfWidth;
        var time = Time.HalfWidth;
        var northCost = north * (Math.Abs(slopes.X) + north);
        var eastCost = east * (Math.Abs(slopes.Y) + east * Math.Min(1, Math.Cos(Latitude.Middle) + north));
        var timeCost = time * (Math.Abs(slopes.Z) + time);
        if (northCost >= eastCost && northCost >= timeCost)
        {
            return (this with { Latitude = Latitude.Half(-slopes.X) }, this with { Latitude = Latitude.Half(slopes.X) });
        }

        return eastCost >= timeCost
            ? (this with { Longitude = Longitude.Half(-slopes.Y) }, this with { Longitude = Longitude.Half(slopes.Y) })
            : (this with { Time = Time.Half(-slopes.Z) }, this with { Time = Time.Half(slopes.Z) });
    }
}

/// <summary>A closed interval, in radians.</summary>
internal readonly record struct BoxSide(double Middle, double HalfWidth)
{
    public static BoxSide Of(Angle from, Angle to) => new((from + to).Radians / 2, (to - from).Radians / 2);

    /// <summary>The upper half if the sign bit of <paramref name="direction"/> is clear, else the lower.</summary>
    public BoxSide Half(double direction) => new(Middle + Math.CopySign(HalfWidth / 2, direction), HalfWidth / 2);
}
