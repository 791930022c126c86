namespace Handover.Core.Orbits.Sgp4;

/// <summary>Brouwer's mean elements at the epoch, in the units of <see cref="Wgs72"/>.</summary>
internal readonly struct MeanOrbit
{
    public double SemiMajorAxis { get; init; }

    public double Eccentricity { get; init; }

    public double Inclination { get; init; }

    public double Node { get; init; }

    public double ArgumentOfPerigee { get; init; }

    public double MeanAnomaly { get; init; }

    public double MeanMotion => Wgs72.Ke / (SemiMajorAxis * Math.Sqrt(SemiMajorAxis));

    public double PerigeeRadius => SemiMajorAxis * (1 - Eccentricity);

    /// <summary>β² = 1 − e²</summary>
    public double BetaSquared => 1 - Eccentricity * Eccentricity;

    public static MeanOrbit AtEpoch(MeanElements elements) => new()
    {
        SemiMajorAxis = Wgs72.SemiMajorAxis(BrouwerMeanMotion(elements)),
        Eccentricity = elements.Eccentricity,
        Inclination = elements.Inclination.Radians,
        Node = elements.Node.Radians,
        ArgumentOfPerigee = elements.ArgumentOfPerigee.Radians,
        MeanAnomaly = elements.MeanAnomaly.Radians,
    };

    private static double BrouwerMeanMotion(MeanElements elements)
    {
        var kozai = elements.MeanMotionRevPerDay * Math.Tau / TimeSpan.MinutesPerDay;
        var cos = elements.Inclination.Cos;
        var beta2 = 1 - elements.Eccentricity * elements.Eccentricity;

        // δ(a) = ¾ J₂ (3 cos²i − 1) / (β³ a²)
        var oblateness = 0.75 * Wgs72.J2 * (3 * cos * cos - 1) / (beta2 * Math.Sqrt(beta2));

        // a₀ = a₁ (1 − δ₁/3 − δ₁² − 134 δ₁³/81),  n″ = n / (1 + δ(a₀))
        var a1 = Wgs72.SemiMajorAxis(kozai);
        var delta1 = oblateness / (a1 * a1);
        var a0 = a1 * (1 - delta1 * (1.0 / 3 + delta1 * (1 + delta1 * 134 / 81)));
        return kozai / (1 + oblateness / (a0 * a0));
    }
}
