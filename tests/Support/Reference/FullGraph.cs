using Google.OrTools.Graph;
using Handover.Core.Candidates;

namespace Handover.Tests.Support;

/// <summary>
/// The obvious way to solve a step: work out every link, and give all of them to OR-Tools. It shares only the geometry
/// with a run. Under hysteresis it must see every step, for its timers.
/// </summary>
internal sealed class FullGraph(Scenario scenario, Workers workers)
{
    private const double MostPlaceCost = 30;

    private readonly Network network = new(scenario, workers);
    private Choices[] choices = [];
    private Dictionary<(string Id, int From, int To), double> timers = [];
    private bool hasBegun;

    /// <param name="previous">By id: the satellite of each terminal that had one before the step.</param>
    public Optimum Step(double time, IEnumerable<TimedChanges> changes, Dictionary<string, int> previous)
    {
        ListLinks(time, changes, previous);
        return ValueOf(Solve());
    }

    /// <summary>Sees a step without solving it.</summary>
    public void ListLinks(double time, IEnumerable<TimedChanges> changes, Dictionary<string, int> previous)
    {
        var draft = network.With(hasBegun ? changes : changes.Prepend(new(time, scenario.Initial)), _ => null, default);
        var (finder, feeders) = network.LinksOf(draft, time, scenario.Policy == PolicyKind.DemandAware, previous.Values.ToArray());
        network.Commit(draft, feeders);
        hasBegun = true;
        var rows = draft.Terminals.Rows.ToArray();
        choices = new Choices[rows.Length];
        workers.ForRanges(rows.Length, 256, (start, end) =>
        {
            for (var i = start; i < end; i++)
            {
                choices[i] = ChoicesOf(finder, rows[i], previous);
            }
        });
        timers = choices.SelectMany(own => own.Timers).ToDictionary();
    }

    /// <summary>What some assignment achieves in the last step. It fails if one of its links is not allowed.</summary>
    public Optimum ValueOf(Dictionary<string, int> satellites) => ValueOf(
        from own in choices
        where satellites.ContainsKey(own.Id)
        let link = own.Links.Single(link => link.Satellite == satellites[own.Id])
        select (own.Priority, link.Satellite, link.Cost));

    private Optimum ValueOf(IEnumerable<(int Priority, int Satellite, double Cost)> links)
    {
        var taken = links.ToList();
        var cost = choices.Sum(own => own.OutageCost) + taken.Sum(link => link.Cost)
            + taken.CountBy(link => link.Satellite).Sum(load => SharingCost(load.Key, load.Value));
        return Optimum.Of(taken.Select(link => link.Priority), scenario.Policy == PolicyKind.DemandAware ? cost : -cost);
    }

    // Under fair-share, a satellite's k terminals bring k ln min(B, S/k).
    private double SharingCost(int satellite, int load) => scenario.Policy == PolicyKind.FairShare && load > 0
        ? -load * Math.Log(Math.Min(scenario.Link.BandwidthMhz, network.Fleet.BandwidthsMhz[satellite] / load))
        : 0;

    // Under (14), leaving a link that is still allowed costs 1/𝒯, also for an outage.
    private Choices ChoicesOf(LinkFinder finder, int row, Dictionary<string, int> previous)
    {
        var id = network.Roster.IdOf(row);
        var held = previous.GetValueOrDefault(id, -1);
        var weighsTimeLeft = scenario.Policy is PolicyKind.DemandAware or PolicyKind.VisibilityTime or PolicyKind.SignalAndVisibility;
        var candidates = finder.Find(row, weighsTimeLeft);
        var heldIndex = Array.IndexOf(candidates.Satellites, held, 0, candidates.Count);
        var outageCost = scenario.Policy == PolicyKind.DemandAware && heldIndex >= 0 ? 1 / candidates.TimesLeftS[heldIndex] : 0;
        var own = new Choices(id, finder.Terminals[row].Priority, new (int, double)[candidates.Count], outageCost, []);
        for (var i = 0; i < candidates.Count; i++)
        {
            var (satellite, timeLeftS, snr, sinElevation) = candidates[i];
            own.Links[i] = (satellite, scenario.Policy switch
            {
                PolicyKind.DemandAware => (satellite == held ? -1 : 1) / timeLeftS,
                PolicyKind.SignalStrength => -snr,
                PolicyKind.VisibilityTime => -timeLeftS,
                PolicyKind.SignalAndVisibility => -snr * timeLeftS,
                PolicyKind.MaxElevation => -Math.Asin(sinElevation),
                PolicyKind.Hysteresis => -10 * Math.Log10(snr) - (satellite == held || HasTriggered(satellite, snr) ? 100 : 0),
                PolicyKind.FairShare => -Math.Log(Math.Log2(1 + snr)) - (satellite == held ? scenario.HandoverPenalty : 0),
                _ => throw new NotSupportedException($"{scenario.Policy} has no objective."),
            });
        }

        return own;

        bool HasTriggered(int satellite, double snr)
        {
            if (heldIndex < 0 || snr <= candidates.Snrs[heldIndex] * Decibels.ToRatio(scenario.Hysteresis.MarginDb))
            {
                return false;
            }

            var since = timers.GetValueOrDefault((id, held, satellite), finder.Time);
            own.Timers.Add(new((id, held, satellite), since));
            return finder.Time - since >= scenario.Hysteresis.TimeToTriggerS - 1e-5;
        }
    }

    // A class outweighs any chain of moves, which has fewer links than there are nodes.
    private List<(int Priority, int Satellite, double Cost)> Solve()
    {
        var satelliteCount = network.Fleet.Count;
        var topClass = choices.Select(own => own.Priority).DefaultIfEmpty().Max();
        var nodeCount = satelliteCount + choices.Length + 1;
        var classWeight = (1L << 58) / nodeCount / (topClass + 1);
        var largestCost = choices.SelectMany(own => own.Links).Select(link => Math.Abs(link.Cost)).DefaultIfEmpty(1).Max();
        largestCost += scenario.Policy == PolicyKind.FairShare ? MostPlaceCost : 0;
        var unitsPerCost = Math.Min(1L << 43, topClass > 0 ? classWeight / (2 * nodeCount) : classWeight) / largestCost;

        using var flow = new MinCostFlow(nodeCount, choices.Sum(own => own.Links.Length));
        foreach (var (terminal, own) in choices.Index())
        {
            flow.SetNodeSupply(satelliteCount + terminal, 1);
            foreach (var (satellite, cost) in own.Links)
            {
                var units = (long)Math.Round(cost * unitsPerCost) - own.Priority * classWeight;
                flow.AddArcWithCapacityAndUnitCost(satelliteCount + terminal, satellite, 1, units);
            }
        }

        if (scenario.Policy == PolicyKind.FairShare)
        {
            AddPlaces(flow, sink: nodeCount - 1, unitsPerCost);
        }
        else
        {
            for (var satellite = 0; satellite < satelliteCount; satellite++)
            {
                flow.SetNodeSupply(satellite, -Math.Min(choices.Length, network.Fleet.Capacities[satellite]));
            }
        }

        return flow.SolveMaxFlowWithMinCost() is var status and not MinCostFlowBase.Status.OPTIMAL
            ? throw new InvalidOperationException($"The full graph ended with the status {status}.")
            : [.. choices.SelectMany(own => own.Links, (own, link) => (own.Priority, link.Satellite, link.Cost))
                .Where((_, arc) => flow.Flow(arc) > 0)];
    }

    // An arc for each place that some terminal could take, at what it adds to the cost.
    private void AddPlaces(MinCostFlow flow, int sink, double unitsPerCost)
    {
        flow.SetNodeSupply(sink, -choices.Length);
        foreach (var (satellite, linkCount) in choices.SelectMany(own => own.Links).CountBy(link => link.Satellite))
        {
            for (var place = 1; place <= Math.Min(linkCount, network.Fleet.Capacities[satellite]); place++)
            {
                var cost = SharingCost(satellite, place) - SharingCost(satellite, place - 1);
                flow.AddArcWithCapacityAndUnitCost(satellite, sink, 1, (long)Math.Round(cost * unitsPerCost));
            }
        }
    }

    private readonly record struct Choices(
        string Id, int Priority, (int Satellite, double Cost)[] Links, double OutageCost, List<KeyValuePair<(string, int, int), double>> Timers);
}
