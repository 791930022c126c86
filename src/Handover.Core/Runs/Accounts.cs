using Handover.Core.Candidates;
using Handover.Core.Policies;
using Handover.Core.Statistics;

namespace Handover.Core.Runs;

/// <summary>
/// Who is served by what, and all the figures so far: of the run, of its terminals and of those that have left.
/// </summary>
internal sealed class Accounts(Roster roster, RunTally tally, History history)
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

        totals += CountService(draft.Terminals, input.Serving, outcome.Updates);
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

    private Counts CountService(Terminals terminals, ServingLinks serving, ReadOnlySpan<Update> updates)
    {
        var satellites = Service.Satellites.Span;
        var totals = default(Service.StepCounts);
        var next = 0;
        foreach (var row in terminals.Rows.Span)
        {
            while (next < updates.Length && updates[next].Transition == Transition.Leave)
            {
                next++;
            }

            var snr = next < updates.Length && updates[next].Row == row ? updates[next++].Link.Snr : serving[row].Snr;
            ref readonly var site = ref terminals[row];
            ref var own = ref Service.StepsOf(row);
            if (satellites[row] == Fleet.NoSatellite)
            {
                own.Outage++;
                totals.Outage++;
                tally.CountOutage(site.Priority, (int)Service[row].Outage);
                continue;
            }

            var shortfall = snr < site.Receiver.RequiredSnr ? 1 : 0;
            own.Served++;
            own.Shortfall += shortfall;
            own.SnrSum += snr;
            totals.Served++;
            totals.Shortfall += shortfall;
            totals.SnrSum += snr;
            tally.CountServed(site.Priority, satellites[row]);
        }

        return new(totals.Served, totals.Outage, totals.Shortfall, 0, 0, 0, totals.SnrSum);
    }
}
