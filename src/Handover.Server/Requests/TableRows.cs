using Google.Protobuf.WellKnownTypes;
using Handover.Formats.Tables;
using Handover.V1;

namespace Handover.Server.Requests;

/// <summary>A table's rows as the messages that a request could have listed.</summary>
internal static class TableRows
{
    private static readonly (Quantity Quantity, Action<Terminal, double> Set)[] Setters =
    [
        (Quantity.LatitudeDeg, (terminal, value) => terminal.LatitudeDeg = value),
        (Quantity.LongitudeDeg, (terminal, value) => terminal.LongitudeDeg = value),
        (Quantity.AltitudeM, (terminal, value) => terminal.AltitudeM = value),
        (Quantity.DemandMbps, (terminal, value) => terminal.DemandMbps = value),
        (Quantity.Priority, (terminal, value) => terminal.Priority = (int)value),
        (Quantity.GainDbi, (terminal, value) => terminal.GainDbi = value),
        (Quantity.BandwidthMhz, (terminal, value) => terminal.BandwidthMhz = value),
        (Quantity.MinElevationDeg, (terminal, value) => terminal.MinElevationDeg = value),
        (Quantity.MinGeoArcAngleDeg, (terminal, value) => terminal.MinGeoArcAngleDeg = value),
        (Quantity.VelocityEastMPerS, (terminal, value) => (terminal.Velocity ??= new()).EastMPerS = value),
        (Quantity.VelocityNorthMPerS, (terminal, value) => (terminal.Velocity ??= new()).NorthMPerS = value),
        (Quantity.VelocityUpMPerS, (terminal, value) => (terminal.Velocity ??= new()).UpMPerS = value),
        (Quantity.RainRateMmPerH, (terminal, value) => (terminal.Weather ??= new()).RainRateMmPerH = value),
        (Quantity.RainHeightKm, (terminal, value) => (terminal.Weather ??= new()).RainHeightKm = value),
        (Quantity.RainExceedancePercent, (terminal, value) => (terminal.Weather ??= new()).RainExceedancePercent = value),
        (Quantity.PolarizationTiltDeg, (terminal, value) => (terminal.Weather ??= new()).PolarizationTiltDeg = value),
        (Quantity.CloudLiquidKgPerM2, (terminal, value) => (terminal.Weather ??= new()).CloudLiquidKgPerM2 = value),
        (Quantity.ExtraLossDb, (terminal, value) => (terminal.Weather ??= new()).ExtraLossDb = value),
    ];

    public static Fix ToFix(TerminalRow row) => new() { Time = row.Time?.ToTimestamp(), Terminal = ToTerminal(row) };

    /// <param name="rows">Those of one instant.</param>
    public static ScheduledChange ToChange(IReadOnlyList<TerminalRow> rows)
    {
        var change = rows[0][Quantity.ElapsedS] is { } elapsedS
            ? new ScheduledChange { ElapsedS = elapsedS }
            : new ScheduledChange { Time = rows[0].Time?.ToTimestamp() };
        change.Terminals.AddRange(rows.Select(ToTerminal));
        return change;
    }

    public static V1.Gateway ToGateway(TerminalRow row)
    {
        var gateway = new V1.Gateway
        {
            Id = row.Id,
            LatitudeDeg = row[Quantity.LatitudeDeg]!.Value,
            LongitudeDeg = row[Quantity.LongitudeDeg]!.Value,
            AltitudeM = row[Quantity.AltitudeM] ?? 0,
            InService = row[Quantity.InService] != 0,
        };
        if (row[Quantity.MinElevationDeg] is { } maskDeg)
        {
            gateway.MinElevationDeg = maskDeg;
        }

        if (row[Quantity.AntennaCount] is { } count)
        {
            gateway.AntennaCount = (int)count;
        }

        return gateway;
    }

    public static Terminal ToTerminal(TerminalRow row)
    {
        var terminal = new Terminal { Id = row.Id };
        foreach (var (quantity, set) in Setters)
        {
            if (row[quantity] is { } value)
            {
                set(terminal, value);
            }
        }

        if (row.Horizon is { } corners)
        {
            var points = corners.Select(corner => new HorizonPoint { AzimuthDeg = corner.AzimuthDeg, ElevationDeg = corner.ElevationDeg });
            terminal.Horizon = new() { Points = { points } };
        }

        return terminal;
    }
}
