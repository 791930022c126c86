using Handover.Core.Geometry;

namespace Handover.Core.Orbits.Tabulated;

/// <summary>
/// An unbroken run of two or more samples in TEME, and the part of it that is used, in <see cref="AtomicTime"/>.
/// </summary>
internal sealed record OrbitArc(Sample[] Samples, double From, double Until)
{
    /// <summary>Fewer positions do not tell the velocity well enough.</summary>
    public const int FewestPositions = 5;

    // About a seventh of a circular orbit: 13 minutes for a low one.
    private const double MaxTurnRad = 0.9;
    private const int StencilSize = 9;

    /// <summary>The arcs of one segment. It is cut where two samples are too far apart, or cannot be of one orbit.</summary>
    /// <param name="given">In order of time, no two at once.</param>
    /// <param name="cut">Takes the index of the sample after each cut.</param>
    public static List<OrbitArc> Of(Frame frame, IReadOnlyList<Sample> given, bool hasVelocities, Action<int> cut)
    {
        Sample[] samples = [.. given.Select(sample => Frames.ToTeme(frame, sample))];
        List<OrbitArc> arcs = [];
        for (int first = 0, next = 1; next <= samples.Length; next++)
        {
            if (next < samples.Length && Joins(samples[next - 1], samples[next], hasVelocities))
            {
                continue;
            }

            if (next - first >= (hasVelocities ? 2 : FewestPositions))
            {
                var run = samples[first..next];
                arcs.Add(new(hasVelocities ? run : WithVelocities(run), run[0].Time, run[^1].Time));
            }

            if (next < samples.Length)
            {
                cut(next);
            }

            first = next;
        }

        return arcs;
    }

    public Sample At(double time)
    {
        var low = 0;
        var high = Samples.Length - 1;
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            if (Samples[middle].Time <= time)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return new Interval(Samples[low], Samples[high]).At(time);
    }

    private static bool Joins(Sample from, Sample to, bool hasVelocities)
    {
        var lengthS = to.Time - from.Time;
        var radiusKm = Math.Min(from.PositionKm.Length, to.PositionKm.Length);
        var circularKmPerS = Math.Sqrt(Earth.MuKm3PerS2 / radiusKm);
        var turnRad = circularKmPerS * lengthS / radiusKm;
        var chordKm = to.PositionKm - from.PositionKm;
        if (turnRad > MaxTurnRad || chordKm.Length > 2 * circularKmPerS * lengthS + 0.01)
        {
            return false;
        }

        // The mean of the velocities gives the chord, but for the curve of the orbit, a burn, and rounding.
        var missKm = (chordKm - (from.VelocityKmPerS + to.VelocityKmPerS) * (lengthS / 2)).Length;
        return !hasVelocities || missKm < circularKmPerS * lengthS * (0.02 + turnRad * turnRad / 4) + 0.01;
    }

    // The slope of Lagrange's polynomial through each position and its neighbours.
    private static Sample[] WithVelocities(Sample[] run) => [.. run.Select((sample, index) =>
    {
        var others = Neighbours(run, index);
        var velocityKmPerS = default(Vec3);
        foreach (var node in others)
        {
            var weight = 1 / (node.Time - sample.Time);
            foreach (var other in others)
            {
                weight *= other.Time == node.Time ? 1 : (sample.Time - other.Time) / (node.Time - other.Time);
            }

            velocityKmPerS += (node.PositionKm - sample.PositionKm) * weight;
        }

        return sample with { VelocityKmPerS = velocityKmPerS };
    })];

    // Nodes that crowd together beside a long step would magnify their rounding, so none is nearer the last than
    // half that step.
    private static List<Sample> Neighbours(Sample[] run, int index)
    {
        var time = run[index].Time;
        var stepS = Math.Max(time - run[Math.Max(0, index - 1)].Time, run[Math.Min(run.Length - 1, index + 1)].Time - time);
        return [.. Side(-1).Concat(Side(1)).OrderBy(node => Math.Abs(node.Time - time)).Take(StencilSize - 1)];

        IEnumerable<Sample> Side(int direction)
        {
            var last = time;
            for (int i = index + direction,
                count = 0; i >= 0 && i < run.Length && count < StencilSize && Math.Abs(i - index) < 2000; i += direction)
            {
                if (Math.Abs(run[i].Time - last) >= stepS / 2)
                {
                    last = run[i].Time;
                    count++;
                    yield return run[i];
                }
            }
        }
    }
}
