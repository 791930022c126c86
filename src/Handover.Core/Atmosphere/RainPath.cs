using Handover.Core.Geometry;

namespace Handover.Core.Atmosphere;

/// <summary>
/// ITU-R P.618-13, section 2.2.1.1: the slant path from a site below the rain height. Step numbers are those of that
/// section.
/// </summary>
internal sealed class RainPath
{
    public const double MaxFrequencyGhz = 55;
    public const double MinExceedancePercent = 0.001;
    public const double MaxExceedancePercent = 5;

    private const double EffectiveEarthRadiusKm = 8500;

    private readonly RainCoefficients coefficients;
    private readonly double rateMmPerH;
    private readonly double depthKm;
    private readonly double cosTwiceTilt;
    private readonly double circularDbPerKm;
    private readonly double? exceedancePercent;

    // χ: how far the site lies inside the latitudes of ±36°.
    private readonly double tropicalDeg;

    public RainPath(Weather weather, double frequencyGhz, GeodeticPoint site)
    {
        coefficients = RainCoefficients.At(frequencyGhz);
        rateMmPerH = weather.RainRateMmPerH;
        depthKm = weather.RainHeightKm - site.AltitudeKm;
        cosTwiceTilt = double.CosPi(weather.PolarizationTilt.Degrees / 90);
        circularDbPerKm = coefficients.DbPerKm(rateMmPerH, 0);
        exceedancePercent = weather.RainExceedancePercent is { } percent
            ? Math.Clamp(percent, MinExceedancePercent, MaxExceedancePercent)
            : null;
        tropicalDeg = Math.Max(0, 36 - Math.Abs(site.Latitude.Degrees));
    }

    public double LossDb(Angle elevation)
    {
        var held = new Angle(Math.Max(elevation.Radians, 0));
        var (sin, cos) = Math.SinCos(held.Radians);
        var dbPerKm = cosTwiceTilt == 0 ? circularDbPerKm : coefficients.DbPerKm(rateMmPerH, cos * cos * cosTwiceTilt);

        // Step 9: A₀.₀₁ = γ·L_E
        var lossDb = dbPerKm * EffectiveLengthKm(held.Degrees, sin, cos, dbPerKm);
        return exceedancePercent is { } percent && lossDb > 0 ? ExceededDb(lossDb, percent, held.Degrees, sin) : lossDb;
    }

    // The Recommendation changes formula at 5° and at 25°, with a small jump at each, on which a root finder could stick.
    // This weight of the lower formula goes from 0 to 1 over the hundredth of a degree below the change.
    private static double WeightBelow(double changeDeg, double elevationDeg) =>
        Math.Clamp((changeDeg - elevationDeg) * 100, 0, 1);

    // Step 2: L_s = h / sin θ, or 2h / (√(sin²θ + 2h / R_e) + sin θ) below 5°, where the Earth's curve counts.
    private double SlantLengthKm(double elevationDeg, double sin) =>
        2 * depthKm / (Math.Sqrt(sin * sin + WeightBelow(5, elevationDeg) * 2 * depthKm / EffectiveEarthRadiusKm) + sin);

    private double EffectiveLengthKm(double elevationDeg, double sin, double cos, double dbPerKm)
    {
        var frequencyGhz = coefficients.FrequencyGhz;
        var slantKm = SlantLengthKm(elevationDeg, sin);

        // Steps 3 and 6: the ground track L_G, and the horizontal reduction r.
        var groundKm = slantKm * Math.Abs(cos);
        var reduction = 1 / (1 + 0.78 * Math.Sqrt(groundKm * dbPerKm / frequencyGhz) - 0.38 * (1 - Math.Exp(-2 * groundKm)));

        // Step 7: the path leaves the rain cell by its side (ζ > θ) or by its top, whichever comes first.
        var inRainKm = Math.Min(slantKm * reduction, depthKm / sin);
        var steepness = 31 * (1 - Math.Exp(-elevationDeg / (1 + tropicalDeg)));
        var adjustment =
            1 / (1 + Math.Sqrt(sin) * (steepness * Math.Sqrt(inRainKm * dbPerKm) / (frequencyGhz * frequencyGhz) - 0.45));

        // Step 8: L_E = L_R·v
        return inRainKm * adjustment;
    }

    // Step 10: A_p = A₀.₀₁·(p / 0.01)^−(0.655 + 0.033 ln p − 0.045 ln A₀.₀₁ − β (1 − p) sin θ)
    private double ExceededDb(double referenceDb, double percent, double elevationDeg, double sin)
    {
        var beta = percent < 1 && tropicalDeg > 0
            ? 0.005 * tropicalDeg + WeightBelow(25, elevationDeg) * (1.8 - 4.25 * sin)
            : 0;
        var exponent = 0.655 + 0.033 * Math.Log(percent) - 0.045 * Math.Log(referenceDb) - beta * (1 - percent) * sin;
        return referenceDb * Math.Pow(percent / 0.01, -exponent);
    }
}
