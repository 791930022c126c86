using System.Runtime.InteropServices;
using Handover.Core.Geometry;
using Handover.Core.Links;
using Handover.Core.Orbits;
using Handover.Core.Visibility;

namespace Handover.Core.Candidates;

/// <summary>A gateway that sees a satellite.</summary>
/// <param name="TimeLeftS">Until it no longer does.</param>
internal readonly record struct FeederCandidate(int Gateway, int Satellite, double TimeLeftS);

/// <summary>
/// Which gateways see which satellites, at the time of a sky. What it remembers lies on the root finder's grid of ticks,
/// and so cannot change an answer.
/// </summary>
/// <param name="capS">Where time left is cut off.</param>
internal sealed class GatewayCoverage(Sky sky, Gateway[] gateways, double capS, Workers workers)
{
    private readonly Station[] stations =
    [
        .. from gateway in gateways.Index()
           where gateway.Item is { InService: true, AntennaCount: not 0 }
           select new Station(
               gateway.Index, new(gateway.Item.Place, default, 0), new(gateway.Item.Mask, HorizonProfile.Open, Angle.Zero)),
    ];

    // By satellite: an unbroken time in view of at least one gateway.
    private readonly (double From, Sighting Sighting)[] known = Column.Filled(sky.Constellation.Count, (0.0, Sighting.None));

    /// <summary>Whether it is the coverage of just this sky and these gateways.</summary>
    public bool IsOf(Sky other, Gateway[] others) => other == sky && others == gateways;

    /// <summary>
    /// By satellite: when its unbroken time in view of at least one gateway ends. That is negative infinity if none sees it
    /// now, and infinity if it is past the cap.
    /// </summary>
    public double[] Ends(CancellationToken cancellation)
    {
        HashSet<int> inView = [];
        List<int> seen = [];
        foreach (var station in stations)
        {
            cancellation.ThrowIfCancellationRequested();
            ListInView(station, seen);
            inView.UnionWith(seen);
        }

        int[] satellites = [.. inView];
        var ends = Column.Filled(known.Length, double.NegativeInfinity);
        workers.ForRanges(satellites.Length, 256, FindRange, cancellation);
        return ends;

        void FindRange(int start, int end)
        {
            foreach (var satellite in satellites.AsSpan(start..end))
            {
                ref var entry = ref known[satellite];
                if (entry.From > sky.Time || !entry.Sighting.Covers(satellite, sky.Time, capS))
                {
                    entry = (sky.Time, Follow(satellite));
                }

                ends[satellite] = entry.Sighting.Sets ? entry.Sighting.Until : double.PositiveInfinity;
            }
        }
    }

    /// <summary>Every working gateway with every satellite that it sees, in the order of the gateways.</summary>
    public List<FeederCandidate> Candidates(CancellationToken cancellation)
    {
        List<FeederCandidate> candidates = [];
        List<int> seen = [];
        var setTimes = new SetTimes();
        double[] sets = [];
        foreach (var station in stations)
        {
            cancellation.ThrowIfCancellationRequested();
            ListInView(station, seen);
            Column.Reserve(ref sets, seen.Count);
            setTimes.Find(station.Site, station.View.SinMask, sky, CollectionsMarshal.AsSpan(seen), sets.AsSpan(0, seen.Count));
            foreach (var (i, satellite) in seen.Index())
            {
                var set = double.IsNaN(sets[i])
                    ? station.View.NextChange(station.Site, sky.Ephemerides[satellite], sky.Time, sky.Time + capS)
                    : sets[i];
                candidates.Add(new(station.Gateway, satellite, Math.Min(capS, set - sky.Time)));
            }
        }

        return candidates;
    }

    private void ListInView(Station station, List<int> seen)
    {
        sky.Near(station.Site, station.View.Mask, seen);
        seen.RemoveAll(satellite => station.KmAboveMask(sky.States[satellite].PositionKm) < 0);
    }

    // Each time that one gateway loses the satellite, any other that sees it then carries on.
    private Sighting Follow(int satellite)
    {
        var ephemeris = sky.Ephemerides[satellite];
        var limit = sky.Time + 2 * capS;
        var time = sky.Time;
        while (time < limit)
        {
            if (ephemeris.StateAt(time, out var state) != OrbitFault.None || Best(state.PositionKm) is not { } station)
            {
                return new(satellite, Sets: true, time);
            }

            time = station.View.NextChange(station.Site, ephemeris, time, limit);
        }

        return new(satellite, Sets: false, limit);
    }

    // The one with the satellite furthest above its mask; null if none sees it.
    private Station? Best(Vec3 satelliteKm)
    {
        Station? best = null;
        var bestKm = 0.0;
        foreach (var station in stations)
        {
            var km = station.KmAboveMask(satelliteKm);
            if (km >= bestKm)
            {
                best = station;
                bestKm = km;
            }
        }

        return best;
    }

    private sealed class Station(int gateway, Trajectory site, FieldOfView view)
    {
        public readonly Trajectory Site = site;

        public int Gateway => gateway;

        public FieldOfView View => view;

        public double KmAboveMask(in Vec3 satelliteKm)
        {
            var (heightKm, rangeKm) = Site.Towards(satelliteKm, 0);
            return view.KmAboveMask(heightKm, rangeKm);
        }
    }
}
