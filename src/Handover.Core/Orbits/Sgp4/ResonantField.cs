namespace Handover.Core.Orbits.Sgp4;

/// <summary>
/// The tesseral harmonics that pull the same way on every revolution of a one-day or an eccentric half-day orbit.
/// </summary>
internal sealed class ResonantField
{
    private readonly bool isHalfDay;
    private readonly Term[] terms;
    private readonly double perigeeAtEpoch;
    private readonly double perigeeRate;

    private ResonantField(bool isHalfDay, in MeanOrbit epoch, double perigeeRate)
    {
        this.isHalfDay = isHalfDay;
        this.perigeeRate = perigeeRate;
        perigeeAtEpoch = epoch.ArgumentOfPerigee;

        // A harmonic of degree l weighs 3 n² / aˡ.
        var perAxis = 1 / epoch.SemiMajorAxis;
        var degree2 = 3 * epoch.MeanMotion * epoch.MeanMotion * perAxis * perAxis;
        var inclination = Phasor.Of(epoch.Inclination);
        terms = isHalfDay
            ? HalfDayTerms(epoch.Eccentricity, inclination, degree2, perAxis)
            : OneDayTerms(epoch.Eccentricity, inclination, degree2, perAxis);
    }

    /// <summary>Null for an orbit that is not resonant.</summary>
    public static ResonantField? Of(in MeanOrbit epoch, double perigeeRate) => epoch.MeanMotion switch
    {
        > 0.0034906585 and < 0.0052359877 => new(isHalfDay: false, epoch, perigeeRate),
        >= 8.26e-3 and <= 9.24e-3 when epoch.Eccentricity >= 0.5 => new(isHalfDay: true, epoch, perigeeRate),
        _ => null,
    };

    /// <summary>
    /// The slow angle λ: M + ω + (Ω − θ) for a one-day orbit, M + 2 (Ω − θ) for a half-day one.
    /// Given rates, it gives its rate.
    /// </summary>
    public double Longitude(double meanAnomaly, double argumentOfPerigee, double nodeFromGreenwich) =>
        meanAnomaly + nodeFromGreenwich + (isHalfDay ? nodeFromGreenwich : argumentOfPerigee);

    /// <summary>ṅ = Σ D sin(j ω + k λ − φ), and its derivative with respect to λ.</summary>
    public (double Pull, double Slope) At(double longitude, double minutes)
    {
        var perigee = perigeeAtEpoch + perigeeRate * minutes;
        var pull = 0.0;
        var slope = 0.0;
        foreach (var term in terms)
        {
            var (sin, cos) = Math.SinCos(term.J * perigee + term.K * longitude - term.Phase);
            pull += term.Size * sin;
            slope += term.K * term.Size * cos;
        }

        return (pull, slope);
    }

    // Each size is the degree's weight × the harmonic's strength × Kaula's functions F of the inclination and G of e.
    private static Term[] OneDayTerms(double e, Phasor inclination, double degree2, double perAxis)
    {
        var (sin, cos) = inclination;
        var up = 1 + cos;
        var f311 = 0.9375 * sin * sin * (1 + 3 * cos) - 0.75 * up;
        var f220 = 0.75 * up * up;
        var f330 = 1.875 * up * up * up;

        var e2 = e * e;
        var g310 = 1 + 2 * e2;
        var g200 = Polynomial(e2, 1, -2.5, 0.8125);
        var g300 = Polynomial(e2, 1, -6, 6.60937);

        var degree3 = degree2 * perAxis;
        return
        [
            new(degree3 * 2.1460748e-6 * f311 * g310, 0, 1, 0.13130908),
            new(2 * degree2 * 1.7891679e-6 * f220 * g200, 0, 2, 2 * 2.8843198),
            new(3 * degree3 * 2.2123015e-7 * f330 * g300, 0, 3, 3 * 0.37448087),
        ];
    }

    private static Term[] HalfDayTerms(double e, Phasor inclination, double degree2, double perAxis)
    {
        var (sin, cos) = inclination;
        var sin2 = sin * sin;
        var f220 = 0.75 * (1 + cos) * (1 + cos);
        var f221 = 1.5 * sin2;
        var f321 = 1.875 * sin * Polynomial(cos, 1, -2, -3);
        var f322 = -1.875 * sin * Polynomial(cos, 1, 2, -3);
        var f441 = 35 * sin2 * f220;
        var f442 = 39.375 * sin2 * sin2;
        var f522 = 9.84375 * sin * (sin2 * Polynomial(cos, 1, -2, -5) + 0.33333333 * Polynomial(cos, -2, 4, 6));
        var f523 = sin * (4.92187512 * sin2 * Polynomial(cos, -2, -4, 10) + 6.56250012 * Polynomial(cos, 1, 2, -3));
        var f542 = 29.53125 * sin * Polynomial(cos, 2, -8, -12, 8, 10);
        var f543 = 29.53125 * sin * Polynomial(cos, -2, -8, 12, 8, -10);

        // The eccentricity functions are fits, in pieces.
        var g201 = -0.306 - 0.440 * (e - 0.64);
        var g211 = e <= 0.65
            ? Polynomial(e, 3.616, -13.247, 16.290)
            : Polynomial(e, -72.099, 331.819, -508.738, 266.724);
        var g310 = e <= 0.65
            ? Polynomial(e, -19.302, 117.390, -228.419, 156.591)
            : Polynomial(e, -346.844, 1582.851, -2415.925, 1246.113);
        var g322 = e <= 0.65
            ? Polynomial(e, -18.9068, 109.7927, -214.6334, 146.5816)
            : Polynomial(e, -342.585, 1554.908, -2366.899, 1215.972);
        var g410 = e <= 0.65
            ? Polynomial(e, -41.122, 242.694, -471.094, 313.953)
            : Polynomial(e, -1052.797, 4758.686, -7193.992, 3651.957);
        var g422 = e <= 0.65
            ? Polynomial(e, -146.407, 841.880, -1629.014, 1083.435)
            : Polynomial(e, -3581.69, 16178.11, -24462.77, 12422.52);
        var g520 = e switch
        {
            <= 0.65 => Polynomial(e, -532.114, 3017.977, -5740.032, 3708.276),
            <= 0.715 => Polynomial(e, 1464.74, -4664.75, 3763.64),
            _ => Polynomial(e, -5149.66, 29936.92, -54087.36, 31324.56),
        };
        var g521 = e < 0.7
            ? Polynomial(e, -822.71072, 4568.6173, -8491.4146, 5337.524)
            : Polynomial(e, -51752.104, 218913.95, -309468.16, 146349.42);
        var g532 = e < 0.7
            ? Polynomial(e, -853.666, 4690.25, -8624.77, 5341.4)
            : Polynomial(e, -40023.88, 170470.89, -242699.48, 115605.82);
        var g533 = e < 0.7
            ? Polynomial(e, -919.2277, 4988.61, -9064.77, 5542.21)
            : Polynomial(e, -37995.78, 161616.52, -229838.2, 109377.94);

        var degree3 = degree2 * perAxis;
        var degree4 = degree3 * perAxis;
        var degree5 = degree4 * perAxis;
        var size22 = degree2 * 1.7891679e-6;
        const double Phase22 = 5.7686396;
        var size32 = degree3 * 3.7393792e-7;
        const double Phase32 = 0.95240898;
        var size44 = 2 * degree4 * 7.3636953e-9;
        const double Phase44 = 1.8014998;
        var size52 = degree5 * 1.1428639e-7;
        const double Phase52 = 1.0508330;
        var size54 = 2 * degree5 * 2.1765803e-9;
        const double Phase54 = 4.4108898;
        return
        [
            new(size22 * f220 * g201, 2, 1, Phase22),
            new(size22 * f221 * g211, 0, 1, Phase22),
            new(size32 * f321 * g310, 1, 1, Phase32),
            new(size32 * f322 * g322, -1, 1, Phase32),
            new(size44 * f441 * g410, 2, 2, Phase44),
            new(size44 * f442 * g422, 0, 2, Phase44),
            new(size52 * f522 * g520, 1, 1, Phase52),
            new(size52 * f523 * g532, -1, 1, Phase52),
            new(size54 * f542 * g521, 1, 2, Phase54),
            new(size54 * f543 * g533, -1, 2, Phase54),
        ];
    }

    private static double Polynomial(double x, double c0, double c1, double c2, double c3 = 0, double c4 = 0) =>
        c0 + x * (c1 + x * (c2 + x * (c3 + x * c4)));

    private readonly record struct Term(double Size, int J, int K, double Phase);
}
