using Handover.Core.Geometry;

namespace Handover.Core.Orbits.Tabulated;

/// <summary>One state of an ephemeris.</summary>
/// <param name="Time">In <see cref="AtomicTime"/>.</param>
internal readonly record struct Sample(double Time, Vec3 PositionKm, Vec3 VelocityKmPerS);

/// <summary>
/// The path between two neighbouring samples in TEME: Hermite's cubic, with the fourth and fifth derivatives that
/// gravity has along it.
/// No other sample takes part, so a burn or a change of step elsewhere cannot disturb it.
/// </summary>
internal readonly struct Interval
{
    private const double J2 = 1.08262668e-3;

    private readonly double start;
    private readonly double lengthS;

    // x(u) = c0 + c1·u + c2·u² + c3·u³ + u²(1 − u)²·(fourth + fifth·(u − ½)), for u from 0 to 1
    private readonly Vec3 c0;
    private readonly Vec3 c1;
    private readonly Vec3 c2;
    private readonly Vec3 c3;
    private readonly Vec3 fourth;
    private readonly Vec3 fifth;

    public Interval(Sample from, Sample to)
    {
        start = from.Time;
        lengthS = to.Time - from.Time;
        var chordKm = to.PositionKm - from.PositionKm;
        c0 = from.PositionKm;
        c1 = from.VelocityKmPerS * lengthS;
        c2 = chordKm * 3 - c1 * 2 - to.VelocityKmPerS * lengthS;
        c3 = chordKm - c1 - c2;

        // Differences of gravity at u = 0, ⅓, ⅔ and 1. The second round takes it on the path that the first has corrected.
        var first = GravityKmPerS2(from.PositionKm);
        var last = GravityKmPerS2(to.PositionKm);
        for (var round = 0; round < 2; round++)
        {
            var second = GravityKmPerS2(PositionKm(1.0 / 3));
            var third = GravityKmPerS2(PositionKm(2.0 / 3));
            fourth = (first - second - third + last) * (4.5 / 24 * lengthS * lengthS);
            fifth = (last - first + (second - third) * 3) * (27.0 / 120 * lengthS * lengthS);
        }
    }

    /// <summary>The most that the path's acceleration differs from gravity, which it does at an end.</summary>
    public double ThrustKmPerS2
    {
        get
        {
            var atStart = (c2 + fourth - fifth * 0.5) * (2 / (lengthS * lengthS)) - GravityKmPerS2(c0);
            var atEnd = (c2 + c3 * 3 + fourth + fifth * 0.5) * (2 / (lengthS * lengthS)) - GravityKmPerS2(PositionKm(1));
            return Math.Max(atStart.Length, atEnd.Length);
        }
    }

    public Sample At(double time)
    {
        var u = (time - start) / lengthS;
        var bump = u * (1 - u);
        var slopeKm = c1 + (c2 * 2 + c3 * (3 * u)) * u + (fourth + fifth * (u - 0.5)) * (2 * bump * (1 - 2 * u))
            + fifth * (bump * bump);
        return new(time, PositionKm(u), slopeKm / lengthS);
    }

    private static Vec3 GravityKmPerS2(Vec3 km)
    {
        var radiusSquared = km.LengthSquared;
        var oblateness = 1.5 * J2 * Earth.RadiusKm * Earth.RadiusKm / radiusSquared;
        var level = 1 + oblateness * (1 - 5 * km.Z * km.Z / radiusSquared);
        return new Vec3(km.X * level, km.Y * level, km.Z * (level + 2 * oblateness))
            * (-Earth.MuKm3PerS2 / (radiusSquared * Math.Sqrt(radiusSquared)));
    }

    private Vec3 PositionKm(double u) =>
        c0 + (c1 + (c2 + c3 * u) * u) * u + (fourth + fifth * (u - 0.5)) * (u * u * (1 - u) * (1 - u));
}
