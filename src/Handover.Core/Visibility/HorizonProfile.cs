using Handover.Core.Geometry;

namespace Handover.Core.Visibility;

public readonly record struct HorizonPoint(Angle Azimuth, Angle Elevation);

/// <summary>A skyline: points joined by straight lines in azimuth and elevation, all the way round.</summary>
public sealed class HorizonProfile
{
    // How far around a direction the skyline is examined, in radians.
    private const double Reach = 0.2;

    // The points in order, between the last one a turn earlier and the first one a turn later.
    private readonly double[] azimuths;
    private readonly double[] elevations;
    private readonly double highest;

    /// <param name="points">
    /// At azimuths from 0 to a full turn. Those at one azimuth make a wall, in the order given. None is an open sky.
    /// </param>
    public HorizonProfile(IEnumerable<HorizonPoint> points)
    {
        Points = [.. points.OrderBy(point => point.Azimuth.Radians)];
        HorizonPoint[] ring = Points.Count == 0
            ? []
            : [Turned(Points[^1], -1), .. Points, Turned(Points[0], 1)];
        azimuths = [.. ring.Select(point => point.Azimuth.Radians)];
        elevations = [.. ring.Select(point => point.Elevation.Radians)];
        highest = elevations.DefaultIfEmpty().Max();

        static HorizonPoint Turned(HorizonPoint point, int turns) => point with { Azimuth = point.Azimuth + Angle.Turn * turns };
    }

    public static HorizonProfile Open { get; } = new([]);

    public IReadOnlyList<HorizonPoint> Points { get; }

    public bool IsOpen => azimuths.Length == 0;

    /// <summary>How far a direction is above the skyline; negative if it is hidden.</summary>
    public Angle HeightAbove(Angle azimuth, Angle elevation)
    {
        var i = SideAt(azimuth.Radians);
        var width = azimuths[i + 1] - azimuths[i];
        var share = width > 0 ? (azimuth.Radians - azimuths[i]) / width : 0;
        return elevation - new Angle(double.Lerp(elevations[i], elevations[i + 1], share));
    }

    /// <summary>An angle by which a direction can move, any way, without crossing the skyline.</summary>
    public Angle Clearance(Angle azimuth, Angle elevation)
    {
        if (elevation.Radians - highest > Reach)
        {
            return new(elevation.Radians - highest);
        }

        // On a flat map whose azimuths are squeezed as much as anywhere within reach, no distance is too long.
        var squeeze = Math.Max(0, Math.Cos(Math.Abs(elevation.Radians) + Reach));
        var nearest = Reach;
        var home = SideAt(azimuth.Radians);
        var sideCount = Points.Count;
        foreach (var direction in (ReadOnlySpan<int>)[1, -1])
        {
            for (var n = 0; n <= sideCount; n++)
            {
                var turns = (int)Math.Floor((double)(home + direction * n) / sideCount);
                var i = home + direction * n - turns * sideCount;
                var west = new Vec3(
                    (azimuths[i] + turns * Math.Tau - azimuth.Radians) * squeeze, elevations[i] - elevation.Radians, 0);
                var side = new Vec3((azimuths[i + 1] - azimuths[i]) * squeeze, elevations[i + 1] - elevations[i], 0);
                if (west.X > nearest || west.X + side.X < -nearest)
                {
                    break;
                }

                var along = side.LengthSquared > 0 ? Math.Clamp(-west.Dot(side) / side.LengthSquared, 0, 1) : 0;
                nearest = Math.Min(nearest, (west + side * along).Length);
            }
        }

        return new(nearest);
    }

    // Side i runs from point i to point i + 1 of the ring.
    private int SideAt(double azimuth)
    {
        var found = Array.BinarySearch(azimuths, azimuth);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, azimuths.Length - 2);
    }
}
