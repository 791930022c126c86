using Handover.Core.Geometry;

namespace Handover.Core.Orbits;

public enum WalkerPattern
{
    /// <summary>Ascending nodes spread over 180°.</summary>
    Star,

    /// <summary>Ascending nodes spread over 360°.</summary>
    Delta,
}

/// <summary>
/// The Walker constellation I:T/P/F at one altitude. <paramref name="PlaneCount"/> must divide
/// <paramref name="SatelliteCount"/>.
/// </summary>
public sealed record WalkerShell(
    WalkerPattern Pattern, Angle Inclination, int SatelliteCount, int PlaneCount, int Phasing, double AltitudeKm)
{
    /// <summary>The angle between neighbouring ascending nodes, where it is not the pattern's even spread.</summary>
    public Angle? PlaneSpacing { get; init; }

    /// <summary>How far each plane's slots lead those of the plane before, where that is not F·360°/T.</summary>
    public Angle? PhaseOffset { get; init; }

    public DateTime Epoch { get; init; } = Timeline.Origin;

    public int SlotsPerPlane => SatelliteCount / PlaneCount;

    public double PeriodS => CircularOrbit.PeriodSAt(AltitudeKm);

    /// <summary>The longitude under a plane's ascending node at the epoch.</summary>
    public Angle NodeOf(int plane) =>
        (PlaneSpacing ?? (Pattern == WalkerPattern.Star ? Angle.HalfTurn : Angle.Turn) / PlaneCount) * plane;

    /// <summary>A slot's argument of latitude at the epoch.</summary>
    public Angle PhaseOf(int plane, int slot) =>
        Angle.Turn * slot / SlotsPerPlane + (PhaseOffset ?? Angle.Turn * Phasing / SatelliteCount) * plane;

    public CircularOrbit OrbitOf(int plane, int slot) =>
        new(AltitudeKm, Inclination, NodeOf(plane), PhaseOf(plane, slot), Epoch);

    /// <summary>Plane by plane, with ids such as <c>p3s7</c> after the prefix.</summary>
    public IEnumerable<Satellite> Satellites(string idPrefix = "") =>
        from plane in Enumerable.Range(0, PlaneCount)
        from slot in Enumerable.Range(0, SlotsPerPlane)
        select new Satellite(FormattableString.Invariant($"{idPrefix}p{plane}s{slot}"), "", OrbitOf(plane, slot));
}
