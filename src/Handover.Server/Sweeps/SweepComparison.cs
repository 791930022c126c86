using Handover.V1;
using static System.FormattableString;

namespace Handover.Server.Sweeps;

/// <summary>What a comparison keeps of one simulation.</summary>
internal sealed record ComparedRun(int Index, Variant Variant, Setting[] Settings, double DurationS, RunFigures Figures);

/// <summary>Groups a sweep's runs over their seeds, and pairs the groups that differ in their policy alone.</summary>
internal static class SweepComparison
{
    public static Comparison Of(IEnumerable<ComparedRun> runs)
    {
        List<ComparedRun[]> groups =
        [
            .. runs.GroupBy(run => (run.Variant.Policy, KeyOf(run.Settings)))
                .Select(group => group.DistinctBy(run => run.Variant.Seed).ToArray()),
        ];
        var comparison = new Comparison
        {
            Groups = { groups.Select(GroupOf) },
            Differences = { Differences(groups) },
        };
        var doubts = UnlikeDurations(groups).Concat(IdleSettings([.. comparison.Groups]));
        comparison.Notices.AddRange(doubts.Select(doubt => new Notice { Kind = NoticeKind.SuspectComparison, Message = doubt }));
        return comparison;
    }

    /// <summary>The same for the same values, since a field's different values never read alike.</summary>
    public static string KeyOf(IEnumerable<Setting> settings) =>
        string.Concat(settings.Select(setting => $"{setting.Value.Length}:{setting.Value}"));

    private static VariantGroup GroupOf(ComparedRun[] runs) => new()
    {
        Policy = runs[0].Variant.Policy,
        Settings = { runs[0].Settings },
        VariantIndexes = { runs.Select(run => run.Index) },
        Figures = RunFigures.MeansOf([.. runs.Select(run => run.Figures)]),
    };

    private static IEnumerable<PairedDifference> Differences(List<ComparedRun[]> groups) =>
        from rivals in groups.Index().GroupBy(rival => KeyOf(rival.Item[0].Settings))
        from baseline in rivals
        from rival in rivals
        where rival.Index > baseline.Index
        let pairs = rival.Item.Join(baseline.Item, SeedOf, SeedOf, (run, other) => run.Figures.Less(other.Figures)).ToList()
        where pairs.Count > 0
        select new PairedDifference
        {
            GroupIndex = rival.Index,
            BaselineIndex = baseline.Index,
            SeedCount = pairs.Count,
            Figures = RunFigures.MeansOf(pairs),
        };

    private static int SeedOf(ComparedRun run) => run.Variant.Seed;

    // By default a run lasts one orbital period, which depends on the constellation.
    private static IEnumerable<string> UnlikeDurations(List<ComparedRun[]> groups)
    {
        var shortestS = groups.Min(runs => runs[0].DurationS);
        var longestS = groups.Max(runs => runs[0].DurationS);
        if (longestS > shortestS && !groups[0][0].Settings.Any(setting => setting.Name == "duration_s"))
        {
            yield return Invariant($"the runs last from {shortestS:0.#} to {longestS:0.#} s, ")
                + "so their counts of handovers cannot be compared; set duration_s";
        }
    }

    private static IEnumerable<string> IdleSettings(List<VariantGroup> groups) =>
        from name in groups[0].Settings.Select(setting => setting.Name)
        let series = groups
            .GroupBy(one => (one.Policy, KeyOf(one.Settings.Where(setting => setting.Name != name))), one => one.Figures)
            .Where(figures => figures.Count() > 1)
            .ToList()
        where series.Count > 0 && series.All(figures => figures.Distinct().Count() == 1)
        select $"varying {name} changed no figure; it may not bind, or not concern these policies or terminals";
}
