using Handover.Core.Links;
using Handover.Core.Orbits;

namespace Handover.Core.Candidates;

/// <summary>
/// The satellites of one step, as columns, and their gateways. A change makes a new fleet, so no array here is ever
/// written to.
/// </summary>
/// <param name="Capacities">N, by satellite.</param>
/// <param name="BandwidthsMhz">S, by satellite; infinity for no limit.</param>
/// <param name="Gateways">With none, satellites need no feeder link.</param>
internal sealed record Fleet(
    Constellation Constellation, int[] Capacities, bool[] InService, double[] BandwidthsMhz, Gateway[] Gateways)
{
    /// <summary>Stands for the satellite of a terminal that has none.</summary>
    public const int NoSatellite = -1;

    public int Count => Capacities.Length;

    /// <summary>Whether any satellite has a limit on its bandwidth.</summary>
    public bool SharesBandwidth => BandwidthsMhz.AsSpan().ContainsAnyExcept(double.PositiveInfinity);
}
