namespace Handover.Core.Visibility;

/// <summary>
/// The one root finder. It advances by each margin's safe time, so it steps over no change that lasts longer than
/// <see cref="MinStepS"/>, and it closes in on a simple root as fast as Newton's method.
/// </summary>
/// <remarks>
/// Every answer is on a fixed grid of ticks, and so does not depend on where the search began. That is what lets a set time
/// be remembered, forgotten or found again on another machine without changing any decision.
/// </remarks>
public static class Crossing
{
    /// <summary>About 61 µs.</summary>
    public const double TickS = 1.0 / 16384;

    public const double MinStepS = 1.0 / 16;

    /// <summary>
    /// The first tick after <paramref name="from"/> at which the condition is no longer as it is then;
    /// infinity if there is none up to and including <paramref name="until"/>.
    /// </summary>
    public static double Next<T>(in T condition, double from, double until)
        where T : struct, ICondition
    {
        var time = from;
        var margin = condition.At(from);
        var last = TickAtOrBefore(until);
        while (time < last)
        {
            var nextTime = Math.Min(last, TickAtOrBefore(time + (margin.SafeS > MinStepS ? margin.SafeS : MinStepS)));
            var next = condition.At(nextTime);
            if (next.Holds != margin.Holds)
            {
                return Narrow(condition, time, margin.Km, nextTime, next.Km);
            }

            (time, margin) = (nextTime, next);
        }

        return double.PositiveInfinity;
    }

    public static double TickAtOrBefore(double time) => Math.Floor(time / TickS) * TickS;

    // The secant all but always lands next to the root at once. Bisection takes over for a margin that jumps.
    private static double Narrow<T>(in T condition, double before, double beforeKm, double after, double afterKm)
        where T : struct, ICondition
    {
        for (var round = 0; after - before > TickS; round++)
        {
            var share = round < 4 ? beforeKm / (beforeKm - afterKm) : 0.5;
            var time = Math.Clamp(
                TickAtOrBefore(before + (after - before) * share), TickAtOrBefore(before) + TickS, after - TickS);
            var km = condition.At(time).Km;
            if (km >= 0 == beforeKm >= 0)
            {
                (before, beforeKm) = (time, km);
            }
            else
            {
                (after, afterKm) = (time, km);
            }
        }

        return after;
    }
}
