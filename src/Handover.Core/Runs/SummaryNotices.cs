using Handover.Core.Statistics;
using static System.FormattableString;

namespace Handover.Core.Runs;

/// <summary>What a reader of a run's figures must know, so that they do not mislead.</summary>
internal static class SummaryNotices
{
    private const double NotableLapseShare = 0.005;

    public static IEnumerable<Notice> Of(Scenario scenario, RunTally tally, Counts totals, FoldedTerminals folded)
    {
        if (folded.TerminalCount > 0)
        {
            yield return new(
                NoticeKind.FoldedHistory,
                Invariant($"{folded.TerminalCount} terminals left so long ago that only their sums are kept; ")
                + "they count in the totals, but not in the list of terminals or in the distributions over terminals");
        }

        var delivery = totals.Delivery;
        if (delivery.LapseS > NotableLapseShare * delivery.TimeS)
        {
            var stepS = (tally.LastTime - tally.FirstTime) / (tally.StepCount - 1);
            yield return new(
                NoticeKind.Lapse,
                Invariant($"links end between steps, which costs {100 * delivery.LapseS / delivery.TimeS:0.0}% of the terminals' time ")
                + Invariant($"and does not count as outage; set min_time_left_s to at least the step, {stepS:0.###} s"));
        }

        if (scenario.HasDefaultCapacity && tally.OutageByReason[(int)OutageReason.AllFull] is var count and > 0)
        {
            yield return new(
                NoticeKind.DefaultCapacity,
                Invariant($"{count} terminal-steps are unserved because satellites are full, and by default each serves one ")
                + "terminal, as in the paper; set terminals_per_satellite or satellite_bandwidth_mhz");
        }

        if (totals.ServedCount > delivery.ThroughputCount)
        {
            yield return new(
                NoticeKind.PartlyMeasured,
                "the run was stored by a release that did not measure availability, lapse and throughput, "
                + "so they cover only the steps since it was opened by this one");
        }
    }
}
