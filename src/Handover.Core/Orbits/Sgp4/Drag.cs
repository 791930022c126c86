using System.Runtime.CompilerServices;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>What the air does to the mean elements, as series in the time from the epoch.</summary>
internal readonly struct Drag
{
    // Below this perigee, and in deep space, the series stop at their first terms.
    private const double LowPerigeeRadius = 1 + 220 / Wgs72.RadiusKm;

    private readonly double c1, d2, d3, d4;
    private readonly double lead2, lead3, lead4, lead5;
    private readonly double nodeLead;
    private readonly double eccentricityRate, eccentricitySwing, sinAnomalyAtEpoch;
    private readonly double perigeeRate, anomalySwing, eta, cubeAtEpoch;

    public Drag(in MeanOrbit epoch, in ZonalDrift drift, double bStar, bool isDeepSpace)
    {
        var air = new DragCoefficients(epoch);
        var a = epoch.SemiMajorAxis;
        var n = epoch.MeanMotion;
        c1 = bStar * air.C2;
        eccentricityRate = bStar * air.C4;
        nodeLead = 3.5 * epoch.BetaSquared * drift.NodeToFirstOrder * c1;
        lead2 = n * 1.5 * c1;
        if (isDeepSpace || epoch.PerigeeRadius < LowPerigeeRadius)
        {
            return;
        }

        // D₂ = 4 a ξ C₁²,  D₃ = 4 a ξ² (17a + s) C₁³ / 3,  D₄ = 2 a² ξ³ (221a + 31s) C₁⁴ / 3
        var c1Squared = c1 * c1;
        d2 = 4 * a * air.Xi * c1Squared;
        d3 = d2 * air.Xi * (17 * a + air.S) * c1 / 3;
        d4 = d2 * a * air.Xi * air.Xi * (221 * a + 31 * air.S) * c1Squared / 6;

        // A sinking satellite runs ahead by ∫ n (f⁻³ − 1) dt, taken to the fifth power of t.
        lead3 = n * (d2 + 2 * c1Squared);
        lead4 = n * (3 * d3 + c1 * (12 * d2 + 10 * c1Squared)) / 4;
        lead5 = n * (3 * d4 + 12 * c1 * d3 + 6 * d2 * d2 + 15 * c1Squared * (2 * d2 + c1Squared)) / 5;

        var anomaly = Phasor.Of(epoch.MeanAnomaly);
        eta = air.Eta;
        sinAnomalyAtEpoch = anomaly.Sin;
        cubeAtEpoch = Math.Pow(1 + eta * anomaly.Cos, 3);
        eccentricitySwing = bStar * air.C5;
        anomalySwing = bStar * air.CM;
        perigeeRate = bStar * air.C3 * Math.Cos(epoch.ArgumentOfPerigee);
    }

    /// <summary>
    /// f = 1 − C₁t − D₂t² − D₃t³ − D₄t⁴, where a = a₀ f². It is concave, so once it has fallen it never rises again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Shrinkage<T>(T t)
        where T : struct, ILanes<T> => 1 - t * (c1 + t * (d2 + t * (d3 + t * d4)));

    /// <summary>The most that drag takes from the eccentricity at any point of the revolution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T GreatestEccentricityLoss<T>(T t)
        where T : struct, ILanes<T> =>
        eccentricityRate * t + Math.Abs(eccentricitySwing) - eccentricitySwing * sinAnomalyAtEpoch;

    /// <summary>How far the node runs ahead; apart, as a resonant orbit's anomaly is measured from the node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T NodeLead<T>(T t)
        where T : struct, ILanes<T> => nodeLead * t * t;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply<T>(ref MeanOrbits<T> orbit, T t)
        where T : struct, ILanes<T>
    {
        // δ = B* C₃ cos ω₀ t + B* C_M [(1 + η cos M)³ − (1 + η cos M₀)³] moves from the perigee to the anomaly.
        var anomaly = Phasors<T>.Of(orbit.MeanAnomaly);
        var depth = 1 + eta * anomaly.Cos;
        var shift = perigeeRate * t + anomalySwing * (depth * depth * depth - cubeAtEpoch);
        orbit.ArgumentOfPerigee -= shift;
        orbit.MeanAnomaly += shift + t * t * (lead2 + t * (lead3 + t * (lead4 + t * lead5)));

        // e = e₀ − B* C₄ t − B* C₅ (sin(M + δ) − sin M₀)
        var sinAnomaly = anomaly.TurnedBy(shift).Sin;
        orbit.Eccentricity -= eccentricityRate * t + eccentricitySwing * (sinAnomaly - sinAnomalyAtEpoch);

        var shrinkage = Shrinkage(t);
        orbit.SemiMajorAxis *= shrinkage * shrinkage;
    }
}
