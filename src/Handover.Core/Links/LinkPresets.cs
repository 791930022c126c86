namespace Handover.Core.Links;

/// <summary>The downlinks of 3GPP TR 38.821, Tables 6.1.1.1-1 to -3: Ka band to a VSAT, and S band to a handheld.</summary>
public static class LinkPresets
{
    private const double BoltzmannDbwPerKHz = -228.6;
    private const double AmbientK = 290;
    private const double HzPerMhzDb = 60;

    private static readonly LinkBudget Ka = Terminal(20, 400, gainDbi: 39.7, antennaK: 150, noiseFigureDb: 1.2);
    private static readonly LinkBudget S = Terminal(2, 30, gainDbi: 0, antennaK: 290, noiseFigureDb: 7);

    public static IReadOnlyDictionary<string, LinkBudget> ByName { get; } = new OrderedDictionary<string, LinkBudget>
    {
        ["set1-leo600-ka"] = Payload(Ka, eirpDbwPerMhz: 4, gainDbi: 38.5),
        ["set1-leo1200-ka"] = Payload(Ka, eirpDbwPerMhz: 10, gainDbi: 38.5),
        ["set1-geo-ka"] = Payload(Ka, eirpDbwPerMhz: 40, gainDbi: 58.5),
        ["set1-leo600-s"] = Payload(S, eirpDbwPerMhz: 34, gainDbi: 30),
        ["set1-leo1200-s"] = Payload(S, eirpDbwPerMhz: 40, gainDbi: 30),
        ["set1-geo-s"] = Payload(S, eirpDbwPerMhz: 59, gainDbi: 51),
        ["set2-leo600-ka"] = Payload(Ka, eirpDbwPerMhz: -4, gainDbi: 30.5),
        ["set2-leo1200-ka"] = Payload(Ka, eirpDbwPerMhz: 2, gainDbi: 30.5),
        ["set2-geo-ka"] = Payload(Ka, eirpDbwPerMhz: 32, gainDbi: 50.5),
        ["set2-leo600-s"] = Payload(S, eirpDbwPerMhz: 28, gainDbi: 24),
        ["set2-leo1200-s"] = Payload(S, eirpDbwPerMhz: 34, gainDbi: 24),
        ["set2-geo-s"] = Payload(S, eirpDbwPerMhz: 53.5, gainDbi: 45.5),
    };

    // N₀ = k · (T_antenna + 290 K · (F − 1))
    private static LinkBudget Terminal(
        double frequencyGhz, double bandwidthMhz, double gainDbi, double antennaK, double noiseFigureDb)
    {
        var systemK = antennaK + AmbientK * (Decibels.ToRatio(noiseFigureDb) - 1);
        return new()
        {
            FrequencyGhz = frequencyGhz,
            BandwidthMhz = bandwidthMhz,
            TerminalGainDbi = gainDbi,
            NoiseDensityDbwPerHz = BoltzmannDbwPerKHz + Decibels.FromRatio(systemK),
        };
    }

    private static LinkBudget Payload(LinkBudget terminal, double eirpDbwPerMhz, double gainDbi) => terminal with
    {
        PowerDensityDbwPerHz = eirpDbwPerMhz - HzPerMhzDb - gainDbi,
        SatelliteGainDbi = gainDbi,
    };
}
