using Handover.Formats.Tables.Meaning;

namespace Handover.Formats.Tables;

/// <summary>What a table is for.</summary>
/// <param name="Needs">The table has one field of each of these sets.</param>
/// <param name="Unused">Fields that mean nothing in it.</param>
internal sealed record TableKind(Field[][] Needs, Field[] Unused)
{
    private static readonly Field[][] Position = [[Field.Latitude, Field.Position], [Field.Longitude, Field.Position]];

    private static readonly Field[] OfPlace =
        [Field.Id, Field.Position, Field.Latitude, Field.Longitude, Field.Altitude, Field.Of(Quantity.MinElevationDeg)];

    private static readonly Field[] OfGateway = [Field.Gateway, Field.Of(Quantity.AntennaCount), Field.Of(Quantity.InService)];
    private static readonly Field[] OfModcod = [Field.Of(Quantity.Esn0Db), Field.Of(Quantity.EfficiencyBitPerSymbol)];
    private static readonly Field[] OfNoTerminal = [.. OfGateway, .. OfModcod];

    public static TableKind Terminals { get; } = new(Position, [Field.Time, Field.Date, Field.Elapsed, .. OfNoTerminal]);

    public static TableKind Tracks { get; } =
        new([[Field.Time], .. Position], [Field.Elapsed, .. Field.Velocity, .. OfNoTerminal]);

    public static TableKind Changes { get; } = new([[Field.Time, Field.Elapsed], [Field.Id]], OfNoTerminal);

    public static TableKind Schedule { get; } = new(
        [[Field.Time, Field.Elapsed], [Field.Id], [Field.Satellite]],
        [Field.Position, Field.Horizon, .. Field.Numbers.Except([Field.Elapsed])]);

    public static TableKind Gateways { get; } =
        new(Position, [.. Field.All.Except([.. OfPlace, .. OfGateway])]) { Subject = "gateway" };

    public static TableKind Modcods { get; } =
        new([[OfModcod[0]], [OfModcod[1]]], [.. Field.All.Except(OfModcod)]) { Subject = "MODCOD" };

    /// <summary>What a row is about.</summary>
    public string Subject { get; private init; } = "terminal";

    public bool NeedsPosition => Needs.Contains(Position[0]);

    public bool HasTimes => Uses(Field.Time);

    public bool Uses(Field field) => !Unused.Contains(field);

    public Field[][] MissingAmong(IEnumerable<Field> fields)
    {
        var present = fields.ToHashSet();
        return Array.FindAll(Needs, need => !need.Any(present.Contains));
    }

    /// <summary>The error for a header that lacks some needed columns.</summary>
    public static UnreadableInputException Lacking(Record header, Field[][] missing)
    {
        var doubt = header.Cells.Select(cell => Headers.Doubt(cell, missing.SelectMany(need => need))).OfType<string>()
            .FirstOrDefault();
        return header.Error($"found no column for {Names(missing)} in {Record.Quote(string.Join(", ", header.Cells))}; "
            + (doubt ?? "the table needs a header row with those names"));
    }

    public static string Names(Field[][] needs) => string.Join(" and ", needs.Select(need => need[0].Name));
}
