using Handover.Server.Sweeps;
using Handover.V1;

namespace Handover.Cli.Output;

/// <summary>A comparison's tables for people. Columns that would say nothing are left out.</summary>
internal sealed class ComparisonTable(IReadOnlyList<VariantResult> results, Comparison comparison)
{
    private const double SmallestPercent = 0.001;

    private readonly bool hasSeeds = comparison.Groups.Any(group => group.VariantIndexes.Count > 1);

    // Without sharing, throughput only repeats the demand or the SNR.
    private readonly bool sharesBandwidth = results.Any(result =>
        result.Variant.Policy == Policy.FairShare || result.Provenance.Scenario.Contains("\"satellite_bandwidth_mhz\""));

    /// <summary>What the runs have in common, and how to read <see cref="Means"/>.</summary>
    public string Caption =>
        (results.DistinctBy(result => SummaryTable.Extent(result.Summary)).Count() == 1
            ? $"{SummaryTable.Extent(results[0].Summary)}. "
            : "")
        + "Handovers and re-attaches are per terminal"
        + (IsEverAboveZero(figures => figures.NeverServedCount) ? " that was ever served" : "")
        + (IsEverAboveZero(figures => figures.LowerBoundPerServedTerminal) ? "; the lower bound is on their sum." : ".")
        + (hasSeeds ? $" Figures are means over {SeedCounts()} seeds, ± their 95% confidence interval." : "");

    public static string DifferencesCaption =>
        "Each policy less the first, seed by seed. An interval that holds 0 does not tell the two apart.";

    /// <summary>A row for each group of runs that differ only in their seed.</summary>
    public TextTable Means => TextTable.Of(
        comparison.Groups,
        [
            .. Labels<VariantGroup>(group => group),
            new("Availability", group => Availability(group.Figures.Availability)),
            Optional("Never\nserved", figures => figures.NeverServedCount, count => $"{count.Mean:0.#}"),
            new("Throughput\n(Mbps)", group => sharesBandwidth ? WithInterval(group.Figures.ThroughputPerTerminalMbps, "F1") : ""),
            new("Handovers", group => WithInterval(group.Figures.HandoversPerServedTerminal, "F2")),
            new("Paper\nmean", group => $"{PaperResults.HandoversOf(FirstRun(group))?.Mean}"),
            new("90th", group => $"{group.Figures.HandoversP90?.Mean:F0}"),
            new("Paper\n90th", group => $"{PaperResults.HandoversOf(FirstRun(group))?.P90}"),
            new("Total", group => hasSeeds ? "" : $"{group.Figures.HandoverCount.Mean}"),
            new("Lower\nbound", group => $"{group.Figures.LowerBoundPerServedTerminal?.Mean:F2}"),
            Optional("Re-\nattaches", figures => figures.ReattachesPerServedTerminal, count => $"{count.Mean:F2}"),
            Optional("Feeder\nhandovers", figures => figures.FeederHandoverCount, count => $"{count.Mean:0.#}"),
            new("Linear\nSNR", group => $"{group.Figures.MeanSnr?.Mean:F2}"),
            Optional("Outage", figures => figures.OutageShare, Share),
            Optional("Below\ndemand", figures => figures.ShortfallShare, Share),
        ]);

    /// <summary>Each policy against the first that ran with the same settings; null if no pair has an interval.</summary>
    public TextTable? Differences =>
        comparison.Differences.Where(pair => pair.SeedCount > 1).DistinctBy(pair => pair.GroupIndex).ToList() is [_, ..] pairs
            ? TextTable.Of(
                pairs,
                [
                    .. Labels<PairedDifference>(pair => comparison.Groups[pair.GroupIndex]),
                    new("Less", pair => Words.Of(comparison.Groups[pair.BaselineIndex].Policy), IsText: true),
                    new("Availability\n(points)", pair => Signed(pair.Figures.Availability, "F3", scale: 100)),
                    new("Throughput\n(Mbps)", pair => sharesBandwidth ? Signed(pair.Figures.ThroughputPerTerminalMbps, "F1") : ""),
                    new("Handovers", pair => Signed(pair.Figures.HandoversPerServedTerminal, "F2")),
                    new("Linear\nSNR", pair => Signed(pair.Figures.MeanSnr, "F2")),
                ])
            : null;

    private static string WithInterval(Estimate? estimate, string format, double scale = 1, string unit = "") =>
        estimate is null ? "" : (estimate.Mean * scale).ToString(format) + unit + Margin(estimate, format, scale);

    private static string Margin(Estimate estimate, string format, double scale) =>
        estimate.HasHigh ? $" ± {((estimate.High - estimate.Mean) * scale).ToString(format)}" : "";

    private static string Signed(Estimate? difference, string format, double scale = 1) =>
        (difference?.Mean > 0 ? "+" : "") + WithInterval(difference, format, scale);

    // Never rounded up to 100%.
    private static string Availability(Estimate? share) => share switch
    {
        null => "n/a",
        { Mean: < 1 and > 1 - SmallestPercent / 100 } => $">{100 - SmallestPercent}%{Margin(share, "F3", 100)}",
        _ => WithInterval(share, "F3", scale: 100, unit: "%"),
    };

    // Never rounded down to nothing.
    private static string Share(Estimate share) => share.Mean is > 0 and < 0.0001 ? "<0.01%" : $"{100 * share.Mean:0.##}%";

    private static string Unstated(string name) =>
        VariableField.All.Any(field => field.Name == name && field.Field.IsRepeated) ? "none" : "default";

    private IEnumerable<TextColumn<T>> Labels<T>(Func<T, VariantGroup> groupOf) =>
    [
        .. from setting in comparison.Groups[0].Settings.Index()
           where setting.Item.Name is not ("frequency_ghz" or "demand_mbps")
           select new TextColumn<T>(
               setting.Item.Name,
               row => groupOf(row).Settings[setting.Index].Value is [_, ..] value ? value : Unstated(setting.Item.Name),
               IsText: true),
        new("Policy", row => Words.Of(groupOf(row).Policy), IsText: true),
        new("GHz", row => $"{FirstRun(groupOf(row)).Variant.FrequencyGhz}"),
        new("Mbps", row => $"{FirstRun(groupOf(row)).Variant.DemandMbps}"),
    ];

    private TextColumn<VariantGroup> Optional(string header, Func<ComparedFigures, Estimate?> figure, Func<Estimate, string> format)
    {
        var isShown = IsEverAboveZero(figure);
        return new(header, group => isShown && figure(group.Figures) is { } estimate ? format(estimate) : "");
    }

    private bool IsEverAboveZero(Func<ComparedFigures, Estimate?> figure) =>
        comparison.Groups.Any(group => figure(group.Figures)?.Mean > 0);

    private string SeedCounts() => string.Join(" or ", comparison.Groups.Select(group => group.VariantIndexes.Count).Distinct());

    private VariantResult FirstRun(VariantGroup group) => results[group.VariantIndexes[0]];
}
