using Handover.Core.Candidates;
using Handover.Core.Geometry;
using Handover.Core.Links;
using Handover.Core.Visibility;

namespace Handover.Core.Runs;

/// <summary>One terminal after a step. A satellite or a gateway is its index, or −1 for none.</summary>
/// <param name="Link">Null while it is unserved.</param>
public sealed record Observation(
    AssignedTerminal Terminal, Angle Mask, HorizonProfile Horizon, int Gateway, Link? Link, double ThroughputMbps);

/// <content>A look at one terminal, which costs the same however many the run has.</content>
public sealed partial class Run
{
    private BandwidthShares? lastShares;

    /// <summary>Call it after a step, and before another is tried.</summary>
    /// <returns>Null for a terminal that is not in the run.</returns>
    internal Observation? Observe(string terminalId)
    {
        if (network.Roster.RowOf(terminalId) is not { } row)
        {
            return null;
        }

        ref readonly var site = ref network.Roster.SiteOf(row);
        var (satellite, outage, _) = accounts.Service[row];
        var terminal = new AssignedTerminal(terminalId, site.Trajectory.PlaceAt(Links!.Time), satellite, outage);
        var gateway = network.Feeders.GatewayOf(satellite);
        var unserved = new Observation(terminal, site.FieldOfView.Mask, site.FieldOfView.Horizon, gateway, null, 0);
        if (satellite == Fleet.NoSatellite)
        {
            return unserved;
        }

        var link = Links.Describe(row, satellite, out _);
        var throughputMbps = lastShares!.ThroughputMbps(site.Receiver, new(satellite, link.TimeLeftS, link.Snr, 0));
        return unserved with { Link = link, ThroughputMbps = throughputMbps };
    }
}
