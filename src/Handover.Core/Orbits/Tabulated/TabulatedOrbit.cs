using Handover.Core.Geometry;

namespace Handover.Core.Orbits.Tabulated;

/// <summary>
/// The orbit of an ephemeris. It has a position within its arcs alone, and may jump where one gives way to the next.
/// </summary>
internal sealed class TabulatedOrbit : IOrbit
{
    // Steps are whole microseconds, and a file's times need not be.
    private const double RoundingS = 2e-6;

    // Writers part two segments by an instant. The root finder could not be sure to see so short a gap, so it is closed.
    private const double ShortestGapS = 0.125;

    private readonly List<OrbitArc> arcs = [];

    // On the timeline, in order: where each arc begins and ends.
    private readonly double[] edges;

    /// <param name="given">At least one. Where they overlap, the one that begins later holds; of two that begin at once,
    /// the later given.</param>
    public TabulatedOrbit(IEnumerable<OrbitArc> given)
    {
        foreach (var arc in given.OrderBy(arc => arc.From))
        {
            Lay(arc);
            Measure(arc.Samples);
            SampleCount += arc.Samples.Length;
        }

        edges = new double[2 * arcs.Count];
        for (var i = 0; i < arcs.Count; i++)
        {
            edges[2 * i] = AtomicTime.ToTimeline(arcs[i].From) - RoundingS;
            edges[2 * i + 1] = AtomicTime.ToTimeline(arcs[i].Until) + RoundingS;
            if (i > 0 && edges[2 * i] - edges[2 * i - 1] < ShortestGapS)
            {
                edges[2 * i - 1] = edges[2 * i];
            }
        }

        // Vis-viva. What is not bound to the Earth takes the period of a circle.
        var first = arcs[0].Samples[0];
        var radiusKm = first.PositionKm.Length;
        var axisKm = 1 / (2 / radiusKm - first.VelocityKmPerS.LengthSquared / Earth.MuKm3PerS2);
        PeriodS = CircularOrbit.PeriodSAt((axisKm > 0 && axisKm < 100 * radiusKm ? axisKm : radiusKm) - Earth.RadiusKm);
    }

    /// <summary>The first instant of its span, on the <see cref="Timeline"/>.</summary>
    public double Start => Timeline.Round(edges[0] + RoundingS);

    public double End => Timeline.Round(edges[^1] - RoundingS);

    public IEnumerable<(double From, double Until)> Gaps => Enumerable.Range(1, arcs.Count - 1)
        .Where(i => edges[2 * i - 1] < edges[2 * i])
        .Select(i => (edges[2 * i - 1] - RoundingS, edges[2 * i] + RoundingS));

    public long SampleCount { get; }

    public DateTime Epoch => Timeline.ToUtc(Start);

    public double PeriodS { get; }

    /// <summary>The least distance of any sample.</summary>
    public double PerigeeRadiusKm { get; private set; } = double.MaxValue;

    /// <summary>The greatest distance of any sample.</summary>
    public double ApogeeRadiusKm { get; private set; }

    /// <summary>The greatest inertial speed of any sample.</summary>
    public double MaxSpeedKmPerS { get; private set; }

    /// <summary>The greatest radial speed of any sample.</summary>
    public double MaxClimbKmPerS { get; private set; }

    /// <summary>The greatest acceleration besides gravity, anywhere within an arc.</summary>
    public double MaxThrustKmPerS2 { get; private set; }

    public OrbitFault Locate(double time, out Vec3 positionKm)
    {
        var fault = StateAt(time, out var state);
        positionKm = state.PositionKm;
        return fault;
    }

    public OrbitFault StateAt(double time, out OrbitState state)
    {
        var passed = EdgesUpTo(time);
        if (passed % 2 == 0)
        {
            state = default;
            return OrbitFault.OutsideEphemeris;
        }

        state = Frames.ToEarth(time, arcs[passed / 2].At(AtomicTime.FromTimeline(time)));
        return state.PositionKm.Length < Earth.RadiusKm ? OrbitFault.Decayed : OrbitFault.None;
    }

    /// <summary>The first instant after this one at which an arc begins or ends; or infinity.</summary>
    public double NextEdge(double time) =>
        EdgesUpTo(time) is var passed && passed < edges.Length ? edges[passed] : double.PositiveInfinity;

    private int EdgesUpTo(double time)
    {
        var low = 0;
        var high = edges.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (edges[middle] <= time)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    // Puts an arc over those that began before it. What is left of them on either side stays.
    private void Lay(OrbitArc arc)
    {
        var firstCovered = arcs.FindLastIndex(earlier => earlier.Until <= arc.From) + 1;
        var covered = arcs[firstCovered..];
        arcs.RemoveRange(firstCovered, covered.Count);
        arcs.AddRange(covered.Where(earlier => earlier.From < arc.From).Select(earlier => earlier with { Until = arc.From }));
        arcs.Add(arc);
        arcs.AddRange(covered.Where(earlier => earlier.Until > arc.Until)
            .Select(earlier => earlier.From >= arc.Until ? earlier : earlier with { From = arc.Until }));
    }

    private void Measure(Sample[] samples)
    {
        for (var i = 0; i < samples.Length; i++)
        {
            var (_, positionKm, velocityKmPerS) = samples[i];
            var radiusKm = positionKm.Length;
            PerigeeRadiusKm = Math.Min(PerigeeRadiusKm, radiusKm);
            ApogeeRadiusKm = Math.Max(ApogeeRadiusKm, radiusKm);
            MaxSpeedKmPerS = Math.Max(MaxSpeedKmPerS, velocityKmPerS.Length);
            MaxClimbKmPerS = Math.Max(MaxClimbKmPerS, Math.Abs(velocityKmPerS.Dot(positionKm)) / radiusKm);
            MaxThrustKmPerS2 =
                Math.Max(MaxThrustKmPerS2, i == 0 ? 0 : new Interval(samples[i - 1], samples[i]).ThrustKmPerS2);
        }
    }
}
