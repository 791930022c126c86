using Handover.Core.Statistics;

namespace Handover.Server.Replies;

/// <summary>A run's figures as summary.proto has them.</summary>
internal static class SummaryReply
{
    /// <summary>A Summary, in <see cref="Parts"/>.</summary>
    public static byte[][] Of(Summary summary, V1.SummaryOptions? options) => Of(Figures(summary), summary, options);

    /// <summary>The same, with figures that the caller has added to.</summary>
    public static byte[][] Of(V1.Summary figures, Summary summary, V1.SummaryOptions? options) =>
    [
        .. Parts.Of(
            figures,
            (V1.Summary.TerminalsFieldNumber, options is { IncludeTerminals: true } ? summary.Terminals.Select(Of) : []),
            (V1.Summary.SatellitesFieldNumber, options is { IncludeSatellites: true } ? Satellites(summary) : []),
            (V1.Summary.ConnectionsFieldNumber, Connections(summary)),
            (V1.Summary.NoticesFieldNumber, Reply.Of(summary.Notices))),
    ];

    /// <summary>Without the lists that may be long, and without the notices.</summary>
    public static V1.Summary Figures(Summary summary)
    {
        var (totals, tally, constellation) = (summary.Totals, summary.Tally, summary.Constellation);
        var reply = new V1.Summary
        {
            Policy = (V1.Policy)summary.Scenario.Policy,
            StartTime = Reply.Time(tally.StepCount > 0 ? tally.FirstTime : summary.Scenario.Start),
            DurationS = Math.Round(summary.DurationS, 6),
            StepCount = tally.StepCount,
            TerminalCount = int.CreateSaturating(summary.Terminals.Count + summary.Folded.TerminalCount),
            SatelliteCount = constellation.Count,
            HandoverCount = totals.HandoverCount,
            AttachCount = totals.AttachCount,
            ReattachCount = summary.ReattachCount,
            DropCount = totals.DropCount,
            ServedCount = totals.ServedCount,
            OutageCount = totals.OutageCount,
            ShortfallCount = totals.ShortfallCount,
            HandoversPerTerminal = Of(summary.HandoversPerTerminal),
            ServiceTimeS = Of(summary.ServiceTimeS),
            SnrPerTerminal = Of(summary.SnrPerTerminal),
            MeanSnr = totals.MeanSnr,
            MeanConnectionS = summary.MeanConnectionS,
            SolveTimeMs = Of(tally.SolveTimes.InMilliseconds()),
            OutageByReason = { OutageByReason(tally) },
            Classes = { Classes(tally) },
            Stretches = { tally.Stretches.Select(Of) },
            Availability = totals.Delivery.Availability,
            LapseS = totals.Delivery.LapseS,
            FeederHandoverCount = tally.FeederHandoverCount,
            ThroughputMbps = Of(tally.Throughputs.InMbps()),
        };
        if (summary.HandoverLowerBound is { } bound)
        {
            reply.HandoverLowerBound = bound;
            reply.OptimalityGap = GapOf(reply);
        }

        return reply;
    }

    public static double GapOf(V1.Summary figures)
    {
        var changeCount = figures.HandoverCount + figures.ReattachCount;
        return (double)(changeCount - figures.HandoverLowerBound) / Math.Max(1, changeCount);
    }

    private static IEnumerable<V1.OutageByReason> OutageByReason(RunTally tally) =>
        from reason in tally.OutageByReason.Index()
        where reason.Item > 0
        select new V1.OutageByReason { Reason = (V1.OutageReason)reason.Index, OutageCount = reason.Item };

    private static IEnumerable<V1.ClassSummary> Classes(RunTally tally) =>
        from priority in Enumerable.Range(0, tally.ServedByClass.Length).Reverse()
        where tally.ServedByClass[priority] + tally.OutageByClass[priority] > 0
        select new V1.ClassSummary { Priority = priority, ServedCount = tally.ServedByClass[priority], OutageCount = tally.OutageByClass[priority] };

    private static IEnumerable<V1.SatelliteSummary> Satellites(Summary summary) =>
        summary.Constellation.Satellites.Select((satellite, i) => new V1.SatelliteSummary
        {
            SatelliteId = satellite.Id,
            MeanLoad = (double)summary.Tally.LoadSums[i] / Math.Max(1, summary.Tally.StepCount),
            PeakLoad = summary.Tally.PeakLoads[i],
        });

    private static IEnumerable<V1.Connection> Connections(Summary summary) => summary.Connections.Select(connection => new V1.Connection
    {
        TerminalId = connection.TerminalId,
        SatelliteId = Reply.IdOf(connection.Satellite, summary.Constellation),
        StartTime = Reply.Time(connection.Start),
        EndTime = Reply.Time(connection.End),
    });

    private static V1.Distribution Of(Distribution spread) => spread.Percentiles is { Count: > 0 } at
        ? new() { Mean = spread.Mean, Median = at[50], P90 = at[90], P99 = at[99], Percentiles = { at } }
        : new();

    private static V1.Stretch Of(Stretch stretch) => new()
    {
        StartTime = Reply.Time(stretch.Start),
        StepCount = stretch.StepCount,
        HandoverCount = stretch.Counts.HandoverCount,
        ServedCount = stretch.Counts.ServedCount,
        OutageCount = stretch.Counts.OutageCount,
        MeanSnr = stretch.Counts.MeanSnr,
    };

    private static V1.TerminalSummary Of(TerminalSummary terminal) => new()
    {
        TerminalId = terminal.Id,
        LatitudeDeg = Reply.Stated(terminal.Place.Latitude),
        LongitudeDeg = Reply.Stated(terminal.Place.Longitude),
        HandoverCount = terminal.Counts.HandoverCount,
        AttachCount = terminal.Counts.AttachCount,
        DropCount = terminal.Counts.DropCount,
        ServedCount = terminal.Counts.ServedCount,
        OutageCount = terminal.Counts.OutageCount,
        ShortfallCount = terminal.Counts.ShortfallCount,
        ServiceTimeS = terminal.ServiceTimeS,
        MeanConnectionS = Summary.MeanConnectionOf(terminal.ConnectedS, terminal.Counts),
        MeanSnr = terminal.Counts.MeanSnr,
        Availability = terminal.Counts.Delivery.Availability,
        LapseS = terminal.Counts.Delivery.LapseS,
        MeanThroughputMbps = terminal.Counts.Delivery.MeanThroughputMbps,
    };
}
