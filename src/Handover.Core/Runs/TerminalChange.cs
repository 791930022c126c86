using Handover.Core.Atmosphere;
using Handover.Core.Geometry;
using Handover.Core.Visibility;

namespace Handover.Core.Runs;

/// <summary>
/// A terminal that joins, which needs a position, or a change to one. Null keeps a value as it is, or takes the
/// scenario's.
/// </summary>
public sealed record TerminalChange(string Id)
{
    // A scenario holds one change for each of up to millions of terminals, most of which state nothing but a place.
    private readonly Details details = Details.None;

    /// <summary>Without a <see cref="Velocity"/>, a new position holds the terminal still.</summary>
    public (Angle Latitude, Angle Longitude)? Position { get; init; }

    public double? AltitudeKm { get; init; }

    public Velocity? Velocity
    {
        get => details.Velocity;
        init => details = value == Velocity ? details : details with { Velocity = value };
    }

    public double? DemandMbps
    {
        get => details.DemandMbps;
        init => details = value == DemandMbps ? details : details with { DemandMbps = value };
    }

    public int? Priority
    {
        get => details.Priority;
        init => details = value == Priority ? details : details with { Priority = value };
    }

    public double? GainDbi
    {
        get => details.GainDbi;
        init => details = value == GainDbi ? details : details with { GainDbi = value };
    }

    public double? BandwidthMhz
    {
        get => details.BandwidthMhz;
        init => details = value == BandwidthMhz ? details : details with { BandwidthMhz = value };
    }

    public Angle? Mask
    {
        get => details.Mask;
        init => details = value == Mask ? details : details with { Mask = value };
    }

    public HorizonProfile? Horizon
    {
        get => details.Horizon;
        init => details = value == Horizon ? details : details with { Horizon = value };
    }

    public Angle? MinGeoArcAngle
    {
        get => details.MinGeoArcAngle;
        init => details = value == MinGeoArcAngle ? details : details with { MinGeoArcAngle = value };
    }

    public Weather? Weather
    {
        get => details.Weather;
        init => details = value == Weather ? details : details with { Weather = value };
    }

    public static TerminalChange At(string id, GeodeticPoint place) =>
        new(id) { Position = (place.Latitude, place.Longitude), AltitudeKm = place.AltitudeKm };

    private sealed record Details
    {
        public static Details None { get; } = new();

        public Velocity? Velocity { get; init; }

        public double? DemandMbps { get; init; }

        public int? Priority { get; init; }

        public double? GainDbi { get; init; }

        public double? BandwidthMhz { get; init; }

        public Angle? Mask { get; init; }

        public HorizonProfile? Horizon { get; init; }

        public Angle? MinGeoArcAngle { get; init; }

        public Weather? Weather { get; init; }
    }
}
