using Handover.V1;

namespace Handover.Cli.Output;

/// <summary>One run's figures.</summary>
internal static class SummaryTable
{
    public static string Extent(Summary summary) =>
        $"{Words.Count(summary.TerminalCount, "terminal")}, {Words.Count(summary.SatelliteCount, "satellite")}, "
        + $"{Words.Count(summary.StepCount, "step")} in {summary.DurationS:#,0.#} s";

    public static TextTable Of(Summary summary) => TextTable.OfFacts(
    [
        ("Availability", Availability(summary)),
        ("  lapse (s)", summary.LapseS > 0 ? $"{summary.LapseS:#,0.0##} between steps, after links had ended" : null),
        ("  never served", NeverServedCount(summary) is > 0 and var count ? Words.Count(count, "terminal") : null),
        ("Policy", PolicyOf(summary)),
        ("Run", Extent(summary)),
        ("Start", Words.Time(summary.StartTime)),
        ("Handovers", $"{summary.HandoverCount:N0}"),
        ("  per terminal", Spread(summary.HandoversPerTerminal, "0.##")),
        ("  lower bound", LowerBound(summary)),
        ("Feeder handovers", summary.FeederHandoverCount > 0 ? $"{summary.FeederHandoverCount:N0}" : null),
        ("Attaches", $"{summary.AttachCount:N0} ({summary.ReattachCount:N0} after a drop)"),
        ("Drops", $"{summary.DropCount:N0}"),
        ("Outage", Share(summary.OutageCount, summary.ServedCount + summary.OutageCount)),
        .. summary.OutageByReason.Where(part => part.OutageCount > 0).Select(part => ($"  {Words.Of(part.Reason)}", $"{part.OutageCount:N0}")),
        .. summary.Classes.Where(_ => summary.Classes.Count > 1)
            .Select(part => ($"  priority {part.Priority}", Share(part.OutageCount, part.ServedCount + part.OutageCount))),
        ("Violations", summary.HasViolationCount ? Share(summary.ViolationCount, summary.ServedCount + summary.OutageCount) : null),
        .. summary.ViolationsByRule.Select(rule => ($"  {Words.Of(rule.Reason)}", $"{rule.ViolationCount:N0}")),
        ("Below demand", Share(summary.ShortfallCount, summary.ServedCount)),
        ("Throughput (Mbps)", Throughput(summary.ThroughputMbps)),
        ("Service time (s)", ServiceTime(summary)),
        ("Mean connection (s)", $"{summary.MeanConnectionS:N1}"),
        ("Mean SNR", summary.MeanSnr > 0 ? $"{summary.MeanSnr:G4} ({10 * Math.Log10(summary.MeanSnr):F1} dB)" : null),
        ("Step time (ms)", summary.SolveTimeMs is { } time ? $"median {time.Median:0.###}, 99th percentile {time.P99:0.###}" : null),
    ]);

    public static string PolicyOf(Summary summary) => summary.HasViolationCount ? "the schedule" : Words.Of(summary.Policy);

    /// <summary>Never rounded down to nothing.</summary>
    public static string Percent(long part, long whole) =>
        part == 0 ? "0%" : 100.0 * part / whole is var percent and >= 0.01 ? $"{percent:0.##}%" : "<0.01%";

    /// <summary>Never rounded up to all.</summary>
    public static string Availability(Summary summary) => summary switch
    {
        { StepCount: <= 1 } or { TerminalCount: 0 } => "n/a",
        { Availability: 1 } => "100%",
        { Availability: > 0.99999 } => ">99.999%",
        _ => $"{100 * summary.Availability:0.###}%",
    };

    public static long NeverServedCount(Summary summary) => summary.TerminalCount - (summary.AttachCount - summary.ReattachCount);

    private static string? LowerBound(Summary summary)
    {
        var verdict = summary switch
        {
            { HasViolationCount: false } => $"the plan is within {summary.OptimalityGap * 100:F1}% of the minimum",
            { HasOptimalityGap: false } => "it does not apply, as the schedule serves fewer than could be served",
            _ => $"the schedule has {summary.HandoverCount + summary.ReattachCount - summary.HandoverLowerBound:N0} more",
        };
        return summary.HasHandoverLowerBound ? $"{summary.HandoverLowerBound:N0} with re-attachments; {verdict}" : null;
    }

    private static string? Throughput(Distribution? spread) => spread is { Percentiles: [_, ..] }
        ? $"mean {Mbps(spread.Mean)}, median {Mbps(spread.Median)}, 5th percentile {Mbps(spread.Percentiles[5])}, while served"
        : null;

    private static string Mbps(double mbps) => mbps >= 10 ? $"{mbps:N1}" : $"{mbps:G3}";

    // The paper's measure is the run's length divided by handovers, which is best for a terminal that was never served.
    private static string? ServiceTime(Summary summary) => NeverServedCount(summary) == 0
        ? Spread(summary.ServiceTimeS, "#,0.0")
        : "n/a, as some were never served; see the mean connection";

    private static string Share(long part, long whole) => $"{part:N0} of {Words.Count(whole, "terminal-step")} ({Percent(part, whole)})";

    private static string? Spread(Distribution? spread, string format) => spread is { Percentiles: [_, ..] }
        ? string.Format(null, $"mean {{0:{format}}}, median {{1:{format}}}, 90th percentile {{2:{format}}}", spread.Mean, spread.Median, spread.P90)
        : null;
}
