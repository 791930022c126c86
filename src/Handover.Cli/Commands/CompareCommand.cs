using Handover.Cli.Flags;
using Handover.Cli.Output;
using Handover.Server.Sweeps;
using Handover.V1;

namespace Handover.Cli.Commands;

internal sealed class CompareCommand() : ClientCommand(
    "compare",
    "Run policies, seeds and the values of any field side by side. With no lists it is the paper's comparison.",
    [.. VariantFlags.Options, .. Flags.Options, .. ComparisonCsv.Flags, ReportFile.Flag])
{
    private static readonly ScenarioFlags Flags = new(Concern.All, except: VariantFlags.Options);
    private static readonly string[] SourcesOfTerminals = ["terminals", "random_terminals", "tracks", "timeline"];

    protected override async Task RunAsync(Session session)
    {
        var vary = new VaryFlag(session);
        var scenario = Flags.Read(session, hasOtherTerminals: SourcesOfTerminals.Any(vary.Varies));
        var request = new SweepRequest
        {
            Scenario = scenario,
            Variants = { VariantFlags.Read(session, vary, scenario) },
            IncludeComparison = true,
        };

        var files = new ComparisonCsv(session);
        var report = ReportFile.Open(session);
        request.IncludeReport = report is not null;
        var client = await session.ConnectAsync();
        var results = new List<VariantResult>();
        var comparison = new Comparison();
        await Screen.WithProgressAsync($"Running {Words.Count(request.Variants.Count, "simulation")}", async progress =>
        {
            await foreach (var response in client.SweepAsync(request, session.Cancellation))
            {
                if (response.Result is { } result)
                {
                    results.Add(result);
                }
                else if (response.HasReport)
                {
                    report?.Write(response.Report);
                }
                else if (response.Progress is { } done)
                {
                    progress(done.FractionDone);
                }
                else
                {
                    comparison = response.Comparison;
                }
            }
        });

        results.Sort((a, b) => a.Index.CompareTo(b.Index));
        files.Write(results, comparison);
        report?.Finish();
        session.CommitOutputs();
        Screen.Warn(NoticesOf(results).Concat(comparison.Notices));
        if (session.WantsJson)
        {
            Screen.Json("results", results, ("comparison", comparison));
            return;
        }

        var table = new ComparisonTable(results, comparison);
        Screen.Note(table.Caption);
        Screen.Show(table.Means);
        if (table.Differences is { } differences)
        {
            Screen.Note(ComparisonTable.DifferencesCaption);
            Screen.Show(differences);
        }

        if (results.Any(run => PaperResults.HandoversOf(run) is not null))
        {
            Array.ForEach(PaperResults.Caveats, Screen.Note);
        }
    }

    // Some notices hold a figure of their own run, and would otherwise be repeated for every seed.
    private static IEnumerable<Notice> NoticesOf(List<VariantResult> results) =>
        results.SelectMany(result => result.Summary.Notices).GroupBy(notice => notice.Kind).SelectMany(kind =>
            kind.Key is NoticeKind.Lapse or NoticeKind.DefaultCapacity && kind.Count() > 1
                ? [new() { Kind = kind.Key, Message = $"in one run, {kind.First().Message} ({kind.Count()} runs have such a warning)" }]
                : kind.AsEnumerable());
}
