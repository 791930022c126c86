using System.Numerics;
using System.Runtime.CompilerServices;

namespace Handover.Core.Geometry;

/// <summary>
/// As many <see cref="Vec3"/> as the processor works on at once. Each lane gets the very bits that a <see cref="Vec3"/> would.
/// </summary>
internal readonly struct Vec3Lanes(Vector<double> x, Vector<double> y, Vector<double> z)
{
    public readonly Vector<double> X = x;
    public readonly Vector<double> Y = y;
    public readonly Vector<double> Z = z;

    /// <summary>The same in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3Lanes Of(in Vec3 v) => new(Vector.Create(v.X), Vector.Create(v.Y), Vector.Create(v.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3Lanes operator -(Vec3Lanes a, Vec3Lanes b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Dot(Vec3Lanes other) => X * other.X + Y * other.Y + Z * other.Z;
}

/// <summary>Vectors as three columns, which are written one at a time and read a processor's vector at a time.</summary>
internal struct Vec3Column()
{
    private double[] xs = [];
    private double[] ys = [];
    private double[] zs = [];

    public void Reserve(int length)
    {
        Column.Reserve(ref xs, length);
        Column.Reserve(ref ys, length);
        Column.Reserve(ref zs, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Set(int index, double x, double y, double z)
    {
        xs[index] = x;
        ys[index] = y;
        zs[index] = z;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Set(int index, in Vec3 v) => Set(index, v.X, v.Y, v.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vec3Lanes From(int index) => new(new(xs, index), new(ys, index), new(zs, index));
}
