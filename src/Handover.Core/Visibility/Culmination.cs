using Handover.Core.Geometry;
using Handover.Core.Orbits;
using MathNet.Numerics.RootFinding;

namespace Handover.Core.Visibility;

/// <summary>The highest that a satellite stands over some range of time.</summary>
public readonly record struct Culmination(double Time, Angle Elevation)
{
    /// <summary>The highest of both ends and of every peak between them; a high orbit can have several.</summary>
    public static Culmination Within(Course course, Ephemeris satellite, double from, double until)
    {
        var bestTime = from;
        var bestSine = double.NegativeInfinity;
        var sampleCount = Math.Max(1, Math.Ceiling((until - from) / (satellite.SegmentS / 2)));
        var earlier = from;
        var earlierRate = Consider(from);
        for (var i = 1; i <= sampleCount; i++)
        {
            var time = double.Lerp(from, until, i / sampleCount);
            var rate = Consider(time);
            if (earlierRate > 0 && rate < 0)
            {
                // Brent's method asks ever nearer the peak, so its last questions find it.
                Brent.TryFindRoot(elapsedS => 1e6 * Consider(earlier + elapsedS), 0, time - earlier, Crossing.TickS, 50, out _);
            }

            (earlier, earlierRate) = (time, rate);
        }

        return new(bestTime, Angle.Asin(bestSine));

        // Keeps the best instant so far, and returns the rate at which the satellite climbs.
        double Consider(double time)
        {
            if (satellite.StateAt(time, out var state) != OrbitFault.None)
            {
                return 0;
            }

            var sight = new Sight(course.At(time), state);
            if (sight.SinElevation > bestSine)
            {
                (bestTime, bestSine) = (time, sight.SinElevation);
            }

            return sight.SinElevationPerS;
        }
    }
}
