using System.Text.Json;
using Handover.Formats.Tables.Meaning;
using static Handover.Formats.Tables.Containers.JsonText;

namespace Handover.Formats.Tables.Containers;

/// <summary>Finds the one list of a JSON document whose objects are rows, and reads every object of it.</summary>
internal sealed class JsonRecords(JsonText json, GridBuilder grid, TableKind kind)
{
    private const int MaxPathLength = 300;

    // What such an object holds is its owner's: "location": {"lat": …} gives the column lat.
    private static readonly string[] Wrappers =
    [
        "location", "position", "pos", "coordinates", "coords", "geo", "gps", "geolocation", "properties", "attributes",
        "geometry",
        "terminal", "weather", "velocity", "metadata",
    ];

    private readonly Dictionary<string, Field[]> fieldsByName = [];
    private readonly List<string> lists = [];

    public void Read(JsonElement root)
    {
        Visit(root, "", [], (path, _, cells, _) =>
        {
            if (lists.Count < 10 && !lists.Contains(path) && IsRow(cells))
            {
                lists.Add(path);
            }
        });

        // Fixes lie within their vehicle, whereas what lies within a site is its equipment. The root is a row
        // only if nothing else is.
        var outermost = lists.FindAll(path => path.Length > 0 || lists.Count == 1);
        var chosen = outermost.FindAll(path => !outermost.Exists(other => other != path
            && (kind.HasTimes
                ? other.StartsWith(path, StringComparison.Ordinal)
                : path.StartsWith(other, StringComparison.Ordinal))));
        if (chosen is [var one, var other, ..])
        {
            throw new UnreadableInputException(
                $"the file has two lists that could be the table, {Name(one)} and {Name(other)}; keep one");
        }

        var wanted = chosen.FirstOrDefault() ?? (root.ValueKind == JsonValueKind.Array ? "/" : FirstList(root));
        Visit(root, "", [], (path, element, cells, inherited) =>
        {
            if (path == wanted)
            {
                var own = cells.SelectMany(cell => FieldsOf(cell.Name)).ToHashSet();
                grid.Add(json.LineOf(element),
                    [.. inherited.Where(cell => !FieldsOf(cell.Name).Any(own.Contains)), .. cells]);
            }
        });
    }

    private static string Name(string path) => Record.Quote(path.Trim('/', '.').Replace("/", ""));

    private static string FirstList(JsonElement root) =>
        Members(root).Where(member => Items(member.Value).Any()).Select(member => $".{member.Name}/").FirstOrDefault("");

    // A path has ".name" for a member and "/" for an item of a list, or for an entry of an object that serves as one.
    private void Visit(JsonElement element, string path, List<(string Name, string Text)> inherited, Visitor visit)
    {
        foreach (var item in Items(element))
        {
            Visit(item, $"{path}/", inherited, visit);
        }

        if (element.ValueKind != JsonValueKind.Object || path.Length > MaxPathLength)
        {
            return;
        }

        if (IsKeyedList(element))
        {
            foreach (var entry in Members(element))
            {
                var entryPath = entry.Value.ValueKind == JsonValueKind.Array ? $"{path}.*" : $"{path}/";
                Visit(entry.Value, entryPath, [.. inherited, ("id", entry.Name)], visit);
            }

            return;
        }

        List<(string Name, string Text)> cells = [];
        Flatten(element, "", cells);
        if (path.Length == 0 || path[^1] == '/')
        {
            visit(path, element, cells, inherited);
        }

        var handedDown = cells.Where(cell =>
            kind.HasTimes && FieldsOf(cell.Name) is [_, ..] fields && (path.Length > 0 || fields.Contains(Field.Id)));
        List<(string Name, string Text)>? within = null;
        foreach (var member in Members(element)
            .Where(member => member.Value.ValueKind is JsonValueKind.Array or JsonValueKind.Object))
        {
            within ??= [.. inherited.TakeLast(30), .. handedDown.Take(30)];
            Visit(member.Value, $"{path}.{member.Name[..Math.Min(member.Name.Length, MaxPathLength)]}", within, visit);
        }
    }

    // {"oslo": {"lat": …}, "rome": {"lat": …}}, or a list of fixes under each vehicle's id.
    private bool IsKeyedList(JsonElement element)
    {
        var entries = Members(element);
        return entries.Skip(1).Any() && entries.All(entry => !Wrappers.Contains(entry.Name))
            && (entries.All(entry => entry.Value.ValueKind == JsonValueKind.Object)
                ? entries.Take(2).All(entry => HasRow(entry.Value))
                : kind.HasTimes && entries.All(entry => Items(entry.Value).Take(1).Any(HasRow)));

        bool HasRow(JsonElement value)
        {
            List<(string Name, string Text)> cells = [];
            Flatten(value, "", cells);
            return IsRow(cells);
        }
    }

    private static void Flatten(JsonElement element, string prefix, List<(string Name, string Text)> cells)
    {
        foreach (var member in Members(element))
        {
            var value = member.Value;
            var name = prefix.Length == 0 ? member.Name : $"{prefix}{member.Name}";
            if (Member(value, "type").ValueKind == JsonValueKind.String && Member(value, "type").ValueEquals("Point"))
            {
                cells.AddRange(((string[])["longitude_deg", "latitude_deg", "altitude_m"])
                    .Zip(Items(Member(value, "coordinates")).Select(Of)));
            }
            else if (value.ValueKind == JsonValueKind.Object)
            {
                var isWrapper = Wrappers.Contains(member.Name.ToLowerInvariant());
                if (name.Length < MaxPathLength && (isWrapper || value.GetPropertyCount() <= 30))
                {
                    // The owner's own cells come last, and so they win.
                    List<(string Name, string Text)> inner = [];
                    Flatten(value, isWrapper ? prefix : $"{name}.", inner);
                    cells.InsertRange(isWrapper ? 0 : cells.Count, inner);
                }
            }
            else
            {
                var isLong = value.ValueKind == JsonValueKind.Array
                    && Items(value).Any(item => item.ValueKind is JsonValueKind.Object or JsonValueKind.Array);
                cells.Add((name, isLong ? "[…]" : Of(value)));
            }
        }
    }

    private bool IsRow(List<(string Name, string Text)> cells) =>
        cells.Exists(cell => FieldsOf(cell.Name).Any(field => kind.NeedsPosition
        ? field.IsCoordinate || (field == Field.Position && Coordinates.Split(cell.Text) is not [])
        : field == Field.Id));

    private Field[] FieldsOf(string name)
    {
        if (!fieldsByName.TryGetValue(name, out var fields))
        {
            fields = fieldsByName.Count < 10 * GridBuilder.MaxColumns
                ? [.. Headers.FieldsOf([name])]
                : throw GridBuilder.TooLarge();
            fieldsByName[name] = fields;
        }

        return fields;
    }

    private delegate void Visitor(
        string path, JsonElement element, List<(string Name, string Text)> cells, List<(string Name, string Text)> inherited);
}
