namespace Handover.Formats.Tables.Meaning;

/// <summary>Chooses the columns of altitude, demand and the other values, and finds their units.</summary>
internal static class ValueColumns
{
    public static void Choose(Layout layout)
    {
        var fields = Field.Numbers.Where(field => !field.IsCoordinate).Append(Field.Horizon).Except(layout.Kind.Unused);
        foreach (var field in fields)
        {
            var rivals = layout.Candidates(field);
            if (rivals is not [var best, ..])
            {
                continue;
            }

            layout.RefuseTie(best, rivals);
            Take(layout, best);
            foreach (var other in rivals.Skip(1))
            {
                var isExpected = IsBarometric(other) || !layout.Grid.Values(other.Index).Any();
                layout.Leave(other.Index, $"{best.Quoted} gives {field.Name}", warns: !isExpected);
            }
        }
    }

    private static void Take(Layout layout, Column column)
    {
        var field = column.Field;
        if (UnitColumn(layout, column) is { } index)
        {
            layout.Take(column with { UnitIndex = index }, $"in the unit that {layout.Quoted(index)} gives");
            layout.Take(index, field.Name, "its unit");
        }
        else if (column.Unit.Length > 0 || !field.UnitIsDoubtful)
        {
            layout.Take(column, column.Factor == 1 ? "" : $"converted from {column.Unit}");
        }
        else if (field == Field.Altitude && KnownExports.AltitudeUnit(layout, column) is var (unit, source))
        {
            layout.Take(column with { Factor = field.Units[unit], Unit = unit }, $"in {unit}, as {source} writes it");
        }
        else if (layout.Grid.Values(column.Index).All(text => char.IsLetter(text[^1])))
        {
            layout.Take(column, "in the unit that each cell gives");
        }
        else
        {
            layout.Take(column, "its unit is assumed");
            layout.Warnings.Add($"the column {column.Quoted} names no unit, so it was read as {field.Name}");
        }

        if (IsBarometric(column))
        {
            layout.Warnings.Add(
                $"the column {column.Quoted} was read as the height, though a barometric altitude can be far from it");
        }
    }

    // "altitude_unit" anywhere, or "unit" straight after the column.
    private static int? UnitColumn(Layout layout, Column column) => layout.Undecided.Cast<int?>().FirstOrDefault(index =>
    {
        var name = layout.Names[index!.Value];
        var ending = Array.Find(["units", "unit", "uom"], word => name.EndsWith(word, StringComparison.Ordinal));
        var owner = ending is null ? null : name[..^ending.Length];
        return owner is "" && column.Unit.Length == 0
            ? layout.Grid.Values(index.Value).FirstOrDefault() is { } unit
                && column.Field.Units.ContainsKey(Headers.Plain(unit))
            : owner is not null && column.Field.Stems.Contains(owner)
                && owner.StartsWith(column.Stem[..2], StringComparison.Ordinal);
    });

    private static bool IsBarometric(Column column) =>
        column.Stem.Contains("baro", StringComparison.Ordinal) || column.Stem == "pressurealtitude";
}
