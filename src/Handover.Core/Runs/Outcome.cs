using Handover.Core.Candidates;
using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <summary>A terminal whose <see cref="Status"/> a step changes.</summary>
/// <param name="Link">The one that it has after the step, which may be to no satellite.</param>
internal readonly record struct Update(int Row, Transition Transition, OutageReason Outage, Candidate Link);

/// <summary>What a solved step does to each terminal, and why. Working it out changes nothing.</summary>
internal sealed class Outcome
{
    private const int None = Fleet.NoSatellite;

    private static readonly Candidate NoLink = new(None, 0, 0, 0);

    private readonly PolicyInput input;
    private readonly StepCosts costs;
    private readonly Update[] updates;

    /// <param name="chosen">Each row's satellite.</param>
    /// <param name="outageOf">For a row that has none.</param>
    /// <param name="leavers">The rows that leave the run.</param>
    public Outcome(
        PolicyInput input,
        StepCosts costs,
        Service before,
        ReadOnlyMemory<int> chosen,
        Func<int, OutageReason> outageOf,
        List<int> leavers,
        Workers workers,
        CancellationToken cancellation)
    {
        this.input = input;
        this.costs = costs;
        var rows = ChangedRows(before, chosen.Span, outageOf);
        updates = new Update[rows.Count + leavers.Count];
        workers.ForRanges(rows.Count, 512, UpdateRange, cancellation);
        if (leavers.Count > 0)
        {
            leavers.ConvertAll(row => new Update(row, Transition.Leave, OutageReason.None, NoLink)).CopyTo(updates, rows.Count);
            Array.Sort(Array.ConvertAll(updates, update => input.Terminals.JoinNumberOf(update.Row)), updates);
        }

        void UpdateRange(int start, int end)
        {
            for (var i = start; i < end; i++)
            {
                var row = rows[i];
                var satellite = chosen.Span[row];
                var link = NoLink;
                if (satellite != None)
                {
                    input.Links.Weigh(row, satellite, out link);
                }

                var outage = satellite == None ? outageOf(row) : OutageReason.None;
                updates[i] = new(row, TransitionOf(input.Serving[row].Satellite, satellite), outage, link);
            }
        }
    }

    /// <summary>In the order of joining.</summary>
    public ReadOnlySpan<Update> Updates => updates;

    public double Objective => costs.Objective(
        updates.Where(update => update.Transition is Transition.Attach or Transition.Handover or Transition.Drop)
            .Select(update => new Move(update.Row, update.Link)));

    public Status StatusAfter(in Update update) => update.Transition == Transition.Leave
        ? Status.Absent
        : new(update.Link.Satellite, update.Outage, costs.NextSwitch(update.Row, update.Link.Satellite));

    /// <summary>Spells out the step for some terminals, in the order of joining.</summary>
    public Decision[] Decisions(
        DecisionDetail detail, Service before, Roster roster, Workers workers, CancellationToken cancellation)
    {
        var subjects = detail switch
        {
            DecisionDetail.All => WithUnchanged(before),
            DecisionDetail.Changes => updates,
            _ => [],
        };
        var displacement = new Lazy<Displacement>(() => new(input, updates));
        var decisions = new Decision[subjects.Length];
        workers.ForRanges(subjects.Length, 128, ExplainRange, cancellation);
        return decisions;

        void ExplainRange(int start, int end)
        {
            for (var i = start; i < end; i++)
            {
                var (row, transition, _, _) = subjects[i];
                var (satellite, outage, next) = StatusAfter(subjects[i]);
                decisions[i] = new(
                    roster.IdOf(row),
                    satellite,
                    before[row].Satellite,
                    transition,
                    transition is Transition.Handover or Transition.Drop ? WhyItLeft(subjects[i], displacement) : Reason.None,
                    outage,
                    satellite == None ? default : input.Links.Describe(row, satellite, out _),
                    next is { } planned ? new Memo(planned.Satellite, planned.Time) : null);
            }
        }
    }

    private static Transition TransitionOf(int before, int after) => (before, after) switch
    {
        (None, None) => Transition.Outage,
        (None, _) => Transition.Attach,
        (_, None) => Transition.Drop,
        _ => before == after ? Transition.Keep : Transition.Handover,
    };

    private List<int> ChangedRows(Service before, ReadOnlySpan<int> chosen, Func<int, OutageReason> outageOf)
    {
        List<int> rows = [];
        var serving = before.Satellites.Span;
        var namesSwitches = costs.NamesSwitches;
        foreach (var row in input.Terminals.Rows.Span)
        {
            if (chosen[row] != serving[row]
                || (chosen[row] == None && outageOf(row) != before[row].Outage)
                || (namesSwitches && costs.NextSwitch(row, chosen[row]) != before[row].NextSwitch))
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private Update[] WithUnchanged(Service before)
    {
        var terminals = input.Terminals;
        var all = new Update[terminals.Rows.Length + updates.Count(update => update.Transition == Transition.Leave)];
        var length = 0;
        var next = 0;
        foreach (var row in terminals.Rows.Span)
        {
            while (next < updates.Length && terminals.JoinNumberOf(updates[next].Row) <= terminals.JoinNumberOf(row))
            {
                all[length++] = updates[next++];
            }

            if (length == 0 || all[length - 1].Row != row)
            {
                var link = input.Serving[row];
                all[length++] = new(row, TransitionOf(link.Satellite, link.Satellite), before[row].Outage, link);
            }
        }

        updates.AsSpan(next).CopyTo(all.AsSpan(length));
        return all;
    }

    private Reason WhyItLeft(in Update update, Lazy<Displacement> displacement)
    {
        var row = update.Row;
        if (input.Serving.RefusalOf(row) is var refusal and not Reason.None)
        {
            return refusal;
        }

        var held = input.Serving[row];
        return update.Link.Satellite != None && costs.Cost(row, update.Link) < costs.Cost(row, held)
            ? costs.ReasonToMove
            : displacement.Value.ReasonFor(held.Satellite, input.Terminals[row].Priority);
    }

    /// <summary>Why terminals lost links that they would have kept.</summary>
    private sealed class Displacement
    {
        private readonly int[] capacities;
        private readonly int[] heldCounts;
        private readonly int[] highestNewcomers;

        public Displacement(PolicyInput input, Update[] updates)
        {
            capacities = input.Links.Fleet.Capacities;
            heldCounts = new int[capacities.Length];
            highestNewcomers = new int[capacities.Length];
            foreach (var row in input.Terminals.Rows.Span)
            {
                if (input.Serving.HeldBy(row) is var held and not None)
                {
                    heldCounts[held]++;
                }
            }

            foreach (var update in updates.Where(update => update.Transition is Transition.Attach or Transition.Handover))
            {
                ref var highest = ref highestNewcomers[update.Link.Satellite];
                highest = Math.Max(highest, input.Terminals[update.Row].Priority);
            }
        }

        public Reason ReasonFor(int satellite, int priority) =>
            highestNewcomers[satellite] > priority ? Reason.DisplacedByPriority
            : heldCounts[satellite] > capacities[satellite] ? Reason.CapacityReduced
            : Reason.MadeRoom;
    }
}
