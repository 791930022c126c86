using System.Runtime.CompilerServices;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>The steady rates of the three angles under J₂ and J₄, in radians a minute.</summary>
internal readonly struct ZonalDrift
{
    public ZonalDrift(in MeanOrbit epoch)
    {
        var n = epoch.MeanMotion;
        var beta = Math.Sqrt(epoch.BetaSquared);
        var p = epoch.SemiMajorAxis * epoch.BetaSquared;
        var cos = Math.Cos(epoch.Inclination);
        var cos2 = cos * cos;
        var cos4 = cos2 * cos2;

        // k₁ = 3 J₂ n / 2p²,  k₂ = 3 J₂² n / 4p⁴,  k₄ = −15 J₄ n / 32p⁴;  θ = cos i
        var k1 = 1.5 * Wgs72.J2 * n / (p * p);
        var k2 = 0.5 * k1 * Wgs72.J2 / (p * p);
        var k4 = -15.0 / 32 * Wgs72.J4 * n / (p * p * p * p);

        // Ṁ = n + k₁ β (3θ² − 1)/2 + k₂ β (13 − 78θ² + 137θ⁴)/16
        MeanAnomaly = n + k1 * beta * (3 * cos2 - 1) / 2 + k2 * beta * (13 - 78 * cos2 + 137 * cos4) / 16;

        // ω̇ = k₁ (5θ² − 1)/2 + k₂ (7 − 114θ² + 395θ⁴)/16 + k₄ (3 − 36θ² + 49θ⁴)
        ArgumentOfPerigee = k1 * (5 * cos2 - 1) / 2 + k2 * (7 - 114 * cos2 + 395 * cos4) / 16
            + k4 * (3 - 36 * cos2 + 49 * cos4);

        // Ω̇ = −k₁ θ + k₂ θ (4 − 19θ²)/2 + 2 k₄ θ (3 − 7θ²)
        NodeToFirstOrder = -k1 * cos;
        Node = NodeToFirstOrder + (k2 * (4 - 19 * cos2) / 2 + 2 * k4 * (3 - 7 * cos2)) * cos;
    }

    public double MeanAnomaly { get; }

    public double ArgumentOfPerigee { get; }

    public double Node { get; }

    public double NodeToFirstOrder { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply<T>(ref MeanOrbits<T> orbit, T minutes)
        where T : struct, ILanes<T>
    {
        orbit.MeanAnomaly += MeanAnomaly * minutes;
        orbit.ArgumentOfPerigee += ArgumentOfPerigee * minutes;
        orbit.Node += Node * minutes;
    }
}
