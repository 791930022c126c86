namespace Handover.Core.Atmosphere;

/// <summary>ITU-R P.838-3: the power law γ = k·R^α at one frequency, for horizontal and vertical polarization.</summary>
internal sealed record RainCoefficients(double FrequencyGhz, double KH, double KV, double AlphaH, double AlphaV)
{
    public const double MinFrequencyGhz = 1;
    public const double MaxFrequencyGhz = 1000;

    // Tables 1 to 4.
    private static readonly Fit LogKHFit = new(-0.18961, 0.71147,
        [(-5.33980, -0.10008, 1.13098), (-0.35351, 1.26970, 0.45400), (-0.23789, 0.86036, 0.15354), (-0.94158, 0.64552, 0.16817)]);

    private static readonly Fit LogKVFit = new(-0.16398, 0.63297,
        [(-3.80595, 0.56934, 0.81061), (-3.44965, -0.22911, 0.51059), (-0.39902, 0.73042, 0.11899), (0.50167, 1.07319, 0.27195)]);

    private static readonly Fit AlphaHFit = new(0.67849, -1.95537,
    [
        (-0.14318, 1.82442, -0.55187), (0.29591, 0.77564, 0.19822), (0.32177, 0.63773, 0.13164),
        (-5.37610, -0.96230, 1.47828), (16.1721, -3.29980, 3.43990),
    ]);

    private static readonly Fit AlphaVFit = new(-0.053739, 0.83433,
    [
        (-0.07771, 2.33840, -0.76284), (0.56727, 0.95545, 0.54039), (-0.20238, 1.14520, 0.26809),
        (-48.2991, 0.791669, 0.116226), (48.5833, 0.791459, 0.116479),
    ]);

    // A run has one carrier, so remembering the last answer spares all its terminals but the first the fits.
    [ThreadStatic]
    private static RainCoefficients? latest;

    /// <summary>A frequency outside the fitted range is moved to the nearer end.</summary>
    public static RainCoefficients At(double frequencyGhz)
    {
        var heldGhz = Math.Clamp(frequencyGhz, MinFrequencyGhz, MaxFrequencyGhz);
        if (latest?.FrequencyGhz != heldGhz)
        {
            var x = Math.Log10(heldGhz);
            latest = new(heldGhz, double.Exp10(LogKHFit.At(x)), double.Exp10(LogKVFit.At(x)), AlphaHFit.At(x), AlphaVFit.At(x));
        }

        return latest;
    }

    /// <summary>Equations (1), (4) and (5).</summary>
    /// <param name="horizontality">
    /// cos²θ·cos 2τ, for elevation θ and tilt τ: 1 is horizontal, −1 vertical and 0 circular.
    /// </param>
    public double DbPerKm(double rainRateMmPerH, double horizontality)
    {
        var horizontalK = KH * (1 + horizontality) / 2;
        var verticalK = KV * (1 - horizontality) / 2;
        var k = horizontalK + verticalK;
        return k * Math.Pow(rainRateMmPerH, (horizontalK * AlphaH + verticalK * AlphaV) / k);
    }

    // Eq. (2) and (3): Σ a·exp(−((x − b) / c)²) + slope·x + intercept, with x = log₁₀ f
    private sealed record Fit(double Slope, double Intercept, (double A, double B, double C)[] Terms)
    {
        public double At(double x) =>
            Terms.Sum(term => term.A * Math.Exp(-Math.Pow((x - term.B) / term.C, 2))) + Slope * x + Intercept;
    }
}
