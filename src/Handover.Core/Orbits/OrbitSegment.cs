using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Handover.Core.Geometry;

namespace Handover.Core.Orbits;

/// <summary>An Earth-fixed position, and the velocity relative to the turning Earth.</summary>
public readonly record struct OrbitState(Vec3 PositionKm, Vec3 VelocityKmPerS);

/// <summary>
/// A few minutes of an orbit, as the polynomial through eight of its positions. It is fitted to positions alone,
/// because SGP4's velocity is not quite the derivative of its position.
/// </summary>
internal sealed class OrbitSegment
{
    private const int NodeCount = 8;
    private const double ToleranceKm = 1e-4;

    // Newton's divided differences; the lanes are x, y and z.
    private readonly Coefficients coefficients;

    /// <param name="lengthS">A power of two, so that the nodes' times are exact.</param>
    public OrbitSegment(IOrbit orbit, long number, double lengthS)
    {
        Number = number;

        // An ephemeris is a polynomial already, and may have a gap or a burn between any two nodes.
        if (orbit is Tabulated.TabulatedOrbit)
        {
            return;
        }

        Span<double> times = stackalloc double[NodeCount];
        Span<Vec3> km = stackalloc Vec3[NodeCount];
        Span<OrbitFault> faults = stackalloc OrbitFault[NodeCount];
        for (var i = 0; i < NodeCount; i++)
        {
            times[i] = (number + Nodes[i]) * lengthS;
        }

        orbit.Locate(times, km, faults);
        for (var i = 0; i < NodeCount; i++)
        {
            if (faults[i] != OrbitFault.None)
            {
                return;
            }

            coefficients[i] = Vector256.Create(km[i].X, km[i].Y, km[i].Z, 0);
        }

        for (var order = 1; order < NodeCount; order++)
        {
            for (var i = NodeCount - 1; i >= order; i--)
            {
                coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (Nodes[i] - Nodes[i - order]);
            }
        }

        // The middle is the farthest from any node.
        IsFaithful = orbit.Locate((number + 0.5) * lengthS, out var middleKm) == OrbitFault.None
            && (At(0.5, 1).PositionKm - middleKm).Length < ToleranceKm;
    }

    /// <summary>The segment starts this many lengths after the origin of the timeline.</summary>
    public long Number { get; }

    /// <summary>False where the orbit fails or jumps, and the polynomial must not be used.</summary>
    public bool IsFaithful { get; }

    // Chebyshev's extreme points, to the nearest 64th. Both ends are nodes, so that neighbouring segments meet.
    private static ReadOnlySpan<double> Nodes => [0, 3 / 64.0, 12 / 64.0, 25 / 64.0, 39 / 64.0, 52 / 64.0, 61 / 64.0, 1];

    /// <param name="fraction">From 0 at the segment's start to 1 at its end.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OrbitState At(double fraction, double segmentsPerS)
    {
        Evaluate(fraction, segmentsPerS, out var position, out var velocity);
        return new(new(position[0], position[1], position[2]), new(velocity[0], velocity[1], velocity[2]));
    }

    /// <summary>As <see cref="At"/>, with x, y and z as lanes. Horner's rule is written out, which halves its time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(
        double fraction, double segmentsPerS, out Vector256<double> positionKm, out Vector256<double> velocityKmPerS)
    {
        var x = Vector256.Create(fraction);
        var slope = coefficients[7];
        var position = slope * (x - Vector256.Create(Nodes[6])) + coefficients[6];
        Next(x - Vector256.Create(Nodes[5]), coefficients[5], ref position, ref slope);
        Next(x - Vector256.Create(Nodes[4]), coefficients[4], ref position, ref slope);
        Next(x - Vector256.Create(Nodes[3]), coefficients[3], ref position, ref slope);
        Next(x - Vector256.Create(Nodes[2]), coefficients[2], ref position, ref slope);
        Next(x - Vector256.Create(Nodes[1]), coefficients[1], ref position, ref slope);
        Next(x, coefficients[0], ref position, ref slope);
        positionKm = position;
        velocityKmPerS = slope * segmentsPerS;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Next(
        Vector256<double> offset, Vector256<double> coefficient, ref Vector256<double> position, ref Vector256<double> slope)
    {
        slope = slope * offset + position;
        position = position * offset + coefficient;
    }

    [InlineArray(NodeCount)]
    private struct Coefficients
    {
        private Vector256<double> first;
    }
}
