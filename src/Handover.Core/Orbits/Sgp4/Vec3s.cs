using System.Runtime.CompilerServices;
using Handover.Core.Geometry;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>A <see cref="Vec3"/> in each lane.</summary>
internal readonly struct Vec3s<T>(T x, T y, T z)
    where T : struct, ILanes<T>
{
    public readonly T X = x;
    public readonly T Y = y;
    public readonly T Z = z;

    public Vec3 First => new(X.First, Y.First, Z.First);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(Span<Vec3> vectors)
    {
        var xs = ILanes<T>.AsSpan(in X);
        var ys = ILanes<T>.AsSpan(in Y);
        var zs = ILanes<T>.AsSpan(in Z);
        for (var lane = 0; lane < T.Count; lane++)
        {
            vectors[lane] = new(xs[lane], ys[lane], zs[lane]);
        }
    }
}
