using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Handover.Core.Geometry;

namespace Handover.Core.Visibility;

/// <summary>
/// Satellites of about one altitude, sorted into bands of latitude and within each by longitude,
/// so that those near a place lie in a few runs of flat arrays.
/// </summary>
internal sealed class SkyLayer
{
    private const int LaneCount = 8;

    // Single precision is good to 1e-7; this keeps rounding from losing a satellite at the edge.
    private const float Leeway = 1e-6f;

    private Member[] members = [];
    private int count;
    private int bandCount;
    private int cellsPerBand;
    private int[] cellStarts = [];
    private int[] satellites = [];
    private float[] xs = [];
    private float[] ys = [];
    private float[] zs = [];

    public bool IsEmpty => count == 0;

    public double MaxRadiusKm { get; private set; }

    public double MaxTurnRadPerS { get; private set; }

    public double MaxClimbKmPerS { get; private set; }

    public void Clear()
    {
        count = 0;
        MaxRadiusKm = MaxTurnRadPerS = MaxClimbKmPerS = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int satellite, in Vec3 positionKm, double radiusKm, double maxTurnRadPerS, double maxClimbKmPerS)
    {
        if (count == members.Length)
        {
            Column.Reserve(ref members, count + 1);
        }

        var perKm = 1 / radiusKm;
        ref var member = ref members[count++];
        member.Satellite = satellite;
        member.X = (float)(positionKm.X * perKm);
        member.Y = (float)(positionKm.Y * perKm);
        member.Z = (float)(positionKm.Z * perKm);
        MaxRadiusKm = double.MaxNative(MaxRadiusKm, radiusKm);
        MaxTurnRadPerS = double.MaxNative(MaxTurnRadPerS, maxTurnRadPerS);
        MaxClimbKmPerS = double.MaxNative(MaxClimbKmPerS, maxClimbKmPerS);
    }

    /// <summary>
    /// A counting sort by cell. A small layer is one cell, as scanning it is quicker than finding one's way in it.
    /// </summary>
    public void Sort()
    {
        bandCount = count < 256 ? 1 : (int)Math.Sqrt(count / 12);
        cellsPerBand = bandCount == 1 ? 1 : 8 * bandCount;
        Column.Reserve(ref satellites, count + LaneCount);
        Column.Reserve(ref xs, count + LaneCount);
        Column.Reserve(ref ys, count + LaneCount);
        Column.Reserve(ref zs, count + LaneCount);
        Column.Reserve(ref cellStarts, bandCount * cellsPerBand + 2);
        var starts = cellStarts.AsSpan(0, bandCount * cellsPerBand + 2);
        starts.Clear();
        foreach (ref var member in members.AsSpan(0, count))
        {
            member.Cell = Band(member.Z) * cellsPerBand + Sector(member.X, member.Y);
            starts[member.Cell + 2]++;
        }

        var total = 0;
        foreach (ref var start in starts)
        {
            start = total += start;
        }

        foreach (ref var member in members.AsSpan(0, count))
        {
            var at = starts[member.Cell + 1]++;
            satellites[at] = member.Satellite;
            xs[at] = member.X;
            ys[at] = member.Y;
            zs[at] = member.Z;
        }
    }

    /// <summary>
    /// Adds the satellites within <paramref name="reach"/> of a unit vector, as seen from the Earth's centre.
    /// </summary>
    public void Collect(in Vec3 centre, Angle reach, List<int> found)
    {
        var (sinReach, cosReach) = Math.SinCos(Math.Min(reach.Radians + Leeway, Math.PI));
        if (bandCount == 1 || cosReach <= 0)
        {
            Scan(0, count, centre, cosReach, found);
            return;
        }

        var cosLatitude = Math.Sqrt(centre.X * centre.X + centre.Y * centre.Y);
        var south = -centre.Z >= cosReach ? 0 : Band(centre.Z * cosReach - cosLatitude * sinReach);
        var north = centre.Z >= cosReach ? bandCount - 1 : Band(centre.Z * cosReach + cosLatitude * sinReach);
        var west = 0;
        var east = cellsPerBand - 1;
        if (sinReach < cosLatitude)
        {
            // The centre, turned about the pole by as far as the cap reaches in longitude.
            var sin = sinReach / cosLatitude;
            var cos = Math.Sqrt(1 - sin * sin);
            west = Sector(centre.X * cos + centre.Y * sin, centre.Y * cos - centre.X * sin);
            east = Sector(centre.X * cos - centre.Y * sin, centre.Y * cos + centre.X * sin);
        }

        for (var band = south; band <= north; band++)
        {
            var starts = cellStarts.AsSpan(band * cellsPerBand);
            Scan(starts[west], starts[west <= east ? east + 1 : cellsPerBand], centre, cosReach, found);
            if (west > east)
            {
                Scan(starts[0], starts[east + 1], centre, cosReach, found);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Band(double sinLatitude) => CellOf((sinLatitude + 1) / 2, bandCount);

    // The way round a diamond rises with the longitude, as the arctangent does, at a small part of its cost.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Sector(double x, double y)
    {
        var side = y / (Math.Abs(x) + Math.Abs(y) + double.Epsilon);
        return CellOf(0.5 + double.CopySign(1 - side, -x) / 4, cellsPerBand);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellOf(double fraction, int cellCount) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(fraction * cellCount, 0), cellCount - 1));

    // Vector256 falls back to narrower instructions, or to none, where the processor lacks it.
    private void Scan(int start, int end, in Vec3 centre, double cosReach, List<int> found)
    {
        var least = Vector256.Create((float)cosReach - Leeway);
        var x = Vector256.Create((float)centre.X);
        var y = Vector256.Create((float)centre.Y);
        var z = Vector256.Create((float)centre.Z);
        var length = found.Count;
        CollectionsMarshal.SetCount(found, length + end - start);
        var room = CollectionsMarshal.AsSpan(found);

        // The hits of up to 64 satellites are listed together, since the end of each such list is a mispredicted branch.
        for (var first = start; first < end; first += 64)
        {
            var spanned = Math.Min(64, end - first);
            var hits = 0UL;
            for (var i = 0; i < spanned; i += LaneCount)
            {
                var cosines = Vector256.Create(xs, first + i) * x + Vector256.Create(ys, first + i) * y
                    + Vector256.Create(zs, first + i) * z;
                hits |= (ulong)Vector256.GreaterThanOrEqual(cosines, least).ExtractMostSignificantBits() << i;
            }

            for (hits &= ulong.MaxValue >> (64 - spanned); hits != 0; hits &= hits - 1)
            {
                room[length++] = satellites[first + BitOperations.TrailingZeroCount(hits)];
            }
        }

        CollectionsMarshal.SetCount(found, length);
    }

    private struct Member
    {
        public int Satellite;
        public int Cell;
        public float X;
        public float Y;
        public float Z;
    }
}
