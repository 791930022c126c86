using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Design;

/// <summary>
/// Bounds the largest empty cap that a shell ever leaves with its middle in a band, by branch and bound over boxes of
/// latitude, longitude and time. Nothing is left between samples: a box is dismissed only when one satellite is proved
/// near to all of it.
/// A band is the same at every longitude, so the Earth's spin plays no part. "Cos" is that of the angle from a place to a
/// satellite.
/// </summary>
internal sealed class CoverageGap
{
    // Keeps the two thresholds apart where the tolerance is lost in rounding, so that the search always ends.
    private const double Rounding = 1e-14;

    private static readonly Angle Tolerance = Angle.FromDegrees(0.002);
    private static readonly Angle PolarCapEdge = Angle.FromDegrees(75);

    private readonly WalkerShell shell;
    private readonly LatitudeBand band;
    private readonly CancellationToken cancellation;
    private readonly double[] highestCos;

    // A stack of lists: the whole shell, then for each box on the way down the satellites that can be nearest somewhere
    // in it.
    private Track[] tracks;

    private double leastSeenCos = 1;
    private double dismissFromCos;
    private double stopBelowCos = -1;
    private int lastPlaneInProof;

    // When set, the search is for the worst place: it dismisses whatever is no more than this much worse than the worst seen.
    private Angle? slack;

    private CoverageGap(WalkerShell shell, LatitudeBand band, CancellationToken cancellation)
    {
        this.shell = shell;
        this.band = band;
        this.cancellation = cancellation;
        highestCos = new double[shell.SatelliteCount];
        tracks =
        [
            .. from plane in Enumerable.Range(0, shell.PlaneCount)
               let orbit = OrbitPlane.Of(shell, plane)
               from slot in Enumerable.Range(0, shell.SlotsPerPlane)
               let phase = shell.PhaseOf(plane, slot)
               select new Track(orbit.At(phase), orbit.At(phase + Angle.Right), plane),
        ];
    }

    /// <summary>The worst elevation of the highest satellite: never above the true value, and within 0.002° of it.</summary>
    public static Angle WorstElevation(WalkerShell shell, LatitudeBand band, CancellationToken cancellation)
    {
        // A rough pass finds a nearly worst place cheaply, which lets the next dismiss the lesser gaps early.
        var gap = new CoverageGap(shell, band, cancellation);
        foreach (var coarseness in (int[])[1000, 50, 1])
        {
            gap.slack = Tolerance * coarseness;
            gap.See(gap.leastSeenCos);
            gap.SearchBand();
        }

        return gap.ElevationAt(gap.dismissFromCos);
    }

    /// <summary>
    /// True only if the elevation is proved. A shell that gives it with less than 0.002° to spare may be refused.
    /// </summary>
    public static bool Guarantees(WalkerShell shell, LatitudeBand band, Angle elevation, CancellationToken cancellation)
    {
        var gap = new CoverageGap(shell, band, cancellation);
        gap.dismissFromCos = gap.CosAt(elevation);
        gap.stopBelowCos = Math.Max(gap.CosAt(elevation + Tolerance), gap.dismissFromCos + Rounding);
        gap.SearchBand();
        return gap.leastSeenCos >= gap.stopBelowCos;
    }

    private Angle ElevationAt(double cos) => new Footprint(Angle.Acos(cos)).EdgeElevation(shell.AltitudeKm);

    private double CosAt(Angle elevation) => Footprint.At(shell.AltitudeKm, elevation).HalfAngle.Cos;

    private void See(double leastCos)
    {
        leastSeenCos = leastCos;
        if (slack is { } allowed)
        {
            dismissFromCos = Math.Min(CosAt(ElevationAt(leastCos) - allowed), leastCos - Rounding);
        }
    }

    // The sky repeats after one slot's motion. With time reversed it is its own mirror image about the meridian 90° from
    // the middle of the nodes, and a regular delta also repeats from plane to plane.
    private void SearchBand()
    {
        var spacing = shell.NodeOf(1);
        var west = shell.NodeOf(shell.PlaneCount - 1) / 2 + Angle.Right;
        var isRegularDelta = shell is { Pattern: WalkerPattern.Delta, PlaneSpacing: null, PhaseOffset: null };
        var east = west + (isRegularDelta ? spacing / 2 : Angle.HalfTurn);
        var isPolarStar = !isRegularDelta && Math.Abs(shell.Inclination.Cos) < 2 * spacing.Radians;
        if (!isPolarStar || band.Low.Radians >= PolarCapEdge.Radians)
        {
            SearchPatch(band.Low, band.High, west, east);
            return;
        }

        // A polar star has many gaps as bad as its worst, and all alike: a proof for one strip holds for the
        // next strip east, with each plane in it replaced by the next, until the planes run out.
        var stripTop = new Angle(Math.Min(band.High.Radians, PolarCapEdge.Radians));
        for (var strip = west; strip.Radians < east.Radians; strip += spacing * (shell.PlaneCount - lastPlaneInProof))
        {
            lastPlaneInProof = 0;
            SearchPatch(band.Low, stripTop, strip, strip + spacing);
        }

        SearchPatch(stripTop, band.High, west, east);
    }

    private void SearchPatch(Angle south, Angle north, Angle west, Angle east) => Search(
        new(BoxSide.Of(south, north), BoxSide.Of(west, east), BoxSide.Of(Angle.Zero, Angle.Turn / shell.SlotsPerPlane)),
        first: 0,
        shell.SatelliteCount);

    private void Search(SpaceTimeBox box, int first, int count)
    {
        cancellation.ThrowIfCancellationRequested();
        if (leastSeenCos < stopBelowCos)
        {
            return;
        }

        var (middleCos, proof) = Bound(box, tracks.AsSpan(first, count));
        if (middleCos < leastSeenCos)
        {
            See(middleCos);
        }

        if (proof.LowestCos >= dismissFromCos)
        {
            lastPlaneInProof = Math.Max(lastPlaneInProof, proof.Plane);
            return;
        }

        var keptCount = PushContenders(first, count, proof.LowestCos);
        var (farther, nearer) = box.Split(proof.Slopes);
        Search(farther, first + count, keptCount);
        Search(nearer, first + count, keptCount);
    }

    // By Taylor's theorem, a satellite's cosine anywhere in the box is within rise + remainder of that in its middle.
    private (double MiddleCos, Proof Best) Bound(SpaceTimeBox box, ReadOnlySpan<Track> contenders)
    {
        var (sinLatitude, cosLatitude) = Math.SinCos(box.Latitude.Middle);
        var (sinLongitude, cosLongitude) = Math.SinCos(box.Longitude.Middle);
        var (sinTime, cosTime) = Math.SinCos(box.Time.Middle);
        var up = new Vec3(cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
        var byLatitude = new Vec3(-sinLatitude * cosLongitude, -sinLatitude * sinLongitude, cosLatitude);
        var byLongitude = new Vec3(-up.Y, up.X, 0);
        var remainder = box.Remainder(sinLatitude, cosLatitude);

        var middleCos = -1.0;
        var best = new Proof(double.NegativeInfinity, default, 0);
        for (var i = 0; i < contenders.Length; i++)
        {
            var (start, heading, plane) = contenders[i];
            var position = start * cosTime + heading * sinTime;
            var cos = up.Dot(position);
            var slopes = new Vec3(
                byLatitude.Dot(position), byLongitude.Dot(position), up.Dot(heading * cosTime - start * sinTime));
            var spread = box.Rise(slopes) + remainder;
            highestCos[i] = cos + spread;
            middleCos = Math.Max(middleCos, cos);
            if (cos - spread > best.LowestCos)
            {
                best = new(cos - spread, slopes, plane);
            }
        }

        return (middleCos, best);
    }

    private int PushContenders(int first, int count, double lowestCos)
    {
        var top = first + count;
        if (tracks.Length < top + count)
        {
            Array.Resize(ref tracks, 2 * (top + count));
        }

        var keptCount = 0;
        for (var i = 0; i < count; i++)
        {
            if (highestCos[i] >= lowestCos)
            {
                tracks[top + keptCount++] = tracks[first + i];
            }
        }

        return keptCount;
    }

    /// <summary>A satellite that is at Start·cos t + Heading·sin t.</summary>
    private readonly record struct Track(Vec3 Start, Vec3 Heading, int Plane);

    /// <summary>What one satellite gives everywhere in a box.</summary>
    private readonly record struct Proof(double LowestCos, Vec3 Slopes, int Plane);
}
