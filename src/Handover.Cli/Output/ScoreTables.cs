using Handover.V1;

namespace Handover.Cli.Output;

/// <summary>A schedule's figures, its violations, and our policies beside it.</summary>
internal static class ScoreTables
{
    public static void Show(Summary summary, IEnumerable<Summary> baselines)
    {
        Screen.Show(SummaryTable.Of(summary));
        if (summary.Violations.Count > 0)
        {
            Screen.Show(FirstViolations(summary));
        }

        Screen.Show(Beside([summary, .. baselines]));
    }

    private static TextTable FirstViolations(Summary summary) => TextTable.Of(
        summary.Violations,
        new("First violations", violation => Words.Time(violation.StartTime), IsText: true),
        new("Steps", violation => $"{violation.StepCount:N0}"),
        new("Terminal", violation => violation.TerminalId, IsText: true),
        new("Satellite", violation => violation.SatelliteId, IsText: true),
        new("Rule", violation => Words.Of(violation.Reason), IsText: true),
        new("Line", violation => $"{violation.Line}"));

    private static TextTable Beside(List<Summary> rows) => TextTable.Of(
        rows,
        new("Policy", SummaryTable.PolicyOf, IsText: true),
        new("Handovers", row => $"{row.HandoverCount:N0}"),
        new("Re-attaches", row => $"{row.ReattachCount:N0}"),
        new("Lower bound", row => row.HasOptimalityGap ? $"{row.HandoverLowerBound:N0}" : ""),
        new("Outage", row => SummaryTable.Percent(row.OutageCount, row.ServedCount + row.OutageCount)),
        new("Availability", SummaryTable.Availability),
        new("Below demand", row => row.ShortfallCount > 0 ? SummaryTable.Percent(row.ShortfallCount, row.ServedCount) : ""),
        new("Mean connection (s)", row => $"{row.MeanConnectionS:N1}"),
        new("Mean SNR (dB)", row => row.MeanSnr > 0 ? $"{10 * Math.Log10(row.MeanSnr):F1}" : ""));
}
