using Handover.Core.Candidates;
using Handover.Core.Planning;

namespace Handover.Core.Policies;

/// <summary>
/// The places that some terminals may plan with. The others keep those that their itineraries name. Where their
/// itineraries have run out, the free places are divided by the number of terminals that will want them.
/// </summary>
internal sealed class CapacityShare
{
    private readonly int[] capacities;
    private readonly int plannedCount;

    // By slot: the links that begin or end there. Those of the planned terminals are only the ones that they hold now.
    private readonly List<(int Satellite, int Change, bool IsOwn)>[] events;
    private readonly int[] runOutCounts;

    // As of the last slot that was asked for.
    private readonly int[] othersLoads;
    private readonly int[] ownLoads;
    private int unplannedCount;

    /// <param name="planned">An even sample of the rows.</param>
    public CapacityShare(PolicyInput input, SatelliteTime[]?[] itineraries, int[] planned, Slots slots)
    {
        capacities = input.Links.Fleet.Capacities;
        plannedCount = planned.Length;
        othersLoads = new int[capacities.Length];
        ownLoads = new int[capacities.Length];
        events = [.. Enumerable.Range(0, slots.Count + 1).Select(_ => new List<(int, int, bool)>())];
        runOutCounts = new int[slots.Count + 1];
        var isPlanned = planned.ToHashSet();
        foreach (var row in input.Terminals.Rows.Span)
        {
            var held = input.Serving.HeldBy(row);
            var heldEnd = held == Fleet.NoSatellite ? 0 : slots.FirstFrom(input.Time + input.Serving[row].TimeLeftS);
            var itinerary = itineraries[row]!;
            if (isPlanned.Contains(row))
            {
                Add(held, 0, heldEnd, isOwn: true);
                continue;
            }

            var end = itinerary.Length == 1 ? heldEnd : slots.FirstFrom(itinerary[1].Time);
            Add(held, 0, Math.Min(end, heldEnd), isOwn: false);
            for (var i = 1; i + 1 < itinerary.Length; i++)
            {
                var first = end;
                end = slots.FirstFrom(itinerary[i + 1].Time);
                Add(itinerary[i].Satellite, first, end, isOwn: false);
            }

            runOutCounts[end]++;
        }
    }

    /// <summary>By satellite. Slots must be asked for in order, from 0.</summary>
    public int[] CapacitiesIn(int slot)
    {
        unplannedCount += runOutCounts[slot];
        foreach (var (satellite, change, isOwn) in events[slot])
        {
            (isOwn ? ownLoads : othersLoads)[satellite] += change;
        }

        var fraction = plannedCount / Math.Max(1.0, plannedCount + unplannedCount);
        var shares = new int[capacities.Length];
        for (var satellite = 0; satellite < shares.Length; satellite++)
        {
            // Each satellite rounds in its own way, and in the same way in every slot, so that fractions of a place add up.
            var rounding = satellite * 0.618034 % 1;
            var free = Math.Max(0, capacities[satellite] - othersLoads[satellite]);
            var own = Math.Min(free, ownLoads[satellite]);
            shares[satellite] = own + (int)Math.Min(free - own, (free - own) * fraction + rounding);
        }

        return shares;
    }

    private void Add(int satellite, int first, int end, bool isOwn)
    {
        if (satellite != Fleet.NoSatellite && first < end)
        {
            events[first].Add((satellite, 1, isOwn));
            events[end].Add((satellite, -1, isOwn));
        }
    }
}
