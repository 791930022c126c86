using System.Runtime.InteropServices;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>
/// Some numbers that are worked on together, so that the theory is written once for every width of vector. Each lane is
/// a time. No lane affects another, and all widths give the same bits. A comparison gives a mask; the default is false.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    double First { get; }

    /// <summary>The same number in every lane.</summary>
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator <(T a, T b);

    static abstract T operator >(T a, T b);

    static abstract T operator <=(T a, T b);

    static abstract T operator >=(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T Load(ReadOnlySpan<double> values);

    static abstract T Abs(T x);

    static abstract T Floor(T x);

    static abstract T Sqrt(T x);

    /// <summary>a b + c, in one instruction where the processor has it.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T Select(T mask, T whereTrue, T whereFalse);

    static abstract bool Any(T mask);

    static ReadOnlySpan<double> AsSpan(ref readonly T lanes) =>
        MemoryMarshal.Cast<T, double>(new ReadOnlySpan<T>(in lanes));
}
