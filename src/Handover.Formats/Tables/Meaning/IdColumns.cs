namespace Handover.Formats.Tables.Meaning;

/// <summary>Chooses the column that tells one terminal from another.</summary>
internal static class IdColumns
{
    // Numbers that a vehicle keeps, best first. Its name or call sign may be blank, change under way, or be another's too.
    private static readonly string[] Registered =
    [
        "mmsi", "mmsinumber", "mmsino", "ssvid", "icao24", "icao", "icaoaddress", "icaohex", "hex", "hexident", "imo",
        "imonumber", "imei",
        "deviceid", "vehicleid", "vesselid", "shipid", "aircraftid", "unitid", "assetid", "trackerid",
    ];

    private static readonly int NameStem = Array.IndexOf(Field.Id.Stems, "name");
    private static readonly int LastPlainStem = Array.IndexOf(Field.Id.Stems, "city");

    public static void Choose(Layout layout)
    {
        var isTracks = layout.Kind == TableKind.Tracks;
        var rivals = layout.Candidates(Field.Id).Select(column => Ranked(column, layout.Kind))
            .Concat(GatewayIds(layout))
            .OrderBy(column => column.Rank)
            .ToList();

        // A word such as "vehicle" may head a kind and not an id, so it counts only if its cells can be ids.
        rivals.RemoveAll(column =>
            Array.IndexOf(Field.Id.Stems, column.Stem) > LastPlainStem && Flaw(layout, column) is not null);
        if (rivals is not [var preferred, ..])
        {
            PointOutOtherIds(layout);
            return;
        }

        var best = rivals.Count == 1 ? preferred : rivals.Find(column => Flaw(layout, column) is null) ?? preferred;
        layout.RefuseTie(best, rivals);
        layout.Take(isTracks ? WithSoleId(layout, best) : best);
        foreach (var other in rivals.Where(other => other != best))
        {
            var flaw = other.Rank < best.Rank ? $"{Flaw(layout, other)}, so " : "";
            layout.Leave(other.Index, $"{flaw}{best.Quoted} gives the id", warns: other == preferred);
        }
    }

    private static IEnumerable<Column> GatewayIds(Layout layout) => layout.Kind == TableKind.Gateways
        ? layout.Candidates(Field.Gateway).Select(column => column with { Field = Field.Id, Rank = column.Rank + 1 })
        : [];

    // In a schedule, a bare "id" beside "terminal" numbers the rows.
    private static Column Ranked(Column column, TableKind kind) =>
        kind == TableKind.Tracks ? RankedForTracks(column)
        : kind == TableKind.Schedule && column.Stem == "id" ? column with { Rank = 3 * NameStem }
        : column;

    private static Column RankedForTracks(Column column) =>
        Array.IndexOf(Field.Id.Stems, column.Stem) < NameStem ? column
        : Array.IndexOf(Registered, column.Stem) is >= 0 and var place ? column with { Rank = 100 + place }
        : column with { Rank = 200 + column.Rank };

    // A flight's call sign is blank until it has been heard.
    private static Column WithSoleId(Layout layout, Column column)
    {
        var ids = layout.Grid.Records.Select(record => record[column.Index]).Distinct().Take(3).ToList();
        if (column.Stem is "callsign" or "flight" or "name" && ids.Remove("") && ids is [var sole])
        {
            layout.Warnings.Add($"the column {column.Quoted} is empty in some rows, which were taken as "
                + $"{Record.Quote(sole)}, its only value");
            return column with { SoleId = sole };
        }

        return column;
    }

    // Why the cells cannot be ids, if they cannot.
    private static string? Flaw(Layout layout, Column column)
    {
        var records = layout.Grid.Records;
        if (records.Exists(record => record[column.Index].Length == 0))
        {
            return "some of its cells are empty";
        }

        var seen = new HashSet<string>();
        var repeats = records.Exists(record => !seen.Add(record[column.Index]));
        if (!layout.Kind.HasTimes)
        {
            return repeats ? "it names two rows alike" : null;
        }

        return layout.Kind == TableKind.Tracks && !repeats && NumbersRows(layout, column) ? "it differs in every row" : null;
    }

    // A snapshot of a fleet has one fix of each vehicle, whereas a column named id may only number the rows of a log.
    private static bool NumbersRows(Layout layout, Column column) =>
        !Registered.Contains(column.Stem)
        && layout.Grid.Values(column.Index).All(text => text.All(char.IsAsciiDigit))
        && layout.Times is { } times && layout.Grid.Records.DistinctBy(times.TextOf).Skip(1).Any();

    private static void PointOutOtherIds(Layout layout)
    {
        foreach (var index in layout.Kind == TableKind.Tracks ? layout.Undecided : [])
        {
            if (Headers.Words(layout.Grid.Header[index]) is [.., "id" or "name" or "identifier" or "serial"]
                && layout.Grid.Values(index).Distinct().Count() is > 1 and var count && count < layout.Grid.Records.Count)
            {
                layout.Leave(index,
                    "its name is not that of an id, so all rows are one terminal; if it is the id, name it id", warns: true);
            }
        }
    }
}
