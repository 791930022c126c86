using System.Text.Json;
using static Handover.Formats.Tables.Containers.JsonText;

namespace Handover.Formats.Tables.Containers;

/// <summary>
/// Reads GeoJSON: a row for each point, or for each vertex of a line that has times, and a column for each property.
/// </summary>
internal static class GeoJson
{
    private static readonly string[] Axes = ["longitude_deg", "latitude_deg", "altitude_m"];
    private static readonly string[] TimeLists = ["coordTimes", "times", "timestamps", "time"];

    public static bool Recognises(JsonElement root) =>
        Member(root, "features").ValueKind == JsonValueKind.Array || IsFeature(root) || Items(root).Take(1).Any(IsFeature);

    public static void Read(JsonElement root, JsonText json, GridBuilder grid)
    {
        if (Member(root, "crs") is { ValueKind: JsonValueKind.Object } crs
            && !((string[])["CRS84", "4326", "4979"]).Any(name => crs.GetRawText().Contains(name, StringComparison.Ordinal)))
        {
            throw new Record(json.LineOf(crs), []).Error("the coordinates are not in WGS 84; export the layer as EPSG:4326");
        }

        var list = root.ValueKind == JsonValueKind.Array ? root : Member(root, "features");
        grid.IndexOf(Axes[0]);
        grid.IndexOf(Axes[1]);
        foreach (var feature in list.ValueKind == JsonValueKind.Array ? Items(list) : [root])
        {
            ReadFeature(feature, json.LineOf(feature), grid);
        }
    }

    private static bool IsFeature(JsonElement element) =>
        Member(Member(element, "geometry"), "coordinates").ValueKind == JsonValueKind.Array
        || (Member(element, "type") is { ValueKind: JsonValueKind.String } type && (type.ValueEquals("Feature")
            || (Of(type).Equals("Point", StringComparison.OrdinalIgnoreCase)
                && Member(element, "coordinates").ValueKind == JsonValueKind.Array)));

    private static void ReadFeature(JsonElement feature, int line, GridBuilder grid)
    {
        var geometry = Member(feature, "geometry") is { ValueKind: JsonValueKind.Object } own ? own : feature;
        var coordinates = Member(geometry, "coordinates");
        var type = Of(Member(geometry, "type"));
        var properties = Member(feature, "properties");
        List<(string Name, string Text)> cells = Of(Member(feature, "id")) is [_, ..] id ? [("id", id)] : [];
        var stated = Members(properties).Where(property => property.Value.ValueKind != JsonValueKind.Null);
        if (type.Equals("Point", StringComparison.OrdinalIgnoreCase) && coordinates.ValueKind == JsonValueKind.Array)
        {
            grid.Add(line, [.. cells, .. stated.Select(property => (property.Name, Of(property.Value))),
                .. Position(coordinates)]);
            return;
        }

        var times = TimeLists.Select(name => Member(properties, name))
            .Append(Member(Member(properties, "coordinateProperties"), "times"))
            .FirstOrDefault(list => list.ValueKind == JsonValueKind.Array);
        var isMulti = type == "MultiLineString";
        var vertices = (isMulti ? Items(coordinates).SelectMany(Items) : Items(coordinates)).ToList();
        var instants = (isMulti ? Items(times).SelectMany(Items) : Items(times)).ToList();
        if (type is not ("LineString" or "MultiLineString" or "MultiPoint") || vertices.Count == 0
            || vertices.Count != instants.Count)
        {
            throw new Record(line, [])
                .Error("expected a GeoJSON feature whose geometry is a Point with coordinates, or a line with "
                + $"a time for each vertex{(type is "" or "Feature" or "Point" ? "" : $", not this {Record.Quote(type)}")}");
        }

        var scalars = stated.Where(property => property.Value.ValueKind is not (JsonValueKind.Array or JsonValueKind.Object));
        cells.AddRange(scalars.Select(property => (property.Name, Of(property.Value))));
        if (!Meaning.Headers.FieldsOf([.. cells.Select(cell => cell.Name)]).Contains(Field.Id))
        {
            cells.Add(("name", grid.Count == 0 ? "track" : $"track from row {grid.Count + 1}"));
        }

        foreach (var (vertex, time) in vertices.Zip(instants))
        {
            grid.Add(line, [.. cells, ("time", Of(time)), .. Position(vertex)]);
        }
    }

    private static IEnumerable<(string Name, string Text)> Position(JsonElement coordinates) =>
        Axes.Zip(Items(coordinates).Select(Of));
}
