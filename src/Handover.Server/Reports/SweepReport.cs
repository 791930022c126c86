using Handover.Server.Memory;
using Handover.Server.Sweeps;

namespace Handover.Server.Reports;

/// <summary>A sweep's report: its comparison, and a recording of one run for each of its first groups.</summary>
internal sealed class SweepReport : IDisposable
{
    private const int MostRuns = 12;
    private const int MostRows = 500;
    private const int MostLetters = 120;

    private readonly Sweep sweep;
    private readonly MemoryBudget.Reservation memory;
    private readonly int[] recordedIndexes;
    private readonly byte[][] recordings;

    public SweepReport(Sweep sweep, MemoryBudget budget)
    {
        this.sweep = sweep;
        recordedIndexes = [.. sweep.FirstOfEachGroup().Take(MostRuns)];
        recordings = new byte[recordedIndexes.Length][];
        memory = budget.ForWork("the report");
        memory.Resize(MemoryEstimate.Recording(linkCount: 0, placeCount: 0, Sampling.ByteBudget));
    }

    /// <summary>How many runs are recorded, if this variant is one of them; else 0.</summary>
    public int RunCountFor(int index) => recordedIndexes.Contains(index) ? recordedIndexes.Length : 0;

    /// <summary>Different variants may finish at the same time.</summary>
    public void Keep(int index, byte[] recording) => recordings[Array.IndexOf(recordedIndexes, index)] = recording;

    /// <summary>The page, once every variant has finished.</summary>
    public IEnumerable<string> Pieces(V1.Comparison comparison)
    {
        var groups = comparison.Groups.Take(MostRows).ToList();
        var firstRuns = groups.ConvertAll(group => sweep.Describe(group.VariantIndexes[0]));
        var papers = firstRuns.ConvertAll(PaperResults.HandoversOf);
        var data = new
        {
            SimulationCount = comparison.Groups.Sum(group => group.VariantIndexes.Count),
            GroupCount = comparison.Groups.Count,
            Groups = groups.Select((group, i) => new
            {
                Name = NameOf(group),
                Policy = ReportText.Of(group.Policy),
                SeedCount = group.VariantIndexes.Count,
                group.Figures,
                Paper = papers[i] is var (mean, p90) ? new { Mean = mean, P90 = p90 } : null,
            }),

            // As in the tool's table: each policy less the first that ran with the same settings.
            Differences = comparison.Differences
                .Where(pair => pair.SeedCount > 1 && pair.GroupIndex < MostRows)
                .DistinctBy(pair => pair.GroupIndex),
            Notices = ReportNotices.Of(comparison.Notices),
            PaperCaveats = papers.Any(paper => paper is not null) ? PaperResults.Caveats : [],
        };
        var runs = recordings.Select((recording, i) => new ReportedRun(NameOf(groups[i]), recording));
        return ReportPage.OfSweep([.. runs], data);
    }

    public void Dispose() => memory.Dispose();

    private static string NameOf(V1.VariantGroup group) =>
        ReportText.Cut(string.Join(", ", group.Settings.Select(InWords).Prepend(ReportText.Of(group.Policy))), MostLetters);

    private static string InWords(V1.Setting setting) => setting switch
    {
        { Value: "" } => $"default {setting.Name}",
        { Name: "demand_mbps" } => $"{setting.Value} Mbps",
        { Name: "frequency_ghz" } => $"{setting.Value} GHz",
        _ => $"{setting.Name} {setting.Value}",
    };
}
