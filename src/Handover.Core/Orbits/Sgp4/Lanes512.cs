using System.Runtime.Intrinsics;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>Eight lanes, for processors with AVX-512.</summary>
internal readonly struct Lanes512(Vector512<double> lanes) : ILanes<Lanes512>
{
    private readonly Vector512<double> lanes = lanes;

    public static int Count => Vector512<double>.Count;

    public double First => lanes.ToScalar();

    public static implicit operator Lanes512(double value) => new(Vector512.Create(value));

    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.lanes + b.lanes);

    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.lanes - b.lanes);

    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.lanes * b.lanes);

    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.lanes / b.lanes);

    public static Lanes512 operator <(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(a.lanes, b.lanes));

    public static Lanes512 operator >(Lanes512 a, Lanes512 b) => new(Vector512.GreaterThan(a.lanes, b.lanes));

    public static Lanes512 operator <=(Lanes512 a, Lanes512 b) => new(Vector512.LessThanOrEqual(a.lanes, b.lanes));

    public static Lanes512 operator >=(Lanes512 a, Lanes512 b) => new(Vector512.GreaterThanOrEqual(a.lanes, b.lanes));

    public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a.lanes & b.lanes);

    public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a.lanes | b.lanes);

    public static Lanes512 Load(ReadOnlySpan<double> values) => new(Vector512.Create(values));

    public static Lanes512 Abs(Lanes512 x) => new(Vector512.Abs(x.lanes));

    public static Lanes512 Floor(Lanes512 x) => new(Vector512.Floor(x.lanes));

    public static Lanes512 Sqrt(Lanes512 x) => new(Vector512.Sqrt(x.lanes));

    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    public static Lanes512 Select(Lanes512 mask, Lanes512 whereTrue, Lanes512 whereFalse) =>
        new(Vector512.ConditionalSelect(mask.lanes, whereTrue.lanes, whereFalse.lanes));

    public static bool Any(Lanes512 mask) => Vector512.AnyWhereAllBitsSet(mask.lanes);
}
