using System.CommandLine;
using System.Xml.Linq;
using Handover.Cli.Flags;
using Handover.Cli.Input;
using Handover.Cli.Output;
using Handover.Client;
using Handover.V1;
using static Handover.Cli.Report.Markup;

namespace Handover.Cli.Report;

/// <summary>One page with no script and nothing to fetch, whose size does not grow with the terminals or the duration.</summary>
internal sealed class HtmlReport(Scenario given, IReadOnlyList<VariantResult> results, Comparison? comparison = null)
{
    private const int MostDetailedRuns = 12;

    private readonly Scenario scenario = new Server.Requests.ScenarioTables(given).Scenario;
    private readonly List<(string Name, Pen Pen, Summary Summary)> runs = Name(results);

    public static Option<string> Flag { get; } = new("--report") { HelpName = "FILE", Description = "Write a self-contained HTML page of figures." };

    /// <summary>What the summaries must hold.</summary>
    public static SummaryOptions SummaryOptionsFor(int runCount) => new() { ConnectionTerminalCount = runCount == 1 ? 20 : 8 };

    public async Task WriteAsync(Stream stream, HandoverClient client, CancellationToken cancellation)
    {
        var atStart = new Scenario { Constellation = scenario.Constellation, StartTime = runs[0].Summary.StartTime, DurationS = 0 };
        var satellites = await client.ListPositionsAsync(new() { Scenario = atStart }, cancellation).SelectMany(reply => reply.Positions).ToListAsync(cancellation);
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("Handover.Cli.Report.report.css")!);
        await using var writer = new StreamWriter(stream, leaveOpen: true);
        await writer.WriteAsync($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>Handover report</title>
            <style>{await style.ReadToEndAsync(cancellation)}</style>
            </head>
            {Body(satellites).ToString(SaveOptions.DisableFormatting)}
            </html>

            """);
    }

    // A run is named by what sets it apart. Runs that differ only in their seed share a pen.
    private static List<(string, Pen, Summary)> Name(IReadOnlyList<VariantResult> results)
    {
        var (carriers, demands, seeds) = (Varies(variant => variant.FrequencyGhz), Varies(variant => variant.DemandMbps), Varies(variant => variant.Seed));
        var labels = results.Select(result => Words.Of(result.Summary.Policy)
            + string.Concat(result.Settings.Where(setting => setting.Name is not ("frequency_ghz" or "demand_mbps")).Select(setting => $", {setting.Name} {setting.Value}"))
            + (carriers ? $", {result.Variant.FrequencyGhz} GHz" : "")
            + (demands && Paper.HeedsDemand(result.Summary.Policy) ? $", {result.Variant.DemandMbps} Mbps" : "")).ToList();
        var distinct = labels.Distinct().ToList();
        return [.. results.Zip(labels, (result, label) => (seeds ? $"{label}, seed {result.Variant.Seed}" : label, new Pen(label, distinct.IndexOf(label)), result.Summary))];

        bool Varies(Func<Variant, double> value) => results.Select(result => value(result.Variant)).Distinct().Count() > 1;
    }

    private static XElement Section(string title, params object?[] content) => Tag("section", Tag("h2", title), content);

    private XElement Body(List<Position> satellites)
    {
        var (first, besidePaper) = (runs[0].Summary, runs.Count > 1 && Paper.AppliesTo(results));
        var cut = runs.Count > MostDetailedRuns ? $" (the first {MostDetailedRuns} runs)" : "";
        var warnings = Screen.Summarise(runs.SelectMany(run => run.Summary.Notices)).ToList();
        return Tag(
            "body",
            Tag("h1", "Handover report"),
            Tag("p", $"{SummaryTable.Extent(first)}, from {Words.Time(first.StartTime)}."),
            warnings.Select(warning => Tag("p", With(("class", "warning")), $"Warning: {warning}")),
            Section(
                runs.Count > 1 ? "Handovers per terminal" : "Summary",
                Table(runs.Count > 1 ? new ComparisonTable(results, comparison!).Means : SummaryTable.Of(first)),
                besidePaper ? Paper.Caveats.Select(caveat => Tag("p", With(("class", "note")), caveat)) : null),
            Section("Constellation and terminals", SkyFigure.Draw(satellites, scenario, results[0].Variant.Seed)),
            Section("Across terminals", Pen.Legend(runs.Select(run => run.Pen)), Tag("div", With(("class", "charts")), Distributions())),
            Section($"Over time{cut}", Pen.Legend(runs.Take(MostDetailedRuns).Select(run => run.Pen)), Tag("div", With(("class", "charts")), Histories())),
            Section($"Who served whom{cut}", Tag("p", With(("class", "note")), "The first terminals to join. Each bar is one connection; a gap is an outage."), Timelines()),
            Section("Outage by reason", ServiceFigures.Outage(runs.Select(run => (run.Name, run.Summary)))),
            Section("Scenario", Table(Facts())));
    }

    private XElement[] Distributions() =>
    [
        Figure(Cumulative("Handovers", summary => summary.HandoversPerTerminal), "Handovers, as in the paper's Figure 4. Further left is better."),
        Figure(Cumulative("Service time (s)", summary => summary.ServiceTimeS), "The run's length divided by a terminal's handovers (Figure 5)."),
        Figure(Cumulative("Mean SNR (dB)", summary => summary.SnrPerTerminal, snr => 10 * Math.Log10(snr)), "Each terminal's mean SNR while served (Figure 6)."),
    ];

    private XElement Cumulative(string label, Func<Summary, Distribution> distribution, Func<double, double>? convert = null) => Chart.Lines(
        label,
        "Terminals at or below (%)",
        runs.Select(run => (run.Pen, distribution(run.Summary).Percentiles.Select(convert ?? (value => value)).Select((value, i) => (value, (double)i)).ToArray())));

    private XElement[] Histories() =>
    [
        Figure(History("Handovers so far, per terminal", (summary, i) => (double)summary.Stretches.Take(i + 1).Sum(part => part.HandoverCount) / Math.Max(1, summary.TerminalCount)), "Handovers."),
        Figure(History("Mean SNR (linear)", (summary, i) => summary.Stretches[i].MeanSnr), "SNR of the served terminals."),
        Figure(History("Unserved terminals", (summary, i) => (double)summary.Stretches[i].OutageCount / summary.Stretches[i].StepCount), "Outage."),
    ];

    private XElement History(string label, Func<Summary, int, double> valueOfStretch) => Chart.Lines(
        "Time since the start (s)",
        label,
        runs.Take(MostDetailedRuns).Select(run => (run.Pen, run.Summary.Stretches
            .Select((stretch, i) => ((stretch.StartTime - run.Summary.StartTime).ToTimeSpan().TotalSeconds, valueOfStretch(run.Summary, i))).ToArray())));

    // The run with the fewest handovers is unfolded.
    private IEnumerable<XElement> Timelines()
    {
        var shown = runs.Take(MostDetailedRuns).ToList();
        var best = shown.MinBy(run => run.Summary.HandoverCount);
        return shown.Select(run => Tag("details", run == best ? With(("open", "")) : null, Tag("summary", run.Name), ServiceFigures.Timeline(run.Summary)));
    }

    private TextTable Facts()
    {
        var varied = runs.Count > 1 ? VariantFlags.Options.Select(option => option.Name) : [];
        return TextTable.OfFacts(
        [
            ("--constellation", string.Join(" + ", ConstellationArgument.Describe(scenario.Constellation))),
            ("Stated terminals", $"{scenario.Terminals.Count:N0}, with {Words.Count(scenario.Timeline.Count, "change")} and {Words.Count(scenario.Tracks.Count, "fix", "fixes")} of tracks"),
            .. ScenarioFields.All.Select(field => field.Flag).ExceptBy(varied, flag => flag.Name).Select(flag => (flag.Name, flag.ValueIn(scenario) ?? $"{flag.Default} (default)")),
            ("Version", typeof(HtmlReport).Assembly.GetName().Version?.ToString(3)),
        ]);
    }
}
