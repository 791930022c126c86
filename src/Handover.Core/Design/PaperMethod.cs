using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Design;

/// <summary>The paper's design rule: an evenly spaced star whose satellites are √3·θ apart at the equator.</summary>
internal static class PaperMethod
{
    public static (WalkerShell Shell, double[] PhasingObjectivesKm) Design(DesignGoal goal, CancellationToken cancellation)
    {
        // Eq. (4) and (5): P = ⌈π / (√3 θ)⌉ and T = P·⌈2π / (√3 θ)⌉
        var pitch = Math.Sqrt(3) * Math.Max(goal.Footprint.HalfAngle.Radians, 0);
        var planeCount = Math.Ceiling(Math.PI / pitch);
        var satelliteCount = planeCount * Math.Ceiling(Math.Tau / pitch);
        if (satelliteCount > goal.MaxSatelliteCount)
        {
            throw new DesignTooLargeException(FormattableString.Invariant(
                $"The design needs more than the limit of {goal.MaxSatelliteCount:N0} satellites. Raise the altitude or lower the elevation."));
        }

        var shell = new WalkerShell(
            WalkerPattern.Star, goal.Inclination ?? Angle.Right, (int)satelliteCount, (int)planeCount, 0, goal.AltitudeKm);
        var objectivesKm = PhasingObjectivesKm(shell, cancellation);

        // Eq. (7), as printed, chooses between F = 0 and F = P − 1. A difference within rounding is a tie, which goes to 0.
        var lastIsBetter = objectivesKm[^1] < objectivesKm[0] * (1 - 1e-12);
        return (shell with { Phasing = lastIsBetter ? shell.PlaneCount - 1 : 0 }, objectivesKm);
    }

    // Eq. (7): the sum, over the satellites at the epoch, of the distance to the farthest adjacent one. Adjacent are the
    // neighbours in its own plane and the nearest satellite in each neighbouring plane, across the seam too.
    private static double[] PhasingObjectivesKm(WalkerShell shell, CancellationToken cancellation)
    {
        // Whatever F is, each satellite starts a whole number of ticks of 360°/T from its node, and a slot is P ticks.
        var tickCount = shell.SatelliteCount;
        var planeCount = shell.PlaneCount;
        var tick = Math.Tau / tickCount;
        var lastPlane = planeCount - 1;
        var next = ApproachesTo(shell, 1);
        var previous = ApproachesTo(shell, -1);
        var toLast = ApproachesTo(shell, lastPlane);
        var toFirst = ApproachesTo(shell, -lastPlane);
        var slot = Math.Tau / shell.SlotsPerPlane;
        var inPlaneCos = Math.Cos(slot);

        var objectivesKm = new double[planeCount];
        for (var phasing = 0; phasing < planeCount; phasing++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var plane = 0; plane < planeCount; plane++)
            {
                var (east, eastPlane) = plane == lastPlane ? (toFirst, 0) : (next, plane + 1);
                var (west, westPlane) = plane == 0 ? (toLast, lastPlane) : (previous, plane - 1);
                for (var ticks = plane * phasing % planeCount; ticks < tickCount; ticks += planeCount)
                {
                    var eastCos = east[ticks].CosToNearest(tick * eastPlane * phasing, slot);
                    var westCos = west[ticks].CosToNearest(tick * westPlane * phasing, slot);
                    var farthestCos = Math.Min(inPlaneCos, Math.Min(eastCos, westCos));
                    objectivesKm[phasing] += (Earth.RadiusKm + shell.AltitudeKm) * Math.Sqrt(2 - 2 * farthestCos);
                }
            }
        }

        return objectivesKm;
    }

    // How another plane passes each tick of plane 0. Only the difference between two planes' numbers matters.
    private static Approach[] ApproachesTo(WalkerShell shell, int plane)
    {
        var own = OrbitPlane.Of(shell, 0);
        var other = OrbitPlane.Of(shell, plane);
        return [.. Enumerable.Range(0, shell.SatelliteCount).Select(ticks => other.ApproachTo(own.At(Angle.Turn * ticks / shell.SatelliteCount)))];
    }
}
