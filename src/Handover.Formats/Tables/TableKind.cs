using Handover.Formats.Tables.Meaning;

namespace Handover.Formats.Tables;

/// <summary>What a table is for.</summary>
/// <param name="Needs">The table has one field of each of these sets.</param>
/// <param name="Unused">Fields that mean nothing in it.</param>
internal sealed record TableKind(Field[][] Needs, Field[] Unused)
{
    private static readonly Field[][] Position = [[Field.Latitude, Field.Position], [Field.Longitude, Field.Position]];

    public static TableKind Terminals { get; } = new(Position, [Field.Time, Field.Date, Field.Elapsed]);

    public static TableKind Tracks { get; } = new([[Field.Time], .. Position], [Field.Elapsed, .. Field.Velocity]);

    public static TableKind Changes { get; } = new([[Field.Time, Field.Elapsed], [Field.Id]], []);

    public static TableKind Schedule { get; } = new(
        [[Field.Time, Field.Elapsed], [Field.Id], [Field.Satellite]],
        [Field.Position, Field.Horizon, .. Field.Numbers.Except([Field.Elapsed])]);

    public bool NeedsPosition => Needs.Contains(Position[0]);

    public bool HasTimes => this != Terminals;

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
