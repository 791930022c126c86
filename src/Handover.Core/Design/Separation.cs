using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Design;

/// <summary>How close the satellites of a shell come to each other, in closed form.</summary>
internal static class Separation
{
    // Less than a millimetre is what rounding leaves of a collision.
    private const double CollisionKm = 1e-6;

    /// <summary>The least distance at any time; infinite for a lone satellite.</summary>
    public static double MinKm(WalkerShell shell)
    {
        var slot = Math.Tau / shell.SlotsPerPlane;
        var leastHalfChord = shell.SlotsPerPlane > 1 ? Math.Sin(slot / 2) : double.PositiveInfinity;
        for (var plane = 1; plane < shell.PlaneCount; plane++)
        {
            // Two satellites whose planes meet at an angle γ, and which pass the crossing Δ apart,
            // come within a chord of 2·cos(γ/2)·|sin(Δ/2)|. Pairs of planes with equal differences are alike.
            var node = shell.NodeOf(plane);
            var cosHalfCrossing = double.Hypot((node / 2).Cos, (node / 2).Sin * shell.Inclination.Cos);
            var lead = Math.IEEERemainder((shell.PhaseOf(plane, 0) + LeadAtCrossing(node, shell.Inclination)).Radians, slot);
            leastHalfChord = Math.Min(leastHalfChord, cosHalfCrossing * Math.Abs(Math.Sin(lead / 2)));
        }

        var leastKm = 2 * (Earth.RadiusKm + shell.AltitudeKm) * leastHalfChord;
        return leastKm < CollisionKm ? 0 : leastKm;
    }

    /// <summary>
    /// Of two satellites that leave their nodes together, how much sooner the eastern one reaches the crossing of their
    /// planes.
    /// </summary>
    public static Angle LeadAtCrossing(Angle nodeDifference, Angle inclination) =>
        Angle.Atan2((nodeDifference / 2).Sin * inclination.Cos, (nodeDifference / 2).Cos) * 2;
}
