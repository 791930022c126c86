using Handover.Core.Geometry;

namespace Handover.Core.Links;

/// <summary>A ground station at the other end of satellites' feeder links.</summary>
public sealed record Gateway(string Id, GeodeticPoint Place)
{
    public Angle Mask { get; init; } = Angle.FromDegrees(10);

    /// <summary>How many feeder links it can have at once; null for no limit.</summary>
    public int? AntennaCount { get; init; }

    public bool InService { get; init; } = true;
}
