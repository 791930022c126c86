using System.Runtime.CompilerServices;
using Handover.Core.Candidates;
using Handover.Core.Links;

namespace Handover.Core.Runs;

/// <summary>
/// What each served terminal gets. Under a policy that meets demand that is its demand D, in D/η of bandwidth. Under any
/// other, each of a satellite's k terminals has min(B, S/k), and all that this carries.
/// </summary>
internal sealed class BandwidthShares(LinkFinder links, Solution solution)
{
    private readonly bool meetsDemand = links.Rules.MeetsDemand;

    // S/k by satellite; null where it does not matter.
    private readonly double[]? evenSharesMhz = links.Rules.MeetsDemand || !links.Fleet.SharesBandwidth
        ? null
        : [.. links.Fleet.BandwidthsMhz.Zip(solution.Loads.Value.Counts, (mhz, count) => mhz / count)];

    public double UsedMhz(Receiver receiver, in Candidate link) => meetsDemand
        ? receiver.NeedMhz(link.Snr)
        : Math.Min(receiver.BandwidthMhz, evenSharesMhz?[link.Satellite] ?? double.PositiveInfinity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ThroughputMbps(Receiver receiver, in Candidate link) =>
        meetsDemand ? receiver.DemandMbps : UsedMhz(receiver, link) * receiver.Efficiency(link.Snr);
}
