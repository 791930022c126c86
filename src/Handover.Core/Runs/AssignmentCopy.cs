using Handover.Core.Candidates;
using Handover.Core.Geometry;
using Handover.Core.Links;
using Handover.Core.Orbits;

namespace Handover.Core.Runs;

/// <param name="Satellite">Its index in the constellation, or −1 for none.</param>
public readonly record struct AssignedTerminal(string Id, GeodeticPoint Place, int Satellite, OutageReason Outage);

/// <summary>Who is served by what after a step. No later step changes it, so any thread may read it at leisure.</summary>
/// <param name="Sequence">0 before the first step, when the time is the scenario's start.</param>
/// <param name="TerminalCount">Of the run, which may have more than are listed.</param>
/// <param name="HandoverCount">In all steps so far.</param>
/// <param name="Loads">By satellite.</param>
/// <param name="InService">By satellite.</param>
public sealed record AssignmentCopy(
    long Sequence,
    double Time,
    int TerminalCount,
    long HandoverCount,
    IReadOnlyList<AssignedTerminal> Terminals,
    Constellation Constellation,
    IReadOnlyList<int> Loads,
    IReadOnlyList<bool> InService)
{
    /// <summary>The scenario's, for terminals that state none.</summary>
    public Angle Mask { get; init; }

    public IReadOnlyList<Gateway> Gateways { get; init; } = [];

    internal FeederLinks Feeders { get; init; } = FeederLinks.None;

    /// <summary>The index of the gateway at the other end of a satellite's feeder link, or −1.</summary>
    public int GatewayOf(int satellite) => Feeders.GatewayOf(satellite);
}

/// <content>The present assignment.</content>
public sealed partial class Run
{
    /// <param name="maxTerminalCount">Of more terminals, so many are listed, evenly over the order of joining.</param>
    public AssignmentCopy CopyAssignment(int maxTerminalCount = int.MaxValue)
    {
        var terminals = new AssignedTerminal[Math.Min(maxTerminalCount, TerminalCount)];
        for (var i = 0; i < terminals.Length; i++)
        {
            var index = (int)((long)i * TerminalCount / terminals.Length);
            terminals[i] = StepCount == 0 ? Unassigned(Scenario.Initial.Terminals[index]) : Assigned(index);
        }

        var fleet = StepCount == 0 ? InitialFleet() : network.Fleet;
        var loads = new int[fleet.Count];
        foreach (var satellite in Satellites.Span)
        {
            if (satellite != Fleet.NoSatellite)
            {
                loads[satellite]++;
            }
        }

        return new(
            StepCount,
            LastTime ?? Scenario.Start,
            TerminalCount,
            accounts.Tally.Stretches.Sum(stretch => stretch.Counts.HandoverCount),
            terminals,
            fleet.Constellation,
            loads,
            fleet.InService)
        {
            Mask = Scenario.Mask,
            Gateways = fleet.Gateways,
            Feeders = network.Feeders,
        };
    }

    private static AssignedTerminal Unassigned(TerminalChange joining)
    {
        var (latitude, longitude) = joining.Position!.Value;
        return new(joining.Id, new(latitude, longitude, joining.AltitudeKm ?? 0), Fleet.NoSatellite, OutageReason.None);
    }

    private AssignedTerminal Assigned(int index)
    {
        var roster = network.Roster;
        var row = roster.Rows.Span[index];
        var status = accounts.Service[row];
        var place = roster.SiteOf(row).Trajectory.PlaceAt(accounts.Tally.LastTime);
        return new(roster.IdOf(row), place, status.Satellite, status.Outage);
    }

    private Fleet InitialFleet()
    {
        var changes = new TimedChanges(Scenario.Start, Scenario.Initial with { Terminals = [] });
        return new Network(Scenario, workers).With([changes], _ => null, default).Fleet;
    }
}
