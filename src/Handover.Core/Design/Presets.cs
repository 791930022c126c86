using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Design;

/// <param name="Description">One sentence, with the source and what is assumed.</param>
public sealed record Preset(string Name, WalkerShell Shell, string Description);

/// <summary>
/// Well-known constellations as ideal Walker shells. They are nominal designs, and say nothing of where real satellites
/// are.
/// </summary>
public static class Presets
{
    public static Preset Paper { get; } = new(
        "paper",
        new(WalkerPattern.Star, Angle.Right, 190, 10, 9, 1200),
        "The star of Abdu et al., Table I: 10 planes of 19 at 1200 km and 90 degrees, with phasing 9.");

    public static IReadOnlyList<Preset> All { get; } =
    [
        Paper,
        new("starlink",
            new(WalkerPattern.Delta, Angle.FromDegrees(53), 1584, 72, 17, 550),
            "Starlink shell 1 as in the Hypatia simulator: 72 planes of 22 at 550 km and 53 degrees, assumed a delta with phasing 17."),
        new("kuiper",
            new(WalkerPattern.Delta, Angle.FromDegrees(51.9), 1156, 34, 17, 630),
            "Kuiper shell 1 as in the Hypatia simulator: 34 planes of 34 at 630 km and 51.9 degrees, assumed a delta with phasing 17."),
        new("telesat",
            new(WalkerPattern.Delta, Angle.FromDegrees(98.98), 351, 27, 13, 1015),
            "Telesat's polar shell as in the Hypatia simulator: 27 planes of 13 at 1015 km and 98.98 degrees, assumed a delta with phasing 13."),
        new("oneweb",
            StaggeredStar(inclinationDeg: 87.9, planeCount: 12, slotsPerPlane: 49, spacingDeg: 15.225, altitudeKm: 1200),
            "OneWeb as commonly quoted: 12 planes of 49, 15.225 degrees apart, at 1200 km and 87.9 degrees, assumed staggered by half a slot."),
        new("iridium",
            StaggeredStar(inclinationDeg: 86.4, planeCount: 6, slotsPerPlane: 11, spacingDeg: 31.6, altitudeKm: 780),
            "Iridium as commonly quoted: 6 planes of 11, 31.6 degrees apart, at 780 km and 86.4 degrees, assumed staggered by half a slot."),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(preset => preset.Name)];

    /// <summary>The preset of that name, in any letter case, or null.</summary>
    public static Preset? Find(string name) =>
        All.FirstOrDefault(preset => preset.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    // P/2 in Walker's notation is half a slot.
    private static WalkerShell StaggeredStar(
        double inclinationDeg, int planeCount, int slotsPerPlane, double spacingDeg, double altitudeKm) =>
        new(
            WalkerPattern.Star,
            Angle.FromDegrees(inclinationDeg),
            planeCount * slotsPerPlane,
            planeCount,
            planeCount / 2,
            altitudeKm)
        {
            PlaneSpacing = Angle.FromDegrees(spacingDeg),
        };
}
