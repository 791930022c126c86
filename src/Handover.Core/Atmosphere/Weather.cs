using Handover.Core.Geometry;

namespace Handover.Core.Atmosphere;

/// <summary>The weather over one terminal. The default is a clear sky, with no loss.</summary>
public sealed record Weather
{
    /// <summary>
    /// The rain that falls now or, with <see cref="RainExceedancePercent"/>, the rate exceeded for 0.01% of a year.
    /// </summary>
    public double RainRateMmPerH { get; init; }

    /// <summary>
    /// The top of the rain, measured like the terminal's altitude. A terminal at or above it has no rain loss.
    /// </summary>
    public double RainHeightKm { get; init; }

    /// <summary>If given, the rain loss is the one exceeded for this percentage of an average year.</summary>
    public double? RainExceedancePercent { get; init; }

    /// <summary>From the horizontal. 45° stands for circular polarization.</summary>
    public Angle PolarizationTilt { get; init; } = Angle.FromDegrees(45);

    /// <summary>The liquid water in the column above the terminal, reduced to 0 °C.</summary>
    public double CloudLiquidKgPerM2 { get; init; }

    /// <summary>A loss that is the same at every elevation, for callers with a channel model of their own.</summary>
    public double ExtraLossDb { get; init; }

    /// <summary>
    /// A sentence for each way in which this use lies outside a Recommendation's stated range.
    /// No sentence holds a terminal's own figures, so that those of many terminals can be merged.
    /// </summary>
    public IEnumerable<string> RangeWarnings(double frequencyGhz, Angle minElevation)
    {
        var rains = RainRateMmPerH > 0;
        var cloudy = CloudLiquidKgPerM2 > 0;
        if (rains && RainHeightKm <= 0)
        {
            yield return "A rain rate is given with no rain height above sea level, so the rain causes no loss there or higher up.";
        }

        if (rains && frequencyGhz is < RainCoefficients.MinFrequencyGhz or > RainCoefficients.MaxFrequencyGhz)
        {
            yield return "ITU-R P.838-3 is stated for 1 to 1000 GHz; rain loss is computed at the nearer end of that range.";
        }

        if (rains && frequencyGhz > RainPath.MaxFrequencyGhz)
        {
            yield return "ITU-R P.618-13 is stated for carriers up to 55 GHz; rain loss is extrapolated.";
        }

        if (rains && RainExceedancePercent is < RainPath.MinExceedancePercent or > RainPath.MaxExceedancePercent)
        {
            yield return "ITU-R P.618-13 is stated for 0.001% to 5% of the year; rain loss is computed at the nearer end of that range.";
        }

        if (cloudy && frequencyGhz > CloudLayer.MaxFrequencyGhz)
        {
            yield return "ITU-R P.840-8 is stated for carriers up to 200 GHz; cloud loss is extrapolated.";
        }

        if (cloudy && minElevation.Radians < CloudLayer.MinElevation.Radians)
        {
            yield return "ITU-R P.840-8 is stated for elevations from 5 degrees up; a lower link is given the cloud loss at 5 degrees.";
        }
    }
}
