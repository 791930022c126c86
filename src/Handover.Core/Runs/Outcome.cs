using Handover.Core.Candidates;
using Handover.Core.Links;
using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <summary>A terminal whose <see cref="Status"/> or gateway a step changes.</summary>
/// <param name="Link">The one that it has after the step, which may be to no satellite.</param>
internal readonly record struct Update(int Row, Transition Transition, OutageReason Outage, Candidate Link);

/// <summary>All that a step has been given, before it is solved.</summary>
/// <param name="FeedersBefore">Of the last step.</param>
internal sealed record PosedStep(
    NetworkDraft Draft, PolicyInput Input, StepCosts Costs, CheckedChoices Choices, FeederLinks Feeders, FeederLinks FeedersBefore);

/// <summary>What a solved step does to each terminal, and why. Working it out changes nothing.</summary>
internal sealed class Outcome
{
    private const int None = Fleet.NoSatellite;

    private static readonly Candidate NoLink = new(None, 0, 0, 0);

    private readonly PosedStep step;
    private readonly PolicyInput input;
    private readonly StepCosts costs;
    private readonly Update[] updates;

    public Outcome(PosedStep step, Solution solution, Service before, Workers workers, CancellationToken cancellation)
    {
        this.step = step;
        input = step.Input;
        costs = step.Costs;
        Shares = new(input.Links, solution);
        FeederHandoverCount = CountFeederHandovers(before, solution);
        var (chosen, outageOf, _) = solution;
        var leavers = step.Draft.Roster.Leavers;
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

    public BandwidthShares Shares { get; }

    public int HandoverCount => updates.Count(update => update.Transition == Transition.Handover);

    public int FeederHandoverCount { get; }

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
                var (row, transition, _, link) = subjects[i];
                var (satellite, outage, next) = StatusAfter(subjects[i]);
                var decision = new Decision(
                    roster.IdOf(row),
                    satellite,
                    before[row].Satellite,
                    transition,
                    transition is Transition.Handover or Transition.Drop ? WhyItLeft(subjects[i], displacement) : Reason.None,
                    outage,
                    Link: default,
                    next is { } planned ? new Memo(planned.Satellite, planned.Time) : null);
                decisions[i] = satellite == None ? decision : WithLink(decision, row, link);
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

    private Decision WithLink(in Decision decision, int row, in Candidate candidate)
    {
        var link = input.Links.Describe(row, candidate.Satellite, out _);
        var receiver = input.Terminals[row].Receiver;
        var gateway = step.Feeders.GatewayOf(candidate.Satellite);
        var hasGateway = gateway != FeederLinks.NoGateway;
        return decision with
        {
            Link = link,
            ThroughputMbps = Shares.ThroughputMbps(receiver, candidate),
            UsedBandwidthMhz = Shares.UsedMhz(receiver, candidate),
            Gateway = hasGateway ? input.Links.Fleet.Gateways[gateway] : null,
            PathDelayS = hasGateway ? (link.RangeKm + step.Feeders.RangesKm[candidate.Satellite]) / LinkBudget.LightKmPerS : 0,
        };
    }

    private bool ChangesGateway(int satellite) => step.Feeders.GatewayOf(satellite) != step.FeedersBefore.GatewayOf(satellite);

    private int CountFeederHandovers(Service before, Solution solution)
    {
        var count = step.Feeders.Gateways.Length;
        var wasInUse = count == 0 ? [] : FeederAssignment.InUse(before.Satellites.Span, count);
        return Enumerable.Range(0, count)
            .Count(satellite => wasInUse[satellite] && solution.Loads.Value.Counts[satellite] > 0 && ChangesGateway(satellite));
    }

    private List<int> ChangedRows(Service before, ReadOnlySpan<int> chosen, Func<int, OutageReason> outageOf)
    {
        List<int> rows = [];
        var serving = before.Satellites.Span;
        var namesSwitches = costs.NamesSwitches;
        var hasFeederHandovers = FeederHandoverCount > 0;
        foreach (var row in input.Terminals.Rows.Span)
        {
            if (chosen[row] != serving[row]
                || (chosen[row] == None && outageOf(row) != before[row].Outage)
                || (hasFeederHandovers && ChangesGateway(chosen[row]))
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

        if (step.Choices.Satellites.ContainsKey(row))
        {
            return Reason.Chosen;
        }

        var held = input.Serving[row];
        return update.Link.Satellite != None && costs.Cost(row, update.Link) < costs.Cost(row, held)
            ? costs.ReasonToMove
            : displacement.Value.ReasonFor(held.Satellite, input.Terminals[row].Priority);
    }
}
