using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Design;

/// <param name="Footprint">Of one satellite, at the elevation asked for.</param>
/// <param name="PhasingObjectivesKm">The objective of equation (7) for F = 0 to P − 1. Empty for the coverage method.</param>
/// <param name="WorstElevation">
/// The lowest that the highest satellite ever is, anywhere in the band: never above the true value, and within 0.002° of it.
/// Negative if some place at times has no satellite above its horizon.
/// </param>
/// <param name="MinSeparationKm">
/// The least distance between any two satellites at any time. 0 means that they collide.
/// </param>
public sealed record ConstellationDesign(
    WalkerShell Shell,
    Footprint Footprint,
    IReadOnlyList<double> PhasingObjectivesKm,
    Angle WorstElevation,
    double MinSeparationKm);
