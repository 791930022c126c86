namespace Handover.Formats.Tables;

/// <summary>The numbers that a row can hold. Each is the column of the same name, in snake case.</summary>
public enum Quantity
{
    LatitudeDeg,
    LongitudeDeg,
    AltitudeM,
    DemandMbps,
    ElapsedS,
    Priority,
    GainDbi,
    BandwidthMhz,
    MinElevationDeg,
    MinGeoArcAngleDeg,
    VelocityEastMPerS,
    VelocityNorthMPerS,
    VelocityUpMPerS,
    RainRateMmPerH,
    RainHeightKm,
    RainExceedancePercent,
    PolarizationTiltDeg,
    CloudLiquidKgPerM2,
    ExtraLossDb,
    AntennaCount,
    InService,
    Esn0Db,
    EfficiencyBitPerSymbol,
}

public readonly record struct HorizonCorner(double AzimuthDeg, double ElevationDeg);

/// <summary>What one row says about one terminal. Every value is within its range.</summary>
public sealed class TerminalRow
{
    // Indexed by Quantity, and no longer than the table needs. NaN is an empty cell.
    private readonly double[] values;

    internal TerminalRow(int line, string id, DateTime? time, double[] values, IReadOnlyList<HorizonCorner>? horizon) =>
        (Line, Id, Time, this.values, Horizon) = (line, id, time, values, horizon);

    /// <summary>Where the row begins in its file, from 1.</summary>
    public int Line { get; }

    public string Id { get; }

    /// <summary>In UTC. Every fix has one, and so has every change that has no <see cref="Quantity.ElapsedS"/>.</summary>
    public DateTime? Time { get; }

    public IReadOnlyList<HorizonCorner>? Horizon { get; }

    /// <summary>In a schedule: as the cell has it, and empty for none.</summary>
    internal string Satellite { get; init; } = "";

    /// <summary>Null where the cell is empty or the table has no such column.</summary>
    public double? this[Quantity quantity] =>
        (int)quantity < values.Length && !double.IsNaN(values[(int)quantity]) ? values[(int)quantity] : null;

    /// <summary>Whether both rows state some value, and state it differently.</summary>
    internal bool Contradicts(TerminalRow other) =>
        values.Zip(other.values).Any(pair => Math.Abs(pair.First - pair.Second) > 0)
        || Satellite != other.Satellite
        || (Horizon is not null && other.Horizon is not null && !Horizon.SequenceEqual(other.Horizon));

    /// <summary>This row, with its empty cells filled from an earlier one.</summary>
    internal TerminalRow Over(TerminalRow earlier)
    {
        double[] merged = [.. values.Zip(earlier.values, (own, old) => double.IsNaN(own) ? old : own)];
        return new(Line, Id, Time, merged, Horizon ?? earlier.Horizon) { Satellite = Satellite };
    }
}
