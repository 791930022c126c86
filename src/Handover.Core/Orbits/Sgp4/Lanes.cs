using System.Numerics;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>The runtime's portable vector: four lanes with AVX2, and two on Arm.</summary>
internal readonly struct Lanes(Vector<double> lanes) : ILanes<Lanes>
{
    private readonly Vector<double> lanes = lanes;

    public static int Count => Vector<double>.Count;

    public double First => lanes.ToScalar();

    public static implicit operator Lanes(double value) => new(Vector.Create(value));

    public static Lanes operator +(Lanes a, Lanes b) => new(a.lanes + b.lanes);

    public static Lanes operator -(Lanes a, Lanes b) => new(a.lanes - b.lanes);

    public static Lanes operator *(Lanes a, Lanes b) => new(a.lanes * b.lanes);

    public static Lanes operator /(Lanes a, Lanes b) => new(a.lanes / b.lanes);

    public static Lanes operator <(Lanes a, Lanes b) => new(Vector.LessThan<double>(a.lanes, b.lanes));

    public static Lanes operator >(Lanes a, Lanes b) => new(Vector.GreaterThan<double>(a.lanes, b.lanes));

    public static Lanes operator <=(Lanes a, Lanes b) => new(Vector.LessThanOrEqual<double>(a.lanes, b.lanes));

    public static Lanes operator >=(Lanes a, Lanes b) => new(Vector.GreaterThanOrEqual<double>(a.lanes, b.lanes));

    public static Lanes operator &(Lanes a, Lanes b) => new(a.lanes & b.lanes);

    public static Lanes operator |(Lanes a, Lanes b) => new(a.lanes | b.lanes);

    public static Lanes Load(ReadOnlySpan<double> values) => new(Vector.Create(values));

    public static Lanes Abs(Lanes x) => new(Vector.Abs(x.lanes));

    public static Lanes Floor(Lanes x) => new(Vector.Floor(x.lanes));

    public static Lanes Sqrt(Lanes x) => new(Vector.SquareRoot(x.lanes));

    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) =>
        new(Vector.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    public static Lanes Select(Lanes mask, Lanes whereTrue, Lanes whereFalse) =>
        new(Vector.ConditionalSelect(mask.lanes, whereTrue.lanes, whereFalse.lanes));

    public static bool Any(Lanes mask) => Vector.AnyWhereAllBitsSet(mask.lanes);
}
