namespace Handover.Tests.Support;

/// <summary>A scenario's terminals and satellites at some time, worked out from its changes one by one.</summary>
internal sealed class NetworkAt
{
    public NetworkAt(Scenario scenario, double time)
    {
        Capacities = [.. Enumerable.Repeat(scenario.TerminalsPerSatellite, scenario.Constellation.Count)];
        InService = [.. Enumerable.Repeat(true, scenario.Constellation.Count)];
        BandwidthsMhz = [.. InService.Select(_ => scenario.SatelliteBandwidthMhz ?? double.PositiveInfinity)];
        foreach (var (at, changes) in scenario.Timeline.Where(change => change.Time <= time).Prepend(new(scenario.Start, scenario.Initial)))
        {
            changes.Removed.ToList().ForEach(id => Terminals.Remove(id));
            foreach (var change in changes.Terminals)
            {
                Terminals[change.Id] = Terminal.After(Terminals.GetValueOrDefault(change.Id), change, at, scenario);
            }

            foreach (var change in changes.Satellites)
            {
                var (satellite, inService, capacity) = change;
                BandwidthsMhz[satellite] = change.BandwidthMhz ?? BandwidthsMhz[satellite];
                InService[satellite] = inService ?? InService[satellite];
                Capacities[satellite] = capacity ?? Capacities[satellite];
            }
        }
    }

    public Dictionary<string, Terminal> Terminals { get; } = [];

    public int[] Capacities { get; }

    public bool[] InService { get; }

    public double[] BandwidthsMhz { get; }
}
