namespace Handover.Core.Links;

/// <summary>The parameters of equations (9) to (12). The defaults are Table I, at a 20 GHz carrier.</summary>
public sealed record LinkBudget
{
    public const double LightKmPerS = 299_792.458;

    public double FrequencyGhz { get; init; } = 20;

    public double BandwidthMhz { get; init; } = 250;

    public double PowerDensityDbwPerHz { get; init; } = -88.5;

    public double NoiseDensityDbwPerHz { get; init; } = -204;

    public double SatelliteGainDbi { get; init; } = 38.5;

    public double TerminalGainDbi { get; init; } = 38.5;

    /// <summary>It is divided by the sine of the elevation, taken as at least 5°.</summary>
    public double ZenithGasLossDb { get; init; }

    /// <summary>n, for a flat array that faces up and loses −10 n log₁₀ sin(elevation) dB.</summary>
    public double ScanLossExponent { get; init; }

    /// <summary>A fixed C/I; null for no interference. With one, the SINR stands wherever the SNR did.</summary>
    public double? CarrierToInterferenceDb { get; init; }

    /// <summary>Null for Shannon's capacity.</summary>
    public ModcodTable? Modcods { get; init; }

    public double WavelengthKm => LightKmPerS / (FrequencyGhz * 1e9);

    // Eq. (9) and (10): γ = (S / N₀) · G_R · G · (λ / 4πd)²
    /// <summary>The linear SNR times the square of the range, in a clear sky.</summary>
    public double SnrAtOneKm(double terminalGainDbi) =>
        Decibels.ToRatio(PowerDensityDbwPerHz - NoiseDensityDbwPerHz + SatelliteGainDbi + terminalGainDbi)
        * Math.Pow(WavelengthKm / (4 * Math.PI), 2);
}
