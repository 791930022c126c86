using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Cli.Exports;

/// <param name="ElapsedS">After the first step.</param>
internal readonly record struct Sample(double ElapsedS, Vec3 PositionKm);

/// <summary>Earth-fixed samples, close enough that Lagrange's polynomial through the nearest ones follows the true path.</summary>
internal sealed record SampledPath(List<Sample> Samples, int Degree)
{
    // It is checked only half way between samples, so it is a tenth of the 100 m that is promised everywhere.
    private const double ToleranceKm = 0.01;

    // Where a path jumps, no spacing is close enough.
    private const double FinestSpacingS = 0.001;

    private const double OrbitSpacingS = 120;
    private const int OrbitDegree = 5;

    public Stretch Stretch => new(Samples[0].ElapsedS, Samples[^1].ElapsedS);

    /// <summary>A path for each part of a run in which an orbit has not failed.</summary>
    /// <param name="start">The first step, on the <see cref="Timeline"/>.</param>
    /// <param name="usedAtS">Times at which the orbit is known to be good, however briefly.</param>
    public static IEnumerable<SampledPath> OfOrbit(IOrbit orbit, double start, double endS, IEnumerable<double> usedAtS)
    {
        double[] probesS = [.. Evenly(new(0, endS)).Union(usedAtS).Order()];
        var fromS = 0.0;
        for (var i = 0; i < probesS.Length; i++)
        {
            if (!IsGood(probesS[i]))
            {
                continue;
            }

            if (i > 0 && !IsGood(probesS[i - 1]))
            {
                fromS = LastGood(probesS[i], probesS[i - 1]);
            }

            if (i == probesS.Length - 1 || !IsGood(probesS[i + 1]))
            {
                var toS = i == probesS.Length - 1 ? endS : LastGood(probesS[i], probesS[i + 1]);
                yield return Of(Locate, Evenly(new(fromS, toS)), OrbitDegree);
            }
        }

        Vec3? Locate(double elapsedS) => orbit.Locate(Timeline.Round(start + elapsedS), out var km) == OrbitFault.None ? km : null;

        bool IsGood(double elapsedS) => Locate(elapsedS) is not null;

        double LastGood(double goodS, double badS)
        {
            while (Between(goodS, badS) is var middleS && middleS != goodS && middleS != badS)
            {
                (goodS, badS) = IsGood(middleS) ? (middleS, badS) : (goodS, middleS);
            }

            return goodS;
        }
    }

    /// <summary>Samples at some times, and between them wherever the polynomial would stray.</summary>
    public static SampledPath Of(Func<double, Vec3?> locate, IEnumerable<double> timesS, int degree)
    {
        var path = new SampledPath([.. timesS.Select(SampleAt).OfType<Sample>()], degree);
        while (path.Misses(SampleAt).ToList() is [_, ..] misses)
        {
            path.Samples.AddRange(misses);
            path.Samples.Sort((a, b) => a.ElapsedS.CompareTo(b.ElapsedS));
        }

        return path;

        Sample? SampleAt(double elapsedS) => locate(elapsedS) is { } positionKm ? new(elapsedS, positionKm) : null;
    }

    private static double Between(double aS, double bS) => Math.Round((aS + bS) / 2, 6);

    // Enough for the polynomial's full degree, since a parabola that passes the check could still be coarse.
    private static IEnumerable<double> Evenly(Stretch stretch)
    {
        var lengthS = stretch.ToS - stretch.FromS;
        var count = Math.Max(lengthS < 1 ? 1 : OrbitDegree, (int)Math.Ceiling(lengthS / OrbitSpacingS));
        return Enumerable.Range(0, count + 1).Select(i => Math.Round(stretch.FromS + lengthS * i / count, 6)).Distinct();
    }

    private IEnumerable<Sample> Misses(Func<double, Sample?> sampleAt)
    {
        for (var next = 1; next < Samples.Count; next++)
        {
            var (fromS, toS) = (Samples[next - 1].ElapsedS, Samples[next].ElapsedS);
            if (toS - fromS > FinestSpacingS
                && sampleAt(Between(fromS, toS)) is { } middle
                && (Interpolate(next, middle.ElapsedS) - middle.PositionKm).Length > ToleranceKm)
            {
                yield return middle;
            }
        }
    }

    // Through the samples that Cesium takes for a time just before the one at `next`.
    private Vec3 Interpolate(int next, double elapsedS)
    {
        var count = Math.Min(Degree + 1, Samples.Count);
        var first = Math.Clamp(next - (count - 1) / 2 - 1, 0, Samples.Count - count);
        var sumKm = default(Vec3);
        for (var i = first; i < first + count; i++)
        {
            var weight = 1.0;
            for (var j = first; j < first + count; j++)
            {
                weight *= j == i ? 1 : (elapsedS - Samples[j].ElapsedS) / (Samples[i].ElapsedS - Samples[j].ElapsedS);
            }

            sumKm += Samples[i].PositionKm * weight;
        }

        return sumKm;
    }
}
