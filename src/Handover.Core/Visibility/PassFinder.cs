using Handover.Core.Orbits;

namespace Handover.Core.Visibility;

/// <summary>An unbroken time in which an observer sees a satellite, cut to the range that was searched.</summary>
/// <param name="Rise">The first instant at which it is visible.</param>
/// <param name="Set">The first instant at which it no longer is.</param>
public readonly record struct Pass(
    int Observer, int Satellite, double Rise, double Set, bool ClippedStart, bool ClippedEnd, Culmination Peak);

/// <summary>Passes in order of rise, and how far the search has come.</summary>
public sealed record PassBatch(IReadOnlyList<Pass> Passes, IReadOnlyList<Notice> Notices, double FractionDone);

/// <summary>
/// Finds every pass over many observers. Time is taken a window at a time: one look at where all satellites are in its middle
/// rules out nearly every pair, and the root finder follows the rest.
/// </summary>
public sealed class PassFinder(Constellation constellation, IReadOnlyList<Observer> observers, Workers workers)
{
    private const double WindowS = 256;

    private readonly Ephemeris[] ephemerides =
    [
        .. constellation.Satellites.Select(satellite => new Ephemeris(satellite.Orbit)),
    ];
    private readonly OrbitState[] states = new OrbitState[constellation.Count];
    private readonly OrbitFault[] faults = new OrbitFault[constellation.Count];

    private SkyIndex Index => field ??= new(ephemerides);

    /// <summary>One batch for each window, so that memory does not grow with the range.</summary>
    public IEnumerable<PassBatch> Search(double start, double end, CancellationToken cancellation = default)
    {
        var watch = new OrbitWatch(constellation);
        var notices = watch.Check(start, FaultsAt(start));
        var from = start;
        do
        {
            var until = Math.Min(end, Crossing.TickAtOrBefore(from + WindowS));
            var window = new Window(from, until, IsFirst: from == start, end);
            var unplaced = PlaceSatellites(window, cancellation);
            List<Pass> passes = [];
            workers.ForRanges(
                observers.Count, 16, (first, last) => SearchWindow(first, last, window, unplaced, passes), cancellation);
            passes.Sort((a, b) => (a.Rise, a.Observer, a.Satellite).CompareTo((b.Rise, b.Observer, b.Satellite)));
            notices.AddRange(watch.Check(window.Middle, faults));
            notices.AddRange(until < end ? [] : watch.Check(end, FaultsAt(end)));
            yield return new(passes, notices, until < end ? (until - start) / (end - start) : 1);
            (from, notices) = (until, []);
        }
        while (from < end);
    }

    private OrbitFault[] FaultsAt(double time) =>
        [.. constellation.Satellites.Select(satellite => satellite.Orbit.Locate(time, out _))];

    // Returns the satellites that fail in the middle of the window but not at both of its ends, which the index cannot hold.
    private List<int> PlaceSatellites(Window window, CancellationToken cancellation)
    {
        workers.ForRanges(states.Length, 512, Locate, cancellation);
        Index.Build(states, faults);
        var failed = Enumerable.Range(0, faults.Length).Where(i => faults[i] != OrbitFault.None);
        return [.. failed.Where(i => Works(i, window.From) || Works(i, window.Until))];

        // One position straight from the orbit costs a ninth of fitting a segment, which most satellites will not need.
        void Locate(int first, int last)
        {
            for (var i = first; i < last; i++)
            {
                faults[i] = constellation.Satellites[i].Orbit.Locate(window.Middle, out var positionKm);
                states[i] = new(positionKm, default);
            }
        }

        bool Works(int satellite, double time) =>
            constellation.Satellites[satellite].Orbit.Locate(time, out _) == OrbitFault.None
            || ephemerides[satellite].NextBreak(time) < window.Until;
    }

    private void SearchWindow(int firstObserver, int lastObserver, Window window, List<int> unplaced, List<Pass> passes)
    {
        List<int> near = [];
        List<Pass> found = [];
        for (var i = firstObserver; i < lastObserver; i++)
        {
            Index.Near(observers[i].Course.Trajectory, observers[i].Mask, window.Middle, window.Until - window.Middle, near);
            near.AddRange(unplaced);
            foreach (var satellite in near)
            {
                AddPasses(i, satellite, window, found);
            }
        }

        lock (passes)
        {
            passes.AddRange(found);
        }
    }

    // A pass belongs to the window in which it rises, and is followed to its end there.
    private void AddPasses(int observerIndex, int satellite, Window window, List<Pass> found)
    {
        var observer = observers[observerIndex];
        var ephemeris = ephemerides[satellite];
        var time = window.From;
        if (observer.MarginAt(ephemeris, time).Holds)
        {
            time = window.IsFirst ? Follow(time, clippedStart: true) : observer.NextChange(ephemeris, time, window.Until);
        }

        while (time < window.Until && observer.NextChange(ephemeris, time, window.Until) is var rise && double.IsFinite(rise))
        {
            time = Follow(rise, clippedStart: false);
        }

        double Follow(double rise, bool clippedStart)
        {
            var set = observer.NextChange(ephemeris, rise, window.RangeEnd);
            var end = Math.Min(set, window.RangeEnd);

            // A satellite that sets by decaying has no position at that tick.
            var peak = Culmination.Within(observer.Course, ephemeris, rise, Math.Clamp(set - Crossing.TickS, rise, end));
            found.Add(new(observerIndex, satellite, rise, end, clippedStart, ClippedEnd: double.IsInfinity(set), peak));
            return set;
        }
    }

    private readonly record struct Window(double From, double Until, bool IsFirst, double RangeEnd)
    {
        public double Middle => (From + Until) / 2;
    }
}
