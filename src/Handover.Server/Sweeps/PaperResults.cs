using Handover.Server.Requests;
using Handover.V1;

namespace Handover.Server.Sweeps;

/// <summary>The handovers per terminal that Abdu et al. report, and which runs they belong beside.</summary>
internal static class PaperResults
{
    private const double PeriodS = 6565.3;

    // Of examples/paper-150.csv, which stands for the terminals that the paper does not state.
    private const string TerminalsSha256 = "0e4999d552e411f09cdd37c78150ad61aaf2b310d4e5da6d744d735b64c42864";

    // Table I, and the values with which a field adds nothing to the paper's model.
    private static readonly Scenario Stated = new()
    {
        StepS = 1,
        MinElevationDeg = 5,
        MinTimeLeftS = 0.05,
        TimeLeftCapS = 7200,
        TerminalsPerSatellite = 1,
        InterruptionMs = 0,
        ZenithGasLossDb = 0,
        ScanLossExponent = 0,
        Link = new()
        {
            BandwidthMhz = 250,
            PowerDensityDbwPerHz = -88.5,
            NoiseDensityDbwPerHz = -204,
            SatelliteGainDbi = 38.5,
            TerminalGainDbi = 38.5,
        },
    };

    public static string[] Caveats { get; } =
    [
        "The paper states no terminals and no step. examples/paper-150.csv at 1 s steps is a fit to its three benchmarks, "
            + "and another draw moves the figures by 10% or more.",
        "Its demand-aware figures do not follow from its Table I, which names no carrier. At 20 GHz a demand of up to 300 Mbps "
            + "never binds; at 30 GHz its trend appears, with about half its handovers.",
    ];

    /// <summary>The mean of Table II and the 90th percentile of Figure 4; null for any other scenario.</summary>
    public static (int Mean, int P90)? HandoversOf(VariantResult run) => (run.Variant.Policy, run.Variant.DemandMbps) switch
    {
        _ when !IsItsScenario(run.Provenance) => null,
        (Policy.SignalStrength, _) => (60, 99),
        (Policy.VisibilityTime, _) => (192, 370),
        (Policy.SignalAndVisibility, _) => (61, 113),
        (Policy.DemandAware, 200) => (21, 25),
        (Policy.DemandAware, 250) => (27, 36),
        (Policy.DemandAware, 300) => (36, 48),
        _ => null,
    };

    // A field that is not known here to have the paper's value counts as different.
    private static bool IsItsScenario(Provenance? provenance)
    {
        if (provenance?.Inputs.StartsWith(TerminalsSha256, StringComparison.Ordinal) != true)
        {
            return false;
        }

        var scenario = Scenario.Parser.ParseJson(provenance.Scenario);
        return VariableField.All.Where(field => field.IsStatedIn(scenario)).All(field => field.Path switch
        {
            "policy" or "demand_mbps" => true,
            "link.frequency_ghz" => scenario.Link.FrequencyGhz is 20 or 30,
            "terminals" => scenario.Terminals is [],
            "duration_s" => Math.Abs(scenario.DurationS - PeriodS) < 1,
            "constellation" => IsItsConstellation(scenario.Constellation),
            _ => field.ValuesIn(scenario).SequenceEqual(field.ValuesIn(Stated)),
        });
    }

    private static bool IsItsConstellation(Constellation constellation) => constellation switch
    {
        { Presets: [] or ["paper"], Shells: [], ElementFiles: [] } => true,
        { Presets: [], Shells: [{ Epoch: null } shell], ElementFiles: [] } =>
            WalkerNotation.Format(shell) == "star:90:190/10/9@1200",
        _ => false,
    };
}
