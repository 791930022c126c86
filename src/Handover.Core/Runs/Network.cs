using Handover.Core.Candidates;
using Handover.Core.Orbits;

namespace Handover.Core.Runs;

/// <summary>The network as a step finds it, once its changes are laid over the run's.</summary>
/// <param name="Warnings">The ways in which the changes use weather outside its models' ranges, each once.</param>
internal sealed record NetworkDraft(Roster.Draft Roster, Terminals Terminals, Fleet Fleet, IReadOnlyList<Notice> Warnings);

/// <summary>The terminals and the satellites, as the changes so far have left them.</summary>
internal sealed class Network(Scenario scenario, Workers workers)
{
    // It holds nothing but what can be worked out again.
    private PassCache? passes;

    public Roster Roster { get; } = new(scenario);

    public Fleet Fleet { get; set; } = new(
        scenario.Constellation,
        Column.Filled(scenario.Constellation.Count, scenario.TerminalsPerSatellite),
        Column.Filled(scenario.Constellation.Count, true));

    /// <param name="formerJoinNumber">Of an id that has been in the run and left it.</param>
    public NetworkDraft With(
        IEnumerable<TimedChanges> changes, Func<string, long?> formerJoinNumber, CancellationToken cancellation)
    {
        var roster = Roster.Begin(formerJoinNumber);
        var fleet = Fleet;
        List<string> warnings = [];
        foreach (var (time, change) in changes)
        {
            fleet = WithStates(WithOrbits(fleet, change.Orbits), change.Satellites);
            roster.Expect(change.Terminals.Count);
            foreach (var id in change.Removed)
            {
                roster.Remove(id);
            }

            foreach (var terminal in change.Terminals)
            {
                cancellation.ThrowIfCancellationRequested();
                ref readonly var site = ref roster.Change(terminal, time);
                if (site.Receiver.Weather is { } weather && (terminal.Weather is not null || terminal.Mask is not null))
                {
                    warnings = [.. warnings.Union(weather.RangeWarnings(scenario.Link.FrequencyGhz, site.FieldOfView.Mask))];
                }
            }
        }

        return new(roster, roster.Close(), fleet, warnings.ConvertAll(text => new Notice(NoticeKind.ModelRange, text)));
    }

    /// <summary>A draft's links at some time. This ends the use of any links that were asked for before.</summary>
    public LinkFinder LinksOf(NetworkDraft draft, double time, bool meetsDemand, CancellationToken cancellation = default)
    {
        if (passes?.Sky.Constellation != draft.Fleet.Constellation)
        {
            passes = new(new(draft.Fleet.Constellation, workers), scenario.TimeLeftCapS);
        }

        var rules = new LinkRules(scenario.MinTimeLeftS, scenario.TimeLeftCapS, meetsDemand, scenario.Link.WavelengthKm);
        return new(draft.Terminals, draft.Fleet, rules, passes, time, cancellation);
    }

    public void Commit(NetworkDraft draft)
    {
        draft.Roster.Commit();
        Fleet = draft.Fleet;
    }

    private static Fleet WithStates(Fleet fleet, IReadOnlyList<SatelliteChange> changes)
    {
        if (changes.Count == 0)
        {
            return fleet;
        }

        var changed = fleet with { Capacities = [.. fleet.Capacities], InService = [.. fleet.InService] };
        foreach (var (satellite, inService, capacity) in changes)
        {
            changed.InService[satellite] = inService ?? changed.InService[satellite];
            changed.Capacities[satellite] = capacity ?? changed.Capacities[satellite];
        }

        return changed;
    }

    private Fleet WithOrbits(Fleet fleet, IReadOnlyList<Satellite> fresh)
    {
        if (fresh.Count == 0)
        {
            return fleet;
        }

        List<Satellite> satellites = [.. fleet.Constellation.Satellites];
        foreach (var satellite in fresh)
        {
            if (fleet.Constellation.IndexOf(satellite.Id) is { } index)
            {
                satellites[index] = satellite;
            }
            else
            {
                satellites.Add(satellite);
            }
        }

        var addedCount = satellites.Count - fleet.Count;
        return new(
            new(satellites),
            [.. fleet.Capacities, .. Column.Filled(addedCount, scenario.TerminalsPerSatellite)],
            [.. fleet.InService, .. Column.Filled(addedCount, true)]);
    }
}
