using Handover.Core.Candidates;
using Handover.Core.Geometry;
using Handover.Core.Orbits;
using Handover.Core.Runs;

// A summary belongs to its run, but was released in this namespace.
namespace Handover.Core.Statistics;

/// <param name="Place">The last that was stated.</param>
/// <param name="ServiceTimeS">
/// As in the paper: the run's length divided by the handovers, or the whole length if there were none.
/// </param>
/// <param name="ConnectedS">The total length of its connections.</param>
public readonly record struct TerminalSummary(
    string Id, GeodeticPoint Place, Counts Counts, double ServiceTimeS, double ConnectedS);

/// <summary>
/// The figures of a run. <see cref="Tally"/> is the run's own, so read a summary before taking another step.
/// </summary>
public sealed record Summary
{
    internal Summary(
        Scenario scenario, Constellation constellation, Accounts accounts, double durationS, IReadOnlyList<Notice> notices)
    {
        Scenario = scenario;
        Constellation = constellation;
        Tally = accounts.Tally;
        DurationS = durationS;
        Folded = accounts.History.Folded;
        Terminals = TerminalsOf(accounts, durationS);
        Totals = Terminals.Aggregate(Folded.Counts, (sum, terminal) => sum + terminal.Counts);
        Connections = ConnectionsOf(accounts);
        Notices = [.. notices, .. SummaryNotices.Of(scenario, Tally, Totals, Folded)];
    }

    public Scenario Scenario { get; }

    /// <summary>The scenario's, with the orbits that steps have brought since.</summary>
    public Constellation Constellation { get; }

    public RunTally Tally { get; }

    public double DurationS { get; }

    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>Those that took part in any step, in the order of joining, but for the <see cref="Folded"/> ones.</summary>
    public IReadOnlyList<TerminalSummary> Terminals { get; }

    /// <summary>They count in every total, and in no distribution over terminals.</summary>
    public FoldedTerminals Folded { get; }

    public Counts Totals { get; }

    public IReadOnlyList<Connection> Connections { get; }

    /// <summary>
    /// No schedule that serves as many in every step has fewer handovers plus re-attachments. Only a plan has one, and
    /// only where neither bandwidth nor antennas are limited.
    /// </summary>
    public long? HandoverLowerBound { get; init; }

    /// <summary>Attaches other than each terminal's first.</summary>
    public long ReattachCount =>
        Folded.ReattachCount + Terminals.Sum(terminal => Math.Max(0, terminal.Counts.AttachCount - 1));

    /// <summary>Figure 4; its mean is the figure of Table II.</summary>
    public Distribution HandoversPerTerminal =>
        Distribution.Of(Terminals.Select(terminal => (double)terminal.Counts.HandoverCount));

    /// <summary>Figure 5.</summary>
    public Distribution ServiceTimeS => Distribution.Of(Terminals.Select(terminal => terminal.ServiceTimeS));

    /// <summary>Figure 6.</summary>
    public Distribution SnrPerTerminal =>
        Distribution.Of(Terminals.Where(terminal => terminal.Counts.ServedCount > 0).Select(terminal => terminal.Counts.MeanSnr));

    public double MeanConnectionS =>
        MeanConnectionOf(Folded.ConnectedS + Terminals.Sum(terminal => terminal.ConnectedS), Totals);

    /// <summary>Every connection begins with an attach or a handover.</summary>
    public static double MeanConnectionOf(double connectedS, Counts counts) =>
        connectedS / Math.Max(1, counts.AttachCount + counts.HandoverCount);

    private static TerminalSummary[] TerminalsOf(Accounts accounts, double durationS)
    {
        var roster = accounts.Roster;
        var service = accounts.Service;
        var terminals = new TerminalSummary[roster.Count + accounts.History.Departures.Count];
        var joinNumbers = new long[terminals.Length];
        var count = 0;
        foreach (var row in roster.Rows.Span)
        {
            var (counts, endedS, since) = service.TallyOf(row);
            var underWayS = service[row].Satellite == Fleet.NoSatellite ? 0 : accounts.Tally.LastTime - since;
            Add(roster.JoinNumberOf(row), roster.IdOf(row), roster.SiteOf(row).Trajectory.Place, counts, endedS + underWayS);
        }

        foreach (var (id, departure) in accounts.History.Departures)
        {
            Add(departure.JoinNumber, id, departure.Place, departure.Counts, departure.ConnectedS);
        }

        Array.Sort(joinNumbers, terminals);
        return terminals;

        void Add(long joinNumber, string id, GeodeticPoint place, Counts counts, double connectedS)
        {
            joinNumbers[count] = joinNumber;
            terminals[count++] = new(id, place, counts, durationS / Math.Max(1, counts.HandoverCount), connectedS);
        }
    }

    // Those that have ended, and the one under way.
    private static Connection[] ConnectionsOf(Accounts accounts)
    {
        var roster = accounts.Roster;
        var service = accounts.Service;
        var lists = Array.ConvertAll(accounts.Tally.Connections, ended => ended.ToList());
        foreach (var row in roster.Rows.Span)
        {
            if (roster.JoinNumberOf(row) < lists.Length && service[row].Satellite is var satellite and not Fleet.NoSatellite)
            {
                var since = service.TallyOf(row).ConnectedSince;
                lists[roster.JoinNumberOf(row)].Add(new(roster.IdOf(row), satellite, since, accounts.Tally.LastTime));
            }
        }

        return [.. lists.SelectMany(list => list.Take(RunTally.MaxConnectionsPerTerminal))];
    }
}
