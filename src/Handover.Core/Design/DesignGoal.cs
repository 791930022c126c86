using Handover.Core.Geometry;

namespace Handover.Core.Design;

public enum DesignMethod
{
    /// <summary>Equations (1) to (8) of the paper. The result may fall short of the elevation asked for.</summary>
    Paper,

    /// <summary>The smallest star or delta found that is proved to give the elevation at all times.</summary>
    Coverage,
}

/// <summary>What a constellation is to achieve.</summary>
/// <param name="AltitudeKm">Above 0.</param>
/// <param name="Elevation">At or above which some satellite should always be seen, from 0° to 90°.</param>
public sealed record DesignGoal(double AltitudeKm, Angle Elevation)
{
    public DesignMethod Method { get; init; }

    /// <summary>From 0° to 180°. If null, the paper's method takes 90° and the coverage method chooses.</summary>
    public Angle? Inclination { get; init; }

    /// <summary>
    /// The southern edge of the band to cover. The paper's method ignores the band, except in the worst elevation it
    /// reports.
    /// </summary>
    public Angle MinLatitude { get; init; } = Angle.FromDegrees(-90);

    /// <summary>The northern edge of the band, not south of <see cref="MinLatitude"/>.</summary>
    public Angle MaxLatitude { get; init; } = Angle.FromDegrees(90);

    public int MaxSatelliteCount { get; init; } = 100_000;

    internal Footprint Footprint => Footprint.At(AltitudeKm, Elevation);

    internal LatitudeBand Band => LatitudeBand.Folded(MinLatitude, MaxLatitude);
}
