using Handover.Core.Orbits;

namespace Handover.Core.Candidates;

/// <summary>
/// The satellites of one step, as columns. A change makes a new fleet, so no array here is ever written to.
/// </summary>
/// <param name="Capacities">N, by satellite.</param>
internal sealed record Fleet(Constellation Constellation, int[] Capacities, bool[] InService)
{
    /// <summary>Stands for the satellite of a terminal that has none.</summary>
    public const int NoSatellite = -1;

    public int Count => Capacities.Length;
}
