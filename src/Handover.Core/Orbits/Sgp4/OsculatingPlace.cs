using System.Runtime.CompilerServices;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>The last stage: J₂'s short-period terms move the point on the ellipse to where the satellite is.</summary>
internal readonly struct OsculatingPlace<T>
    where T : struct, ILanes<T>
{
    private readonly Phasors<T> argumentOfLatitude;
    private readonly Phasors<T> node;
    private readonly Phasors<T> inclination;

    /// <param name="meanNode">Measured in the frame in which the vectors are wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OsculatingPlace(in Ellipse<T> ellipse, in InclinationTerms tilt, in Phasors<T> meanNode)
    {
        var (sinI, cosI) = tilt.Angle;
        var (sin2U, cos2U) = ellipse.ArgumentOfLatitude.Doubled;

        // k₁ = J₂ / 2p,  k₂ = J₂ / 2p²
        var perP = 1 / ellipse.SemiLatusRectum;
        var k1 = 0.5 * Wgs72.J2 * perP;
        var k2 = k1 * perP;

        // Δr = −(3/2) k₂ r β (3θ² − 1) + ½ k₁ sin²i cos 2u
        Radius = ellipse.Radius * (1 - 1.5 * tilt.Zonal * k2 * ellipse.Beta) + 0.5 * sinI * sinI * k1 * cos2U;

        // Δu = −¼ k₂ (7θ² − 1) sin 2u,  ΔΩ = (3/2) k₂ θ sin 2u,  Δi = (3/2) k₂ θ sin i cos 2u
        argumentOfLatitude = ellipse.ArgumentOfLatitude.TurnedBy(-0.25 * (7 * cosI * cosI - 1) * k2 * sin2U);
        node = meanNode.TurnedBy(1.5 * cosI * k2 * sin2U);
        inclination = new Phasors<T>(sinI, cosI).TurnedBy(1.5 * cosI * sinI * k2 * cos2U);
    }

    /// <summary>The distance from the Earth's centre, in Earth radii.</summary>
    public T Radius { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3s<T> PositionKm() => InSpace(Radius * Wgs72.RadiusKm, 0);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public Vec3s<T> VelocityKmPerS(in Ellipse<T> ellipse, in InclinationTerms tilt)
    {
        var (sin2U, cos2U) = ellipse.ArgumentOfLatitude.Doubled;
        var sinSquared = tilt.Angle.Sin * tilt.Angle.Sin;
        var rootA = T.Sqrt(ellipse.SemiMajorAxis);

        // k = J₂ / (2 p a^1.5)
        var k = 0.5 * Wgs72.J2 / (ellipse.SemiLatusRectum * ellipse.SemiMajorAxis * rootA);

        // ṙ = kₑ [√a e sin E / r − k sin²i sin 2u],  r ḟ = kₑ [√p / r + k (sin²i cos 2u + 3 (3θ² − 1)/2)]
        var outward = rootA * ellipse.ESinE / ellipse.Radius - k * sinSquared * sin2U;
        var forward = rootA * ellipse.Beta / ellipse.Radius + k * (sinSquared * cos2U + 1.5 * tilt.Zonal);
        var kmPerS = Wgs72.Ke * Wgs72.RadiusKm / 60;
        return InSpace(outward * kmPerS, forward * kmPerS);
    }

    // A vector in the orbit's plane, turned by u, i and Ω.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3s<T> InSpace(T outward, T forward)
    {
        var towardsNode = outward * argumentOfLatitude.Cos - forward * argumentOfLatitude.Sin;
        var towardsApex = outward * argumentOfLatitude.Sin + forward * argumentOfLatitude.Cos;
        var alongEquator = towardsApex * inclination.Cos;
        return new(
            towardsNode * node.Cos - alongEquator * node.Sin,
            towardsNode * node.Sin + alongEquator * node.Cos,
            towardsApex * inclination.Sin);
    }
}
