using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Design;

/// <summary>
/// Stars laid out by streets of coverage. The footprints of one plane always cover a street of half-width c. Staggered
/// planes that move together may be θ + c apart, while the two that pass each other at the seam may be only 2c apart.
/// For a band that leaves out the equator this is an estimate, so every candidate still needs its proof.
/// </summary>
internal sealed class StarCandidates(DesignGoal goal)
{
    // An exact stagger of half a slot makes every second polar plane collide. Easing it costs coverage only in the second
    // order.
    // These are shares of slot / 2P, the easing that spreads the planes' crossings of the pole evenly.
    private static readonly double[] Easings = [1, 0.75, 0.5, 0.25, 0.1, 0];

    private readonly Angle inclination = goal.Inclination ?? Angle.Right;
    private readonly double halfAngle = goal.Footprint.HalfAngle.Radians;
    private readonly double cosLowLatitude = goal.Band.Low.Cos;

    public IEnumerable<WalkerShell> Of(int planeCount, int slotsPerPlane)
    {
        if (planeCount < 2 || SpacingThatCloses(halfAngle, planeCount, slotsPerPlane) is null)
        {
            return [];
        }

        var spacing = Rounded(BalancedSpacing(planeCount, slotsPerPlane));
        var halfSlot = Angle.HalfTurn / slotsPerPlane;
        var stagger = halfSlot - Separation.LeadAtCrossing(spacing, inclination);
        return Easings.Select(easing => new WalkerShell(WalkerPattern.Star, inclination, planeCount * slotsPerPlane, planeCount, 0, goal.AltitudeKm)
        {
            PlaneSpacing = spacing,
            PhaseOffset = Rounded((stagger - halfSlot * easing / planeCount).Wrapped()),
        });
    }

    // What is proved is then exactly what a person copies down.
    private static Angle Rounded(Angle angle) => Angle.FromDegrees(Math.Round(angle.Degrees, 4));

    // The spacing for the smallest footprint that closes, which shares the room to spare between the seam and the other gaps.
    private Angle BalancedSpacing(int planeCount, int slotsPerPlane)
    {
        var tooSmall = 0.0;
        var enough = halfAngle;
        for (var round = 0; round < 40; round++)
        {
            var middle = (tooSmall + enough) / 2;
            (tooSmall, enough) = SpacingThatCloses(middle, planeCount, slotsPerPlane) is null
                ? (middle, enough)
                : (tooSmall, middle);
        }

        return SpacingThatCloses(enough, planeCount, slotsPerPlane).GetValueOrDefault();
    }

    // The least spacing that closes the seam, or null if that opens the other gaps.
    private Angle? SpacingThatCloses(double theta, int planeCount, int slotsPerPlane)
    {
        var halfSlot = Math.PI / slotsPerPlane;
        if (halfSlot >= theta)
        {
            return null;
        }

        // cos θ = cos c·cos(π/S). Away from the equator, the same width on the ground spans a wider angle between planes.
        var street = Angle.Asin(Angle.Acos(Math.Cos(theta) / Math.Cos(halfSlot)).Sin / cosLowLatitude);
        var reach = Angle.Asin(Math.Sin(theta) / cosLowLatitude);

        // Planes whose nodes are Ω apart meet at an angle γ with sin(γ/2) = sin i·sin(Ω/2). The first and last need γ ≥ π − 2c.
        if (street.Cos > inclination.Sin)
        {
            return null;
        }

        var spacing = Angle.Asin(street.Cos / inclination.Sin) * 2 / (planeCount - 1);
        return inclination.Sin * (spacing / 2).Sin <= ((reach + street) / 2).Sin ? spacing : null;
    }
}
