using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Design;

/// <summary>
/// Sifts the phasings of a delta, of which a search meets millions, by whether a few places are served at all times.
/// The sieve drops no delta that covers the band; what it passes still needs its proof.
/// </summary>
internal sealed class DeltaCandidates(DesignGoal goal)
{
    private const int PlaceCount = 64;

    private readonly double cosHalfAngle = goal.Footprint.HalfAngle.Cos;
    private readonly LatitudeBand band = goal.Band;

    public IEnumerable<WalkerShell> Of(int planeCount, int slotsPerPlane, Angle inclination)
    {
        var shell = new WalkerShell(
            WalkerPattern.Delta, inclination, planeCount * slotsPerPlane, planeCount, 0, goal.AltitudeKm);
        OrbitPlane[] planes = [.. Enumerable.Range(0, planeCount).Select(plane => OrbitPlane.Of(shell, plane))];
        List<int> phasings = [.. Enumerable.Range(0, planeCount)];
        for (var place = 0; place < PlaceCount && phasings.Count > 0; place++)
        {
            var passes = PassesOver(Place(place, planeCount), planes, slotsPerPlane);
            if (passes.Sum(pass => 2 * pass.HalfLength) < 1)
            {
                return [];
            }

            phasings.RemoveAll(phasing => !LeaveNoBreak(passes, (double)phasing / planeCount));
        }

        return phasings.Select(phasing => shell with { Phasing = phasing });
    }

    // The edges of the band are the hardest to serve, so they come first. Multiples of irrational numbers spread the rest
    // evenly.
    private Vec3 Place(int index, int planeCount)
    {
        var latitude = band.At(index < 8 ? index % 2 : index * 0.7548776662 % 1);
        return new GeodeticPoint(latitude, Angle.Turn * (index * 0.5698402910 % 1) / planeCount, 0).Up;
    }

    private Pass[] PassesOver(Vec3 place, OrbitPlane[] planes, int slotsPerPlane)
    {
        var slot = Math.Tau / slotsPerPlane;
        List<Pass> passes = [];
        for (var plane = 0; plane < planes.Length; plane++)
        {
            if (planes[plane].CosTo(place) > cosHalfAngle)
            {
                var approach = planes[plane].ApproachTo(place);
                passes.Add(new(plane, approach.Phase / slot, Math.Acos(cosHalfAngle / approach.Cos) / slot));
            }
        }

        return [.. passes];
    }

    // Service is unbroken if, whenever a pass ends, another is under way.
    private static bool LeaveNoBreak(Pass[] passes, double slotsOfLeadPerPlane)
    {
        foreach (var ending in passes)
        {
            var justAfter = ending.MiddleAt(slotsOfLeadPerPlane) + ending.HalfLength + 1e-9;
            if (!AnyUnderWay(passes, slotsOfLeadPerPlane, justAfter))
            {
                return false;
            }
        }

        return true;
    }

    private static bool AnyUnderWay(Pass[] passes, double slotsOfLeadPerPlane, double time)
    {
        foreach (var pass in passes)
        {
            var sinceMiddle = time - pass.MiddleAt(slotsOfLeadPerPlane);
            if (Math.Abs(sinceMiddle - Math.Round(sinceMiddle)) <= pass.HalfLength)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// When one plane serves a place. Time is in slots of motion, so the pass comes again at every whole number.
    /// </summary>
    private readonly record struct Pass(double Plane, double UnphasedMiddle, double HalfLength)
    {
        public double MiddleAt(double slotsOfLeadPerPlane) => UnphasedMiddle - Plane * slotsOfLeadPerPlane;
    }
}
