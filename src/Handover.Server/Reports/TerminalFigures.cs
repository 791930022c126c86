using Handover.Core.Links;
using Handover.Core.Statistics;

namespace Handover.Server.Reports;

/// <summary>
/// The terminals' own figures, as a table and as distributions. One that was never served has an availability and a
/// throughput of 0, and none of the other figures, in which it would look the best.
/// </summary>
internal sealed class TerminalFigures(Summary summary)
{
    /// <summary>Each with the share of all terminals that has the figure.</summary>
    public object Spreads() => new
    {
        AvailabilityPercent = Spread(terminal => 100 * Availability(terminal)),
        ThroughputMbps = Spread(terminal => ThroughputMbps(terminal)),
        HandoverCount = Spread(terminal => IfServed(terminal, terminal.Counts.HandoverCount)),
        ServiceTimeS = Spread(terminal => IfServed(terminal, terminal.ServiceTimeS)),
        ConnectionS = Spread(terminal => IfServed(terminal, Summary.MeanConnectionOf(terminal.ConnectedS, terminal.Counts))),
        SnrDb = Spread(SnrDb),
    };

    /// <summary>As columns. Of too many terminals it lists the least available, and as many evenly.</summary>
    /// <param name="followedIds">These are always listed.</param>
    public object Table(IEnumerable<string> followedIds, int mostCount)
    {
        var all = summary.Terminals;
        var ids = followedIds.ToHashSet();
        if (all.Count > mostCount)
        {
            var chosen = all.OrderBy(Availability).Take(mostCount / 2).Concat(Sampling.Evenly(all, mostCount / 2));
            ids.UnionWith(chosen.Select(terminal => terminal.Id));
        }

        var rows = all.Count > mostCount ? [.. all.Where(terminal => ids.Contains(terminal.Id))] : all;
        return new
        {
            Id = rows.Select(terminal => terminal.Id),
            LatitudeDeg = Column(terminal => terminal.Place.Latitude.Degrees, 3),
            LongitudeDeg = Column(terminal => Recording.LongitudeDeg(terminal.Place), 3),
            IsEverServed = rows.Select(IsEverServed),
            Availability = rows.Select(terminal => RoundedShare(Availability(terminal))),
            ThroughputMbps = Column(terminal => ThroughputMbps(terminal), 2),
            HandoverCount = Column(terminal => IfServed(terminal, terminal.Counts.HandoverCount), 0),
            DropCount = Column(terminal => IfServed(terminal, terminal.Counts.DropCount), 0),
            LapseS = Column(terminal => IfServed(terminal, terminal.Counts.Delivery.LapseS), 2),
            SnrDb = Column(SnrDb, 2),
        };

        IEnumerable<double?> Column(Func<TerminalSummary, double?> valueOf, int decimals) =>
            rows.Select(terminal => valueOf(terminal) is { } value ? Math.Round(value, decimals) : (double?)null);
    }

    private static bool IsEverServed(TerminalSummary terminal) => terminal.Counts.ServedCount > 0;

    private static double? IfServed(TerminalSummary terminal, double value) =>
        IsEverServed(terminal) && double.IsFinite(value) ? value : null;

    private static double Availability(TerminalSummary terminal) =>
        IsEverServed(terminal) ? terminal.Counts.Delivery.Availability : 0;

    private static double? SnrDb(TerminalSummary terminal) => IfServed(terminal, Decibels.FromRatio(terminal.Counts.MeanSnr));

    // An unserved step counts as 0.
    private static double ThroughputMbps(TerminalSummary terminal) =>
        terminal.Counts.Delivery.ThroughputSumMbps / Math.Max(1, terminal.Counts.ServedCount + terminal.Counts.OutageCount);

    // Never to none or to all.
    private static double RoundedShare(double share) =>
        share is 0 or 1 ? share : Math.Clamp(Math.Round(share, 7), 1e-7, 1 - 1e-7);

    private object Spread(Func<TerminalSummary, double?> valueOf)
    {
        var values = summary.Terminals.Select(valueOf).OfType<double>().ToList();
        var spread = Distribution.Of(values);
        return new { spread.Mean, spread.Percentiles, Share = (double)values.Count / Math.Max(1, summary.Terminals.Count) };
    }
}
