using Handover.Core.Geometry;
using Handover.Core.Orbits;
using static System.FormattableString;

namespace Handover.Core.Design;

/// <summary>Tries ever more satellites, as stars and as deltas, until a shell is proved to give the elevation.</summary>
internal static class CoverageMethod
{
    /// <summary>A goal that provably needs more satellites than this is not searched.</summary>
    private const int SearchLimit = 5_000;

    public static WalkerShell Design(DesignGoal goal, CancellationToken cancellation)
    {
        RequireReach(goal);
        var inclinations = Inclinations(goal).Select(angle => (Angle: angle, LeastCount: LeastCount(goal, angle))).ToArray();
        var leastCount = inclinations.Min(inclination => inclination.LeastCount);
        if (leastCount > Math.Min(goal.MaxSatelliteCount, SearchLimit))
        {
            throw TooLarge(goal, leastCount > goal.MaxSatelliteCount
                ? Invariant($"The goal needs more than the limit of {goal.MaxSatelliteCount:N0} satellites.")
                : Invariant($"The goal needs at least {leastCount:N0} satellites, and the coverage method's limit is {SearchLimit:N0}."));
        }

        var stars = new StarCandidates(goal);
        var deltas = new DeltaCandidates(goal);
        var lastCount = Math.Min(goal.MaxSatelliteCount, 3 * SearchLimit);
        for (var count = (int)leastCount; count <= lastCount; count++)
        {
            var candidates = new List<WalkerShell>();
            foreach (var planeCount in Enumerable.Range(1, count).Where(planeCount => count % planeCount == 0))
            {
                cancellation.ThrowIfCancellationRequested();
                candidates.AddRange(stars.Of(planeCount, count / planeCount));
                candidates.AddRange(inclinations
                    .Where(inclination => TriesDeltas(count) && inclination.LeastCount <= count)
                    .SelectMany(inclination => deltas.Of(planeCount, count / planeCount, inclination.Angle)));
            }

            // Rounded, so that a tie between mirror images falls the same way on every machine.
            var safestFirst = candidates.OrderByDescending(shell => Math.Round(Separation.MinKm(shell), 3));
            if (safestFirst.FirstOrDefault(shell => CoverageGap.Guarantees(shell, goal.Band, goal.Elevation, cancellation)) is { } proved)
            {
                return proved;
            }
        }

        throw TooLarge(goal, Invariant($"No design was found within the limit of {lastCount:N0} satellites."));
    }

    // The deltas of one size take ever longer to sift, so large sizes are thinned out.
    private static bool TriesDeltas(int count) =>
        count % (count switch { <= 500 => 1, <= 1000 => 4, <= 2000 => 25, <= 4000 => 100, _ => 500 }) == 0;

    private static DesignTooLargeException TooLarge(DesignGoal goal, string reason) => new(goal.Inclination is null
        ? $"{reason} Raise the altitude, lower the elevation or narrow the band of latitudes."
        : $"{reason} Raise the altitude, lower the elevation, narrow the band of latitudes or leave the inclination free.");

    private static void RequireReach(DesignGoal goal)
    {
        if (goal.Inclination is { } inclination && Angle.Asin(inclination.Sin) + goal.Footprint.HalfAngle is var reach
            && reach.Radians <= goal.Band.High.Radians)
        {
            throw TooLarge(goal, Invariant(
                $"No number of satellites inclined at {inclination.Degrees:0.###} degrees gives that elevation beyond latitude {reach.Degrees:0.0}."));
        }
    }

    // Lower orbits cannot reach the band's far edge, and higher ones spend satellites beyond it.
    // A retrograde shell is the mirror image of a prograde one.
    private static IEnumerable<Angle> Inclinations(DesignGoal goal)
    {
        if (goal.Inclination is { } given)
        {
            return [given];
        }

        var edgeDeg = goal.Band.High.Degrees;
        var halfAngleDeg = goal.Footprint.HalfAngle.Degrees;
        var stepTenths = halfAngleDeg switch { < 2 => 1, < 5 => 2, _ => 5 };
        return from tenths in Enumerable.Range(0, 901)
               where tenths % stepTenths == 0 && Math.Abs(tenths / 10.0 - edgeDeg) <= Math.Max(halfAngleDeg, 0.1)
               select Angle.FromDegrees(tenths / 10.0);
    }

    // Every latitude must have at least one satellite in view on average. The 1% allows for the error of the integral.
    private static double LeastCount(DesignGoal goal, Angle inclination) =>
        Math.Ceiling(0.99 / Enumerable.Range(0, 9).Min(i => ShareServed(goal.Band.At(i / 8.0), inclination, goal.Footprint.HalfAngle)));

    // The share of a circle of latitude that one satellite serves, averaged over its orbit.
    private static double ShareServed(Angle latitude, Angle inclination, Angle halfAngle)
    {
        const int SampleCount = 200;
        var from = PhaseAt(latitude - halfAngle);
        var to = PhaseAt(latitude + halfAngle);
        var meanHalfWidth = Enumerable.Range(0, SampleCount).Average(i =>
        {
            var beneath = Angle.Asin(inclination.Sin * (from + (to - from) * (i + 0.5) / SampleCount).Sin);
            return Angle.Acos((halfAngle.Cos - latitude.Sin * beneath.Sin) / (latitude.Cos * beneath.Cos)).Radians;
        });
        return Math.Max(0, meanHalfWidth / Math.PI * (to - from).Radians / Math.PI);

        // Where the northbound half of the orbit comes nearest to a latitude.
        Angle PhaseAt(Angle target) =>
            Angle.Asin(Math.Sin(Math.Min(target.Radians, Angle.Right.Radians)) / Math.Max(inclination.Sin, double.Epsilon));
    }
}
