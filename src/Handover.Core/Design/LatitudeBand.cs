using Handover.Core.Geometry;

namespace Handover.Core.Design;

/// <summary>
/// A band of northern latitudes. Half an orbit from now every satellite is at its antipode, so a shell
/// covers a southern latitude exactly as well as the northern one, and any band can be folded north.
/// </summary>
internal readonly record struct LatitudeBand(Angle Low, Angle High)
{
    public static LatitudeBand Folded(Angle south, Angle north) =>
        new(
            new Angle(Math.Max(0, Math.Max(south.Radians, -north.Radians))),
            new Angle(Math.Max(north.Radians, -south.Radians)));

    /// <summary>From <see cref="Low"/> at 0 to <see cref="High"/> at 1.</summary>
    public Angle At(double fraction) => Low + (High - Low) * fraction;
}
