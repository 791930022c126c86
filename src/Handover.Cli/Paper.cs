using Handover.Cli.Flags;
using Handover.Cli.Input;
using Handover.Server.Sweeps;
using Handover.V1;

namespace Handover.Cli;

/// <summary>What Abdu et al. compare, and the handovers per terminal that they report for one orbital period.</summary>
internal static class Paper
{
    private const double PeriodS = 6565.3;

    // Of examples/paper-150.csv, which stands for the terminals that the paper does not state.
    private const string TerminalsSha256 = "0e4999d552e411f09cdd37c78150ad61aaf2b310d4e5da6d744d735b64c42864";

    public static Policy[] Policies { get; } =
        [Policy.SignalStrength, Policy.VisibilityTime, Policy.SignalAndVisibility, Policy.DemandAware];

    /// <summary>The paper names no carrier. Its link budget fits 20 GHz, and its demands only bind at 30 GHz.</summary>
    public static IEnumerable<Variant> Comparison =>
    [
        .. Policies.Where(policy => !HeedsDemand(policy)).Select(policy => new Variant { Policy = policy, FrequencyGhz = 20 }),
        .. from carrier in (double[])[20, 30]
           from demand in (double[])[200, 250, 300]
           select new Variant { Policy = Policy.DemandAware, FrequencyGhz = carrier, DemandMbps = demand },
    ];

    public static string[] Caveats { get; } =
    [
        "The paper states no terminals and no step. examples/paper-150.csv at 1 s steps is a fit to its three benchmarks, "
            + "and another draw moves the figures by 10% or more.",
        "Its demand-aware figures do not follow from its Table I, which names no carrier. At 20 GHz a demand of up to 300 Mbps never binds; "
            + "at 30 GHz its trend appears, with about half its handovers.",
    ];

    public static bool HeedsDemand(Policy policy) => policy is Policy.DemandAware or Policy.Planned or Policy.LookAhead;

    /// <summary>The mean from Table II, and the 90th percentile from the text on Figure 4; null for any other scenario.</summary>
    public static (int Mean, int P90)? HandoversOf(VariantResult run) => (run.Variant.Policy, run.Variant.DemandMbps) switch
    {
        _ when !IsItsScenario(run) => null,
        (Policy.SignalStrength, _) => (60, 99),
        (Policy.VisibilityTime, _) => (192, 370),
        (Policy.SignalAndVisibility, _) => (61, 113),
        (Policy.DemandAware, 200) => (21, 25),
        (Policy.DemandAware, 250) => (27, 36),
        (Policy.DemandAware, 300) => (36, 48),
        _ => null,
    };

    /// <summary>Whether its figures stand beside any of these results.</summary>
    public static bool AppliesTo(IEnumerable<VariantResult> results) => results.Any(run => HandoversOf(run) is not null);

    // A field that is not known here to have the paper's value counts as different.
    private static bool IsItsScenario(VariantResult run)
    {
        if (run.Provenance?.Inputs.StartsWith(TerminalsSha256, StringComparison.Ordinal) != true)
        {
            return false;
        }

        var scenario = Scenario.Parser.ParseJson(run.Provenance.Scenario);
        return VariableField.All.Where(field => field.IsStatedIn(scenario)).All(field => field.Path switch
        {
            "policy" or "demand_mbps" => true,
            "link.frequency_ghz" => scenario.Link.FrequencyGhz is 20 or 30,
            "terminals" => scenario.Terminals is [],
            "duration_s" => Math.Abs(scenario.DurationS - PeriodS) < 1,
            "constellation" => ConstellationArgument.Describe(scenario.Constellation) is ["paper" or "star:90:190/10/9@1200"]
                && scenario.Constellation.Shells.All(shell => shell.Epoch is null),
            var path => ScenarioFields.All.Any(entry => entry.Flag.Path == path && entry.Flag.ValueIn(scenario) == entry.Flag.Default),
        });
    }
}
