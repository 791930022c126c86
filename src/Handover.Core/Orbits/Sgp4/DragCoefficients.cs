namespace Handover.Core.Orbits.Sgp4;

/// <summary>
/// The density law ρ ∝ ((q₀ − s) / (r − s))⁴, averaged over one orbit. The names are those of Spacetrack Report No. 3;
/// each C is still to be multiplied by B*.
/// </summary>
internal readonly struct DragCoefficients
{
    // Below this eccentricity the perigee is ill defined, and the terms that divide by e are left out.
    private const double NearlyCircular = 1e-4;

    public DragCoefficients(in MeanOrbit epoch)
    {
        var a = epoch.SemiMajorAxis;
        var e = epoch.Eccentricity;
        var n = epoch.MeanMotion;
        var (sin, cos) = Math.SinCos(epoch.Inclination);
        var zonal = 3 * cos * cos - 1;

        // q₀ is 120 km up. s is 78 km up, or 78 km under a low perigee, but never under 20 km.
        var floorKm = Math.Clamp((epoch.PerigeeRadius - 1) * Wgs72.RadiusKm - 78, 20, 78);
        S = 1 + floorKm / Wgs72.RadiusKm;

        // ξ = 1 / (a − s),  η = a e ξ,  ψ² = |1 − η²|
        Xi = 1 / (a - S);
        Eta = a * e * Xi;
        var eta2 = Eta * Eta;
        var eEta = e * Eta;
        var psi2 = Math.Abs(1 - eta2);

        // Q = (q₀ − s)⁴ ξ⁴,  Q′ = Q / ψ⁷
        var ratio = (120 - floorKm) / Wgs72.RadiusKm * Xi;
        var density = ratio * ratio * ratio * ratio;
        var meanDensity = density / (psi2 * psi2 * psi2 * Math.Sqrt(psi2));
        var oblateness = Wgs72.J2 * Xi / psi2;

        // C₂ = Q′ n [a (1 + 3η²/2 + eη (4 + η²)) + ⅜ (J₂ ξ/ψ²) (3θ² − 1) (8 + 24η² + 3η⁴)]
        var spherical = a * (1 + 1.5 * eta2 + eEta * (4 + eta2));
        C2 = meanDensity * n * (spherical + 0.375 * oblateness * zonal * (8 + 3 * eta2 * (8 + eta2)));

        // C₄ = 2 Q′ n a β² [η (2 + η²/2) + e (½ + 2η²) − (J₂ ξ / aψ²) (steady + with perigee)]
        var steady = -3 * zonal * (1 - 2 * eEta + eta2 * (1.5 - 0.5 * eEta));
        var withPerigee = 0.75 * sin * sin * (2 * eta2 - eEta * (1 + eta2)) * Math.Cos(2 * epoch.ArgumentOfPerigee);
        var scale = 2 * meanDensity * a * epoch.BetaSquared;
        C4 = scale * n * (Eta * (2 + 0.5 * eta2) + e * (0.5 + 2 * eta2) - oblateness / a * (steady + withPerigee));

        // C₅ = 2 Q′ a β² [1 + 11 η (η + e)/4 + eη³]
        C5 = scale * (1 + 2.75 * (eta2 + eEta) + eEta * eta2);

        if (e > NearlyCircular)
        {
            // C₃ = −2 Q ξ (J₃/J₂) n sin i / e
            C3 = -2 * density * Xi * (Wgs72.J3 / Wgs72.J2) * n * sin / e;
            CM = -2.0 / 3 * density / eEta;
        }
    }

    public double S { get; }

    public double Xi { get; }

    public double Eta { get; }

    public double C2 { get; }

    public double C3 { get; }

    public double C4 { get; }

    public double C5 { get; }

    /// <summary>−2Q / 3eη, the size of drag's effect on the mean anomaly within one revolution.</summary>
    public double CM { get; }
}
