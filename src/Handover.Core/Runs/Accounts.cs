using Handover.Core.Candidates;
using Handover.Core.Policies;
using Handover.Core.Statistics;

namespace Handover.Core.Runs;

/// <summary>
/// Who is served by what, and all the figures so far: of the run, of its terminals and of those that have left.
/// </summary>
internal sealed class Accounts(Scenario scenario, Roster roster, RunTally tally, History history)
{
    public Roster Roster => roster;

    public RunTally Tally => tally;

    public History History => history;

    public Service Service { get; } = new();

    public long? FormerJoinNumber(string id) =>
        history.Departures.TryGetValue(id, out var departure) ? departure.JoinNumber : null;

    public bool WasEverServed(int row) =>
        Service.ConnectionsOf(row).Attaches > 0
            || history.Departures.GetValueOrDefault(roster.IdOf(row)).Counts.AttachCount > 0;

    /// <summary>Sets aside the memory that committing a draft needs. No figure changes.</summary>
    public void Reserve(NetworkDraft draft)
    {
        Service.Reserve(draft.Terminals.RowCount);
        history.Reserve(draft.Roster.Leavers.Count);
        tally.Reserve(draft.Fleet.Count);
    }

    /// <summary>
    /// Makes a step's outcome the terminals' state, and counts it. The roster must still have those that leave.
    /// </summary>
    public Counts Commit(NetworkDraft draft, PolicyInput input, Outcome outcome)
    {
        foreach (var row in draft.Roster.Rejoiners)
        {
            var departure = history.Take(roster.IdOf(row));
            Service.SetTally(row, new(departure.Counts, departure.ConnectedS, 0));
        }

        tally.BeginStep(draft.Fleet.Count);
        var totals = default(Counts);
        foreach (ref readonly var update in outcome.Updates)
        {
            totals += CountTransition(update, input.Time);
            Service[update.Row] = outcome.StatusAfter(update);
        }

        totals += CountService(input, outcome);
        tally.FeederHandoverCount += outcome.FeederHandoverCount;
        foreach (var row in draft.Roster.Leavers)
        {
            var (counts, connectedS, _) = Service.TallyOf(row);
            var place = draft.Terminals[row].Trajectory.Place;
            history.Add(roster.IdOf(row), new(roster.JoinNumberOf(row), history.NextNumber, place, counts, connectedS));
            Service.SetTally(row, default);
        }

        return totals;
    }

    private Counts CountTransition(in Update update, double time)
    {
        var (row, transition, _, _) = update;
        if (transition is Transition.Keep or Transition.Outage)
        {
            return default;
        }

        ref var own = ref Service.ConnectionsOf(row);
        if (Service[row].Satellite is var previous and not Fleet.NoSatellite)
        {
            own.EndedS += time - own.Since;
            tally.AddConnection(roster.JoinNumberOf(row), new(roster.IdOf(row), previous, own.Since, time));
        }

        var counts = new Counts
        {
            HandoverCount = transition == Transition.Handover ? 1 : 0,
            AttachCount = transition == Transition.Attach ? 1 : 0,
            DropCount = transition == Transition.Drop ? 1 : 0,
        };
        own = new(
            own.Handovers + counts.HandoverCount,
            own.Attaches + counts.AttachCount,
            own.Drops + counts.DropCount,
            own.EndedS,
            time);
        return counts;
    }

    // The time since a terminal's last step is lost if it was unserved, and else once its link ended or was interrupted.
    private static void CountInterval(ref Service.StepCounts own, double intervalS, double interruptionS)
    {
        if (own.Connectivity == Connectivity.Unknown)
        {
            return;
        }

        own.Delivery.TimeS += intervalS;
        if (own.Connectivity == Connectivity.Unserved)
        {
            own.Delivery.LostS += intervalS;
        }
        else if (own.TimeLeftS < intervalS || own.Connectivity == Connectivity.HandedOver)
        {
            var lastedS = Math.Min(intervalS, own.TimeLeftS);
            var interruptedS = own.Connectivity == Connectivity.HandedOver ? Math.Min(lastedS, interruptionS) : 0;
            own.Delivery.LapseS += intervalS - lastedS;
            own.Delivery.LostS += intervalS - lastedS + interruptedS;
        }
    }

    private Counts CountService(PolicyInput input, Outcome outcome)
    {
        var terminals = input.Terminals;
        var serving = input.Serving;
        var updates = outcome.Updates;
        var shares = outcome.Shares;
        var intervalS = Math.Round(input.Time - tally.LastTime, 6);
        var interruptionS = scenario.InterruptionS;
        var capS = scenario.TimeLeftCapS;
        var satellites = Service.Satellites.Span;
        var totals = default(Service.StepCounts);
        var next = 0;
        foreach (var row in terminals.Rows.Span)
        {
            while (next < updates.Length && updates[next].Transition == Transition.Leave)
            {
                next++;
            }

            var isUpdated = next < updates.Length && updates[next].Row == row;
            var isHandover = isUpdated && updates[next].Transition == Transition.Handover;
            var link = isUpdated ? updates[next++].Link : serving[row];
            ref readonly var site = ref terminals[row];
            ref var own = ref Service.StepsOf(row);
            CountInterval(ref own, intervalS, interruptionS);
            if (satellites[row] == Fleet.NoSatellite)
            {
                own.Connectivity = Connectivity.Unserved;
                own.Outage++;
                totals.Outage++;
                tally.CountOutage(site.Priority, (int)Service[row].Outage);
                continue;
            }

            var throughputMbps = shares.ThroughputMbps(site.Receiver, link);
            var shortfall = throughputMbps < site.Receiver.DemandMbps ? 1 : 0;
            own.Connectivity = isHandover ? Connectivity.HandedOver : Connectivity.Served;
            own.TimeLeftS = link.TimeLeftS < capS ? (float)link.TimeLeftS : float.PositiveInfinity;
            own.Delivery.ThroughputSumMbps += throughputMbps;
            own.Delivery.ThroughputCount++;
            own.Served++;
            own.Shortfall += shortfall;
            own.SnrSum += link.Snr;
            totals.Served++;
            totals.Shortfall += shortfall;
            totals.SnrSum += link.Snr;
            tally.CountServed(site.Priority, satellites[row], throughputMbps);
        }

        return new(totals.Served, totals.Outage, totals.Shortfall, 0, 0, 0, totals.SnrSum);
    }
}
