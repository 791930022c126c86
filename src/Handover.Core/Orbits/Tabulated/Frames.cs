using Handover.Core.Geometry;
using Handover.Core.Orbits.Sgp4;

namespace Handover.Core.Orbits.Tabulated;

internal enum Frame
{
    /// <summary>The mean equator and equinox of J2000.0. GCRF is within 0.03″ of it.</summary>
    J2000,

    /// <summary>The true equator and mean equinox of date.</summary>
    Teme,
    EarthFixed,
}

/// <summary>Turns states into TEME, and from there to the Earth as SGP4's are: with UT1 = UTC and no polar motion.</summary>
internal static class Frames
{
    private const double ArcsecondRad = Math.PI / 648_000;

    private static readonly Vec3 SpinRadPerS = new(0, 0, SiderealTime.RadiansPerMinute / 60);

    // The IAU 1980 nutation's terms of 0.0046″ and more: the multiples of l, l′, F, D and Ω, then Δψ and Δε in 0.0001″.
    private static readonly (int L, int Lp, int F, int D, int Node, double Longitude, double Obliquity)[] Nutation =
    [
        (0, 0, 0, 0, 1, -171_996, 92_025), (0, 0, 2, -2, 2, -13_187, 5736), (0, 0, 2, 0, 2, -2274, 977),
        (0, 0, 0, 0, 2, 2062, -895),
        (0, 1, 0, 0, 0, 1426, 54), (1, 0, 0, 0, 0, 712, -7), (0, 1, 2, -2, 2, -517, 224), (0, 0, 2, 0, 1, -386, 200),
        (1, 0, 2, 0, 2, -301, 129), (0, -1, 2, -2, 2, 217, -95), (1, 0, 0, -2, 0, -158, -1), (0, 0, 2, -2, 1, 129, -70),
        (-1, 0, 2, 0, 2, 123, -53), (1, 0, 0, 0, 1, 63, -33), (0, 0, 0, 2, 0, 63, -2), (-1, 0, 2, 2, 2, -59, 26),
        (-1, 0, 0, 0, 1, -58, 32), (1, 0, 2, 0, 1, -51, 27), (2, 0, 0, -2, 0, 48, 1), (-2, 0, 2, 0, 1, 46, -24),
    ];

    public static Sample ToTeme(Frame frame, Sample sample)
    {
        if (frame == Frame.EarthFixed)
        {
            var angle = new Angle(SiderealTime.RadiansAt(AtomicTime.ToTimeline(sample.Time)));
            var velocityKmPerS = sample.VelocityKmPerS + SpinRadPerS.Cross(sample.PositionKm);
            return new(sample.Time, sample.PositionKm.RotatedAboutZ(angle), velocityKmPerS.RotatedAboutZ(angle));
        }

        return frame == Frame.J2000 ? FromJ2000(sample) : sample;
    }

    /// <param name="time">On the <see cref="Timeline"/>.</param>
    public static OrbitState ToEarth(double time, Sample teme)
    {
        var angle = new Angle(-SiderealTime.RadiansAt(time));
        var positionKm = teme.PositionKm.RotatedAboutZ(angle);
        return new(positionKm, teme.VelocityKmPerS.RotatedAboutZ(angle) - SpinRadPerS.Cross(positionKm));
    }

    // IAU 1976 precession, then nutation, then back along the true equator by the equation of the equinoxes.
    private static Sample FromJ2000(Sample sample)
    {
        var t = AtomicTime.Centuries(sample.Time);
        var zeta = new Angle(t * (2306.2181 + t * (0.30188 + t * 0.017998)) * ArcsecondRad);
        var z = new Angle(t * (2306.2181 + t * (1.09468 + t * 0.018203)) * ArcsecondRad);
        var thetaRad = t * (2004.3109 - t * (0.42665 + t * 0.041833)) * ArcsecondRad;
        var obliquityRad = (84_381.448 - t * (46.8150 + t * 0.00059)) * ArcsecondRad;
        var (inLongitudeRad, inObliquityRad) = NutationAt(t);
        return new(sample.Time, Turn(sample.PositionKm), Turn(sample.VelocityKmPerS));

        Vec3 Turn(Vec3 vector)
        {
            var meanOfDate = AboutY(vector.RotatedAboutZ(zeta), -thetaRad).RotatedAboutZ(z);
            var ecliptic = AboutX(meanOfDate, -obliquityRad).RotatedAboutZ(new(inLongitudeRad));
            var trueOfDate = AboutX(ecliptic, obliquityRad + inObliquityRad);
            return trueOfDate.RotatedAboutZ(new(-inLongitudeRad * Math.Cos(obliquityRad)));
        }
    }

    private static (double InLongitudeRad, double InObliquityRad) NutationAt(double t)
    {
        var moonAnomalyDeg = 134.96298 + 477_198.867398 * t;
        var sunAnomalyDeg = 357.52772 + 35_999.050340 * t;
        var moonLatitudeDeg = 93.27191 + 483_202.017538 * t;
        var elongationDeg = 297.85036 + 445_267.111480 * t;
        var nodeDeg = 125.04452 - 1934.136261 * t;
        var inLongitude = 0.0;
        var inObliquity = 0.0;
        foreach (var term in Nutation)
        {
            var argumentDeg = term.L * moonAnomalyDeg + term.Lp * sunAnomalyDeg + term.F * moonLatitudeDeg
                + term.D * elongationDeg + term.Node * nodeDeg;
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(argumentDeg));
            inLongitude += term.Longitude * sin;
            inObliquity += term.Obliquity * cos;
        }

        return (inLongitude * 1e-4 * ArcsecondRad, inObliquity * 1e-4 * ArcsecondRad);
    }

    private static Vec3 AboutX(Vec3 vector, double radians)
    {
        var (sin, cos) = Math.SinCos(radians);
        return new(vector.X, cos * vector.Y - sin * vector.Z, sin * vector.Y + cos * vector.Z);
    }

    private static Vec3 AboutY(Vec3 vector, double radians)
    {
        var (sin, cos) = Math.SinCos(radians);
        return new(cos * vector.X + sin * vector.Z, vector.Y, cos * vector.Z - sin * vector.X);
    }
}
