using Handover.Core.Policies;
using Handover.Core.Runs;
using Handover.Server.Requests;

namespace Handover.Server.Reports;

/// <summary>What a run was, in words, with the defaults filled in. A file is named without its folder.</summary>
internal static class ScenarioFacts
{
    private const int MostLetters = 300;

    /// <returns>Pairs of a name and its text.</returns>
    public static string[][] Of(Scenario scenario, V1.Scenario given) =>
    [
        .. from fact in Network(scenario, given).Concat(Link(scenario, given)).Concat(Policy(scenario))
           where !string.IsNullOrEmpty(fact.Text)
           select new[] { fact.Name, ReportText.Cut(fact.Text!, MostLetters) },
    ];

    private static (string Name, string? Text)[] Network(Scenario scenario, V1.Scenario given) =>
    [
        ("Constellation", Constellation(given.Constellation ?? new())),
        ("Terminals", Terminals(given)),
        ("Gateways", scenario.Gateways.Count == 0 ? "not needed" : Sources(given.Gateways.Count, given.GatewayTable)),
        ("Tracks", Sources(given.Tracks.Count, given.TrackTable)),
        ("Changes", Sources(given.Timeline.Count, given.ChangeTable)),
        ("Step", $"{scenario.StepS} s"),
        ("Demand", $"{scenario.DemandMbps} Mbps, unless a terminal states its own"),
        ("Mask", $"{Math.Round(scenario.Mask.Degrees, 9)}°, unless a terminal states its own"),
        ("Terminals per satellite", scenario.TerminalsPerSatellite is var most and < int.MaxValue ? $"{most}" : "no limit"),
        ("Bandwidth per satellite", scenario.SatelliteBandwidthMhz is { } mhz ? $"{mhz} MHz" : "no limit"),
        ("Time left", $"at least {scenario.MinTimeLeftS} s, cut off at {scenario.TimeLeftCapS} s"),
        ("Interruption", scenario.InterruptionS > 0 ? $"{Math.Round(1000 * scenario.InterruptionS, 6)} ms a handover" : null),
    ];

    private static (string Name, string? Text)[] Link(Scenario scenario, V1.Scenario given)
    {
        var link = scenario.Link;
        return
        [
            ("Link preset", given.LinkPreset),
            ("Carrier", $"{link.FrequencyGhz} GHz, {link.BandwidthMhz} MHz wide"),
            ("Densities", $"power {link.PowerDensityDbwPerHz:0.##}, noise {link.NoiseDensityDbwPerHz:0.##} dBW/Hz"),
            ("Gains", $"satellite {link.SatelliteGainDbi:0.##}, terminal {link.TerminalGainDbi:0.##} dBi"),
            ("Gas loss", link.ZenithGasLossDb > 0 ? $"{link.ZenithGasLossDb} dB at the zenith" : null),
            ("Scan loss exponent", link.ScanLossExponent > 0 ? $"{link.ScanLossExponent}" : null),
            ("C/I", link.CarrierToInterferenceDb is { } db ? $"{db} dB, so each SNR here is an SINR" : null),
            ("Capacity", link.Modcods is null ? "Shannon's" : $"by the MODCODs of {given.Modcods}{NameOf(given.ModcodTable)}"),
        ];
    }

    private static (string Name, string? Text)[] Policy(Scenario scenario) => scenario.Policy switch
    {
        PolicyKind.Hysteresis =>
            [("Hysteresis", $"{scenario.Hysteresis.MarginDb} dB for {scenario.Hysteresis.TimeToTriggerS} s")],
        PolicyKind.FairShare => [("Handover penalty", $"{scenario.HandoverPenalty}")],
        PolicyKind.Planned or PolicyKind.LookAhead =>
        [
            ("Planning effort", $"{scenario.Planning.Effort}"),
            ("Planning horizon", scenario.Planning.HorizonS is { } horizonS ? $"{horizonS} s" : null),
        ],
        _ => [],
    };

    private static string Constellation(V1.Constellation given)
    {
        var files = given.ElementFiles.Select(file => ReportText.FileName(file.Name));
        return Joined([.. given.Presets, .. given.Shells.Select(WalkerNotation.Format), .. files]) ?? "paper";
    }

    private static string? Terminals(V1.Scenario given) => Joined(
        Sources(given.Terminals.Count, given.TerminalTable),
        given.RandomTerminals is { Count: > 0 } random ? $"{random.Count:N0} at random, with seed {random.Seed}" : null);

    private static string? Sources(int listedCount, V1.TableFile? table) =>
        Joined(listedCount > 0 ? $"{listedCount:N0} listed" : null, NameOf(table));

    private static string? NameOf(V1.TableFile? table) => table is null ? null : ReportText.FileName(table.Name);

    private static string? Joined(params string?[] parts) =>
        string.Join(" + ", parts.OfType<string>()) is { Length: > 0 } text ? text : null;
}
