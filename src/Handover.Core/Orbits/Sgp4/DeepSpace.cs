namespace Handover.Core.Orbits.Sgp4;

/// <summary>
/// What SDP4 adds for periods of 225 minutes and more: the Sun, the Moon, and resonance with the Earth's turning.
/// It takes one time, which all lanes share.
/// </summary>
internal sealed class DeepSpace
{
    public const double ShortestPeriodMinutes = 225;

    // Within 3° of the equator, the node is given no secular drift.
    private const double NearlyEquatorial = 5.2359877e-2;

    // Below this inclination, the periodic terms take Lyddane's form, which does not divide by sin i.
    private const double LyddaneInclination = 0.2;

    private const double JulianDateOf1900 = 2_415_020;
    private const double JulianDateOfOrigin = 2_451_544.5;

    private readonly ThirdBody sun;
    private readonly ThirdBody moon;
    private readonly ElementShift rates;
    private readonly double nodeRate;
    private readonly double perigeeRate;
    private readonly Resonance? resonance;

    public DeepSpace(in MeanOrbit epoch, in ZonalDrift drift, double epochTime)
    {
        // The published states have the epoch rounded to a Julian date (40 µs), which shows in very eccentric orbits.
        var julianDate = JulianDateOfOrigin + epochTime / TimeSpan.SecondsPerDay;
        sun = ThirdBody.Sun(julianDate - JulianDateOf1900, epoch);
        moon = ThirdBody.Moon(julianDate - JulianDateOf1900, epoch);
        rates = sun.Rates + moon.Rates;

        var (sin, cos) = Math.SinCos(epoch.Inclination);
        nodeRate = epoch.Inclination is < NearlyEquatorial or > Math.PI - NearlyEquatorial ? 0 : rates.Swivel / sin;
        perigeeRate = rates.Apse - cos * nodeRate;

        if (ResonantField.Of(epoch, drift.ArgumentOfPerigee) is { } field)
        {
            var driftRate = field.Longitude(
                drift.MeanAnomaly + rates.MeanAnomaly,
                drift.ArgumentOfPerigee + perigeeRate,
                drift.Node + nodeRate - SiderealTime.RadiansPerMinute);
            resonance = new Resonance(field, epoch, SiderealTime.RadiansAt(epochTime), driftRate);
        }
    }

    /// <returns>False if the resonance cannot be followed that far.</returns>
    public bool TryApplySecular<T>(ref MeanOrbits<T> orbit, double minutes)
        where T : struct, ILanes<T>
    {
        orbit.Eccentricity += rates.Eccentricity * minutes;
        orbit.Inclination += rates.Inclination * minutes;
        orbit.MeanAnomaly += rates.MeanAnomaly * minutes;
        orbit.ArgumentOfPerigee += perigeeRate * minutes;
        orbit.Node += nodeRate * minutes;
        return resonance?.TryApply(ref orbit, minutes) ?? true;
    }

    /// <summary>The inclination may come out negative, which describes the same orbit to every later stage.</summary>
    public void ApplyPeriodic<T>(ref MeanOrbits<T> orbit, double minutes)
        where T : struct, ILanes<T>
    {
        var shift = sun.PeriodicShift(minutes) + moon.PeriodicShift(minutes);
        orbit.Eccentricity += shift.Eccentricity;
        orbit.Inclination += shift.Inclination;
        orbit.MeanAnomaly += shift.MeanAnomaly;

        var (sin, cos) = Math.SinCos(orbit.Inclination);
        var nodeShift = shift.Swivel / sin;
        if (orbit.Inclination < LyddaneInclination)
        {
            // Shift the pole (sin i sin Ω, sin i cos Ω) and the longitude M + ω + Ω cos i instead.
            // The latter depends on how Ω is wrapped.
            nodeShift = Math.Atan2(shift.Swivel, sin + shift.Inclination * cos);
            orbit.ArgumentOfPerigee -= shift.Inclination * (orbit.Node.First % Math.Tau) * sin;
        }

        orbit.Node += nodeShift;
        orbit.ArgumentOfPerigee += shift.Apse - cos * nodeShift;
    }
}
