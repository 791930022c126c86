using Handover.Core.Links;

namespace Handover.Server.Requests;

/// <summary>Checks the fields of a scenario that make its link budget.</summary>
internal static class LinkReader
{
    private static readonly OrderedDictionary<string, ModcodTable> Standards = new()
    {
        ["dvb-s2"] = ModcodTable.DvbS2,
        ["dvb-s2x"] = ModcodTable.DvbS2X,
    };

    public static IEnumerable<string> ModcodNames => Standards.Keys;

    /// <param name="ownModcods">Those of <c>modcod_table</c>, if there is one.</param>
    public static LinkBudget Read(V1.Scenario s, ModcodTable? ownModcods)
    {
        if (ownModcods is not null && s.Modcods.Length > 0)
        {
            throw Refusal.Invalid("modcods", "is given beside modcod_table; give one of them");
        }

        var preset = Named("link_preset", s.LinkPreset, LinkPresets.ByName) ?? new();
        return Check.In("link", () => Read(s.Link ?? new(), preset)) with
        {
            ZenithGasLossDb = Check.Range("zenith_gas_loss_db", s.ZenithGasLossDb, 0, 1000),
            ScanLossExponent = Check.Range("scan_loss_exponent", s.ScanLossExponent, 0, 10),
            CarrierToInterferenceDb =
                Check.Range("carrier_to_interference_db", s.HasCarrierToInterferenceDb, s.CarrierToInterferenceDb, -100, 200),
            Modcods = ownModcods ?? Named("modcods", s.Modcods, Standards),
        };
    }

    private static T? Named<T>(string field, string name, IReadOnlyDictionary<string, T> known)
        where T : class => name.Length == 0
        ? null
        : known.GetValueOrDefault(name.ToLowerInvariant().Replace('_', '-'))
            ?? throw Refusal.Invalid(field, $"is {Refusal.Quote(name)}; it must be one of {string.Join(", ", known.Keys)}");

    private static LinkBudget Read(V1.LinkBudget b, LinkBudget preset) => new()
    {
        FrequencyGhz = ScenarioReader.Frequency(b.HasFrequencyGhz, b.FrequencyGhz) ?? preset.FrequencyGhz,
        BandwidthMhz = Check.Range("bandwidth_mhz", b.HasBandwidthMhz, b.BandwidthMhz, 1e-6, 1e6) ?? preset.BandwidthMhz,
        PowerDensityDbwPerHz = Check.Range("power_density_dbw_per_hz", b.HasPowerDensityDbwPerHz, b.PowerDensityDbwPerHz,
            -300, 100) ?? preset.PowerDensityDbwPerHz,
        NoiseDensityDbwPerHz = Check.Range("noise_density_dbw_per_hz", b.HasNoiseDensityDbwPerHz, b.NoiseDensityDbwPerHz,
            -300, 100) ?? preset.NoiseDensityDbwPerHz,
        SatelliteGainDbi = Check.Range("satellite_gain_dbi", b.HasSatelliteGainDbi, b.SatelliteGainDbi, -100, 200)
            ?? preset.SatelliteGainDbi,
        TerminalGainDbi = Check.Range("terminal_gain_dbi", b.HasTerminalGainDbi, b.TerminalGainDbi, -100, 200)
            ?? preset.TerminalGainDbi,
    };
}
