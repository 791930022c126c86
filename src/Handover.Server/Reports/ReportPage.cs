using Handover.Core;
using Handover.Core.Policies;
using Handover.Core.Runs;
using Handover.Server.Pages;

namespace Handover.Server.Reports;

/// <summary>One run of a report.</summary>
/// <param name="Recording">From its <see cref="Recorder"/>.</param>
internal sealed record ReportedRun(string Name, byte[] Recording);

/// <summary>Puts recorded runs into the report's page. Each method gives the page in pieces of under 1 MiB.</summary>
internal static class ReportPage
{
    private static readonly Page Page = new(
        "Handover report",
        mayCallServer: false,
        "recording.js",
        "terminal-plots.js",
        "connections.js",
        "curves.js",
        "run-plots.js",
        "run-view.js",
        "estimates.js",
        "comparison.js",
        "score.js",
        "report.js");

    private static readonly object Words = new
    {
        Events = WordsOf<Transition>(),
        Reasons = WordsOf<Reason>(),
        Outages = WordsOf<OutageReason>(),
    };

    public static IEnumerable<string> OfSimulation(PolicyKind policy, byte[] recording) =>
        Of([new(ReportText.Of(policy), recording)], sweep: null, score: null);

    /// <param name="sweep">What comparison.js reads.</param>
    public static IEnumerable<string> OfSweep(IReadOnlyList<ReportedRun> runs, object sweep) => Of(runs, sweep, score: null);

    /// <param name="runs">The schedule, and then its baselines.</param>
    /// <param name="figures">The schedule's, with its violations.</param>
    public static IEnumerable<string> OfScore(IReadOnlyList<ReportedRun> runs, V1.Summary figures)
    {
        var summary = figures.Clone();
        summary.Notices.Clear();
        return Of(runs, sweep: null, new { Summary = summary, Notices = ReportNotices.Of(figures.Notices) });
    }

    private static IEnumerable<string> Of(IReadOnlyList<ReportedRun> runs, object? sweep, object? score)
    {
        var data = new { RunNames = runs.Select(run => run.Name), Words, Sweep = sweep, Score = score };
        return Page.With([("page", PageData.Pack(data)), .. runs.Select((run, i) => ($"run-{i}", run.Recording))]);
    }

    private static Dictionary<int, string> WordsOf<T>()
        where T : struct, Enum => Enum.GetValues<T>().ToDictionary(value => (int)(object)value, value => ReportText.Of(value));
}
