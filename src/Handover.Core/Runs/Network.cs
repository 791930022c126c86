using Handover.Core.Candidates;
using Handover.Core.Orbits;
using Handover.Core.Visibility;

namespace Handover.Core.Runs;

/// <summary>The network as a step finds it, once its changes are laid over the run's.</summary>
/// <param name="Warnings">The ways in which the changes use weather outside its models' ranges, each once.</param>
internal sealed record NetworkDraft(Roster.Draft Roster, Terminals Terminals, Fleet Fleet, IReadOnlyList<Notice> Warnings)
{
    public List<Choice> Choices { get; init; } = [];

    public BadChoiceAction OnBadChoice { get; init; }
}

/// <summary>The terminals, the satellites and the gateways, as the changes so far have left them.</summary>
internal sealed class Network(Scenario scenario, Workers workers)
{
    // These hold nothing but what can be worked out again.
    private readonly FeederAssignment feederAssignment = new(workers);
    private PassCache? passes;
    private GatewayCoverage? coverage;

    public Roster Roster { get; } = new(scenario);

    public Fleet Fleet { get; set; } = new(
        scenario.Constellation,
        Column.Filled(scenario.Constellation.Count, scenario.TerminalsPerSatellite),
        Column.Filled(scenario.Constellation.Count, true),
        Column.Filled(scenario.Constellation.Count, scenario.SatelliteBandwidthMhz ?? double.PositiveInfinity),
        [.. scenario.Gateways]);

    /// <summary>Of the last step.</summary>
    public FeederLinks Feeders { get; set; } = FeederLinks.None;

    /// <param name="formerJoinNumber">Of an id that has been in the run and left it.</param>
    public NetworkDraft With(
        IEnumerable<TimedChanges> changes, Func<string, long?> formerJoinNumber, CancellationToken cancellation)
    {
        var roster = Roster.Begin(formerJoinNumber);
        var fleet = Fleet;
        List<string> warnings = [];
        var latest = Changes.None;
        foreach (var (time, change) in changes)
        {
            latest = change;
            fleet = WithGateways(WithStates(WithOrbits(fleet, change.Orbits), change.Satellites), change.Gateways);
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

        return new(roster, roster.Close(), fleet, warnings.ConvertAll(text => new Notice(NoticeKind.ModelRange, text)))
        {
            Choices = [.. latest.Choices],
            OnBadChoice = latest.OnBadChoice,
        };
    }

    /// <summary>A draft's links at some time. This ends the use of any links that were asked for before.</summary>
    /// <param name="serving">By row: the satellites after the last step.</param>
    public (LinkFinder Links, FeederLinks Feeders) LinksOf(
        NetworkDraft draft,
        double time,
        bool meetsDemand,
        ReadOnlyMemory<int> serving = default,
        CancellationToken cancellation = default)
    {
        if (passes?.Sky.Constellation != draft.Fleet.Constellation)
        {
            passes = new(new(draft.Fleet.Constellation, workers), scenario.TimeLeftCapS);
        }

        var rules = new LinkRules(scenario.MinTimeLeftS, scenario.TimeLeftCapS, meetsDemand, scenario.Link.WavelengthKm);
        var direct = new LinkFinder(draft.Terminals, draft.Fleet, rules, passes, time, cancellation);
        return draft.Fleet.Gateways.Length == 0
            ? (direct, FeederLinks.None)
            : ThroughGateways(direct, passes.Sky, serving, cancellation);
    }

    public void Commit(NetworkDraft draft, FeederLinks feeders)
    {
        draft.Roster.Commit();
        Fleet = draft.Fleet;
        Feeders = feeders;
    }

    private static Fleet WithGateways(Fleet fleet, IReadOnlyList<GatewayChange> changes)
    {
        if (changes.Count == 0)
        {
            return fleet;
        }

        var gateways = fleet.Gateways.ToArray();
        foreach (var (index, inService, antennaCount) in changes)
        {
            var before = gateways[index];
            gateways[index] = before with
            {
                InService = inService ?? before.InService,
                AntennaCount = antennaCount ?? before.AntennaCount,
            };
        }

        return fleet with { Gateways = gateways };
    }

    private static Fleet WithStates(Fleet fleet, IReadOnlyList<SatelliteChange> changes)
    {
        if (changes.Count == 0)
        {
            return fleet;
        }

        var changed = fleet with
        {
            Capacities = [.. fleet.Capacities],
            InService = [.. fleet.InService],
            BandwidthsMhz = [.. fleet.BandwidthsMhz],
        };
        foreach (var change in changes)
        {
            var (satellite, inService, capacity) = change;
            changed.BandwidthsMhz[satellite] = change.BandwidthMhz ?? changed.BandwidthsMhz[satellite];
            changed.InService[satellite] = inService ?? changed.InService[satellite];
            changed.Capacities[satellite] = capacity ?? changed.Capacities[satellite];
        }

        return changed;
    }

    private (LinkFinder, FeederLinks) ThroughGateways(
        LinkFinder direct, Sky sky, ReadOnlyMemory<int> serving, CancellationToken cancellation)
    {
        var sites = direct.Fleet.Gateways;
        if (coverage?.IsOf(sky, sites) != true)
        {
            coverage = new(sky, sites, scenario.TimeLeftCapS, workers);
        }

        var ends = coverage.Ends(cancellation);
        var candidates = coverage.Candidates(cancellation);
        candidates.RemoveAll(link => !direct.IsInService(link.Satellite));
        var gateways = feederAssignment.Assign(direct, candidates, Feeders, serving, cancellation);
        var rangesKm = new double[gateways.Length];
        foreach (var (satellite, gateway) in gateways.Index())
        {
            if (gateway == FeederLinks.NoGateway)
            {
                ends[satellite] = double.NegativeInfinity;
            }
            else
            {
                rangesKm[satellite] = (sky.States[satellite].PositionKm - sites[gateway].Place.PositionKm).Length;
            }
        }

        return (direct.Through(ends), new(gateways, rangesKm));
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
            [.. fleet.InService, .. Column.Filled(addedCount, true)],
            [.. fleet.BandwidthsMhz, .. Column.Filled(addedCount, scenario.SatelliteBandwidthMhz ?? double.PositiveInfinity)],
            fleet.Gateways);
    }
}
