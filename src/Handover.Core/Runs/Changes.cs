using Handover.Core.Atmosphere;
using Handover.Core.Geometry;
using Handover.Core.Orbits;
using Handover.Core.Visibility;

namespace Handover.Core.Runs;

/// <summary>What changes at one instant. No id stands twice in it.</summary>
public sealed record Changes(IReadOnlyList<TerminalChange> Terminals, IReadOnlyList<string> Removed, IReadOnlyList<SatelliteChange> Satellites)
{
    public static Changes None { get; } = new([], [], []);

    /// <summary>
    /// Fresh orbits, which are taken in first. A known satellite keeps its index, its state and, where they are still
    /// allowed, its links. The others join the end of the constellation, in this order. A planned run cannot take new ones.
    /// </summary>
    public IReadOnlyList<Satellite> Orbits { get; init; } = [];

    public static Changes Of(params IReadOnlyList<TerminalChange> terminals) => new(terminals, [], []);
}

/// <param name="Time">When the terminals are at the places given, which may be before the step that takes the changes in.</param>
public readonly record struct TimedChanges(double Time, Changes Changes);

/// <summary>Null keeps a value as it is.</summary>
public readonly record struct SatelliteChange(int Satellite, bool? InService = null, int? Capacity = null);

/// <summary>A terminal that joins, which needs a position, or a change to one. Null keeps a value as it is, or takes the scenario's.</summary>
public sealed record TerminalChange(string Id)
{
    /// <summary>Without a <see cref="Velocity"/>, a new position holds the terminal still.</summary>
    public (Angle Latitude, Angle Longitude)? Position { get; init; }

    public double? AltitudeKm { get; init; }

    public Velocity? Velocity { get; init; }

    public double? DemandMbps { get; init; }

    public int? Priority { get; init; }

    public double? GainDbi { get; init; }

    public double? BandwidthMhz { get; init; }

    public Angle? Mask { get; init; }

    public HorizonProfile? Horizon { get; init; }

    public Angle? MinGeoArcAngle { get; init; }

    public Weather? Weather { get; init; }

    public static TerminalChange At(string id, GeodeticPoint place) =>
        new(id) { Position = (place.Latitude, place.Longitude), AltitudeKm = place.AltitudeKm };
}
