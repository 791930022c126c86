using Handover.Core.Geometry;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>
/// The elements of a TLE or an OMM. They are fitted to SGP4, in its TEME frame, and mean nothing to another theory.
/// </summary>
public sealed record MeanElements
{
    /// <summary>In UTC.</summary>
    public required DateTime Epoch { get; init; }

    /// <summary>In Kozai's convention, as element sets are published.</summary>
    public required double MeanMotionRevPerDay { get; init; }

    public required double Eccentricity { get; init; }

    public required Angle Inclination { get; init; }

    /// <summary>The right ascension of the ascending node.</summary>
    public required Angle Node { get; init; }

    public required Angle ArgumentOfPerigee { get; init; }

    public required Angle MeanAnomaly { get; init; }

    /// <summary>The drag term B*.</summary>
    public double BStarPerEarthRadius { get; init; }
}
