using Handover.Core.Orbits.Sgp4;

namespace Handover.Core.Tests.Orbits;

/// <summary>
/// Near-Earth SGP4 as Spacetrack Report No. 3 states it: one time at once, with plain angles and the library's sines.
/// It shares with the product only the constants of an element set, which the published verification states check.
/// </summary>
internal sealed class PlainSgp4(MeanElements elements)
{
    private const double J3OverJ2 = Wgs72.J3 / Wgs72.J2;

    private readonly MeanOrbit epoch = MeanOrbit.AtEpoch(elements);

    public OrbitFault Locate(double time, out Vec3 positionKm)
    {
        positionKm = default;
        var mean = MeanAt((time - Timeline.ToSeconds(elements.Epoch)) * (1.0 / 60), out var lifetimeFault);
        if (mean.Eccentricity is not (>= -0.001 and < 1))
        {
            return OrbitFault.ElementsOutOfRange;
        }

        positionKm = Teme(mean, out var radius).RotatedAboutZ(new(-SiderealAngle(time)));
        return !double.IsFinite(positionKm.X) ? OrbitFault.ElementsOutOfRange
            : radius < 1 ? OrbitFault.Decayed
            : lifetimeFault;
    }

    // A whole day of 86,400 s is a whole turn, and leaving those out keeps the digits that a millimetre needs.
    private static double SiderealAngle(double time)
    {
        var t = (time - 43_200) / (36_525 * 86_400.0);
        var seconds = 67_310.54841 + (time - 43_200) % 86_400 + 8_640_184.812866 * t + 0.093104 * t * t - 6.2e-6 * t * t * t;
        return seconds * Math.Tau / 86_400;
    }

    private static Vec3 Teme(MeanOrbit mean, out double radius)
    {
        var a = mean.SemiMajorAxis;
        var e = Math.Max(mean.Eccentricity, 1e-6);
        var (sinI, cosI) = Math.SinCos(mean.Inclination);

        var longPeriod = -0.5 * J3OverJ2 * sinI / (a * (1 - e * e));
        var ax = e * Math.Cos(mean.ArgumentOfPerigee);
        var ay = e * Math.Sin(mean.ArgumentOfPerigee) + longPeriod;
        var lead = 0.5 * longPeriod * ax * (3 + 5 * cosI) / Math.Max(1 + cosI, 1.5e-12);
        var meanArgument = Math.IEEERemainder(mean.MeanAnomaly + mean.ArgumentOfPerigee + lead, Math.Tau);

        var x = meanArgument;
        for (var i = 0; i < 10; i++)
        {
            var residual = meanArgument - ay * Math.Cos(x) + ax * Math.Sin(x) - x;
            x += Math.Clamp(residual / (1 - ax * Math.Cos(x) - ay * Math.Sin(x)), -0.95, 0.95);
        }

        var beta = Math.Sqrt(1 - ax * ax - ay * ay);
        var p = a * beta * beta;
        var r = a * (1 - ax * Math.Cos(x) - ay * Math.Sin(x));
        var k = (ax * Math.Sin(x) - ay * Math.Cos(x)) / (1 + beta);
        var u = Math.Atan2(Math.Sin(x) - ay - ax * k, Math.Cos(x) - ax + ay * k);

        var k2 = 0.5 * Wgs72.J2 / (p * p);
        radius = r * (1 - 1.5 * k2 * beta * (3 * cosI * cosI - 1)) + 0.5 * k2 * p * sinI * sinI * Math.Cos(2 * u);
        var argument = u - 0.25 * k2 * (7 * cosI * cosI - 1) * Math.Sin(2 * u);
        var node = mean.Node + 1.5 * k2 * cosI * Math.Sin(2 * u);
        var inclination = mean.Inclination + 1.5 * k2 * cosI * sinI * Math.Cos(2 * u);

        var (sinU, cosU) = Math.SinCos(argument);
        var fromNode = new Vec3(cosU, sinU * Math.Cos(inclination), sinU * Math.Sin(inclination));
        return fromNode.RotatedAboutZ(new(node)) * (radius * Wgs72.RadiusKm);
    }

    private MeanOrbit MeanAt(double t, out OrbitFault lifetimeFault)
    {
        var drift = new ZonalDrift(epoch);
        var air = new DragCoefficients(epoch);
        var bStar = elements.BStarPerEarthRadius;
        var a0 = epoch.SemiMajorAxis;
        var c1 = bStar * air.C2;

        var anomaly = epoch.MeanAnomaly + drift.MeanAnomaly * t;
        var shrinkage = 1 - c1 * t;
        var lead = 1.5 * c1 * t * t;
        var shift = 0.0;
        var swing = 0.0;
        if ((epoch.PerigeeRadius - 1) * Wgs72.RadiusKm >= 220)
        {
            var d2 = 4 * a0 * air.Xi * Math.Pow(c1, 2);
            var d3 = 4.0 / 3 * a0 * Math.Pow(air.Xi, 2) * (17 * a0 + air.S) * Math.Pow(c1, 3);
            var d4 = 2.0 / 3 * a0 * a0 * Math.Pow(air.Xi, 3) * (221 * a0 + 31 * air.S) * Math.Pow(c1, 4);
            shrinkage -= d2 * Math.Pow(t, 2) + d3 * Math.Pow(t, 3) + d4 * Math.Pow(t, 4);
            lead += (d2 + 2 * c1 * c1) * Math.Pow(t, 3)
                + (3 * d3 + 12 * c1 * d2 + 10 * Math.Pow(c1, 3)) / 4 * Math.Pow(t, 4)
                + (3 * d4 + 12 * c1 * d3 + 6 * d2 * d2 + 30 * c1 * c1 * d2 + 15 * Math.Pow(c1, 4)) / 5 * Math.Pow(t, 5);
            shift = bStar * air.C3 * Math.Cos(epoch.ArgumentOfPerigee) * t
                + bStar * air.CM * (Depth(anomaly) - Depth(epoch.MeanAnomaly));
            swing = bStar * air.C5;
        }

        var steadyEccentricity = epoch.Eccentricity - bStar * air.C4 * t + swing * Math.Sin(epoch.MeanAnomaly);
        var mean = epoch with
        {
            SemiMajorAxis = a0 * shrinkage * shrinkage,
            Eccentricity = steadyEccentricity - swing * Math.Sin(anomaly + shift),
            Node = epoch.Node + drift.Node * t + 3.5 * epoch.BetaSquared * drift.NodeToFirstOrder * c1 * t * t,
            ArgumentOfPerigee = epoch.ArgumentOfPerigee + drift.ArgumentOfPerigee * t - shift,
            MeanAnomaly = anomaly + shift + epoch.MeanMotion * lead,
        };

        // The rules of docs/element-sets.md.
        var perigeeKm = (mean.SemiMajorAxis * (1 - Math.Max(mean.Eccentricity, 1e-6)) - 1) * Wgs72.RadiusKm;
        lifetimeFault = shrinkage < 0 || mean.SemiMajorAxis > 1.5 * a0 ? OrbitFault.Absurd
            : perigeeKm < 20 ? OrbitFault.Decayed
            : steadyEccentricity - Math.Abs(swing) < -0.001 ? OrbitFault.ElementsOutOfRange
            : OrbitFault.None;
        return mean;

        double Depth(double meanAnomaly) => Math.Pow(1 + air.Eta * Math.Cos(meanAnomaly), 3);
    }
}
