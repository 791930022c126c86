using System.Runtime.CompilerServices;

namespace Handover.Core.Geometry;

/// <summary>A vector in three dimensions. The name of whatever holds it gives the unit.</summary>
public readonly record struct Vec3(double X, double Y, double Z)
{
    public double LengthSquared => Dot(this);

    public double Length => Math.Sqrt(LengthSquared);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator *(Vec3 a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator /(Vec3 a, double divisor) => a * (1 / divisor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;

    public Vec3 Cross(Vec3 other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public Vec3 Normalized() => this / Length;

    /// <summary>The angle between two directions, accurate also when they are nearly parallel.</summary>
    public Angle AngleTo(Vec3 other) => Angle.Atan2(Cross(other).Length, Dot(other));

    /// <summary>This vector turned anticlockwise about the Z axis.</summary>
    public Vec3 RotatedAboutZ(Angle angle)
    {
        var (sin, cos) = Math.SinCos(angle.Radians);
        return new(cos * X - sin * Y, sin * X + cos * Y, Z);
    }

    // The generated version would leave the reader to pick these out from the derived properties.
    public override string ToString() => FormattableString.Invariant($"({X}, {Y}, {Z})");
}
