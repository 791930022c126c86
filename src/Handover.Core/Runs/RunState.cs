using Handover.Core.Candidates;
using Handover.Core.Links;
using Handover.Core.Orbits;
using Handover.Core.Policies;
using Handover.Core.Statistics;

namespace Handover.Core.Runs;

/// <param name="Terminal">Of one that has left, only the id and the place count.</param>
/// <param name="Serving">Its satellite, or −1.</param>
/// <param name="Memos">The policy's own list: an itinerary, or timers.</param>
public sealed record SavedTerminal(
    Terminal Terminal, bool IsPresent, int Serving, OutageReason Outage, Memo? NextSwitch, Memo[] Memos, TerminalTally Tally)
{
    /// <summary>Of one that has left: those that left before it have lower numbers.</summary>
    public long DepartureNumber { get; init; }
}

/// <summary>With its scenario, all that a run needs to carry on elsewhere and decide exactly as it would have.</summary>
/// <param name="Terminals">In the order of joining.</param>
/// <param name="Notices">Those of the steps, without the scenario's.</param>
public sealed record RunState(
    IEnumerable<SavedTerminal> Terminals,
    int[] Capacities,
    bool[] InService,
    double PolicyClock,
    RunTally Tally,
    IReadOnlyList<Notice> Notices)
{
    /// <summary>The run's present one; null for the scenario's.</summary>
    public Constellation? Constellation { get; init; }

    public FoldedTerminals Folded { get; init; }

    /// <summary>S by satellite, with infinity for no limit; null for the scenario's.</summary>
    public double[]? BandwidthsMhz { get; init; }

    /// <summary>The scenario's, as changes have left them; null for no change.</summary>
    public IReadOnlyList<Gateway>? Gateways { get; init; }

    /// <summary>By satellite: the index of its gateway, or −1. Empty where there are no gateways.</summary>
    public int[] FeederGateways { get; init; } = [];
}

/// <content>Saving and resuming.</content>
public sealed partial class Run
{
    public static Run Resume(Scenario scenario, RunState saved, Workers workers)
    {
        var run = new Run(scenario, PolicyCatalog.For(scenario, workers), workers, saved.Tally.Copy());
        var bandwidthMhz = scenario.SatelliteBandwidthMhz ?? double.PositiveInfinity;
        run.network.Fleet = new(
            saved.Constellation ?? scenario.Constellation,
            [.. saved.Capacities],
            [.. saved.InService],
            [.. saved.BandwidthsMhz ?? Column.Filled(saved.Capacities.Length, bandwidthMhz)],
            [.. saved.Gateways ?? scenario.Gateways]);
        run.network.Feeders = FeederLinks.None with { Gateways = [.. saved.FeederGateways] };
        run.accounts.History.Folded = saved.Folded;
        run.policyState = new(run.Restore(saved.Terminals), saved.PolicyClock);
        run.notices.AddRange(saved.Notices);
        return run;
    }

    /// <summary>A view of the run, not a copy: use it up before taking another step.</summary>
    public RunState Save() => new(
        SavedTerminals(),
        network.Fleet.Capacities,
        network.Fleet.InService,
        policyState.NextPlanTime,
        accounts.Tally,
        notices[Scenario.Notices.Count..])
    {
        Constellation = Constellation == Scenario.Constellation ? null : Constellation,
        Folded = accounts.History.Folded,
        BandwidthsMhz = network.Fleet.BandwidthsMhz,
        Gateways = network.Fleet.Gateways,
        FeederGateways = network.Feeders.Gateways,
    };

    private static Memo ToMemo(SatelliteTime entry) => new(entry.Satellite, entry.Time);

    private static SatelliteTime FromMemo(Memo memo) => new(memo.Satellite, memo.Time);

    // Returns the policy's lists.
    private SatelliteTime[]?[] Restore(IEnumerable<SavedTerminal> terminals)
    {
        var service = accounts.Service;
        var draft = network.Roster.Begin(_ => null);
        SatelliteTime[]?[] lists = [];
        List<(string Id, Departure Departure)> departed = [];
        foreach (var saved in terminals)
        {
            if (!saved.IsPresent)
            {
                var (counts, connectedS, _) = saved.Tally;
                var place = saved.Terminal.Observer.Course.Place;
                departed.Add((saved.Terminal.Id, new(draft.SkipJoinNumber(), saved.DepartureNumber, place, counts, connectedS)));
                continue;
            }

            var row = draft.Restore(saved.Terminal);
            service.Reserve(row + 1);
            service.ReserveNextSwitches(saved.NextSwitch is null ? 0 : row + 1);
            service[row] = new(saved.Serving, saved.Outage, saved.NextSwitch is { } next ? FromMemo(next) : null);
            service.SetTally(row, saved.Tally);
            if (saved.Memos.Length > 0)
            {
                Column.Reserve(ref lists, row + 1);
                lists[row] = Array.ConvertAll(saved.Memos, FromMemo);
            }
        }

        draft.Close();
        draft.Commit();

        // One that joined and left between two steps took part in none.
        var history = accounts.History;
        departed.RemoveAll(one => one.Departure.Counts == default);
        foreach (var (id, departure) in departed.OrderBy(one => one.Departure.Number))
        {
            history.Add(id, departure with { Number = history.NextNumber });
        }

        return lists;
    }

    private IEnumerable<SavedTerminal> SavedTerminals()
    {
        var roster = network.Roster;
        var departed =
            new Queue<KeyValuePair<string, Departure>>(accounts.History.Departures.OrderBy(one => one.Value.JoinNumber));
        for (var i = 0; i < roster.Count || departed.Count > 0;)
        {
            var isPresent = i < roster.Count
                && (departed.Count == 0 || roster.JoinNumberOf(roster.Rows.Span[i]) < departed.Peek().Value.JoinNumber);
            yield return isPresent ? SavePresent(roster.Rows.Span[i++]) : SaveDeparted(departed.Dequeue());
        }
    }

    private SavedTerminal SavePresent(int row)
    {
        var (satellite, outage, nextSwitch) = accounts.Service[row];
        return new(
            Terminal.Of(network.Roster.IdOf(row), network.Roster.SiteOf(row)),
            IsPresent: true,
            satellite,
            outage,
            nextSwitch is { } next ? ToMemo(next) : null,
            Array.ConvertAll(policyState.ListOf(row), ToMemo),
            accounts.Service.TallyOf(row));
    }

    private SavedTerminal SaveDeparted(KeyValuePair<string, Departure> departed)
    {
        var (id, departure) = departed;
        var terminal = Terminal.After(null, TerminalChange.At(id, departure.Place), 0, Scenario);
        return new(
            terminal,
            IsPresent: false,
            Fleet.NoSatellite,
            OutageReason.None,
            null,
            [],
            new(departure.Counts, departure.ConnectedS, 0))
        {
            DepartureNumber = departure.Number,
        };
    }
}
