using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using static Handover.Formats.Tables.Containers.JsonText;

namespace Handover.Formats.Tables.Containers;

/// <summary>Reads JSON: GeoJSON, a table by rows or by columns, or a list of objects wherever it is.</summary>
internal static partial class JsonTable
{
    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false };

    public static bool Recognises(string text) => Opening().IsMatch(text.AsSpan().TrimStart())
        || (text.AsSpan().TrimStart() is ['/', '/' or '*', ..] && text.Contains("\":", StringComparison.Ordinal));

    public static Grid Read(string text, TableKind kind)
    {
        // Python writes NaN for no value, though JSON has no such word.
        text = text.Contains("NaN", StringComparison.Ordinal)
            ? TextOrNaN().Replace(text, match => match.Value == "NaN" ? "\"NaN\"" : match.Value)
            : text;

        // An object to a line is a list that lacks its brackets and commas.
        var isLines = text.AsSpan().TrimStart().StartsWith('{') && BetweenLines().IsMatch(text);
        var utf8 = Encoding.UTF8.GetBytes(isLines ? $"[{BetweenLines().Replace(text, "},$1{")}]" : text);
        try
        {
            using var document = JsonDocument.Parse(utf8, Lenient);
            return Read(document.RootElement, new(utf8), new(utf8.Length), kind);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            var where = e is JsonException { LineNumber: { } line } ? $"line {line + 1}: " : "";
            throw new UnreadableInputException($"{where}this is not valid JSON: {e.Message.Split(" LineNumber:")[0]}", e);
        }
    }

    private static Grid Read(JsonElement root, JsonText json, GridBuilder grid, TableKind kind)
    {
        var names = Member(root, "columns");
        if (Items(names).Any() && Items(names).All(name => name.ValueKind == JsonValueKind.String)
            && Member(root, "data") is { ValueKind: JsonValueKind.Array } data)
        {
            return new(new(0, Cells(names)), [.. Items(data).Select((row, index) => new Record(index + 1, Cells(row)))],
                DecimalMark.Point)
            {
                IsFrame = true,
            };
        }

        if (Items(root).Any() && Items(root).All(row => row.ValueKind == JsonValueKind.Array))
        {
            return HeaderSearch.GridUnderFirst(
                [.. Items(root).Select(row => new Record(json.LineOf(row), Cells(row)))], DecimalMark.Point);
        }

        if (GeoJson.Recognises(root))
        {
            GeoJson.Read(root, json, grid);
        }
        else if (!TryReadColumns(root, grid, kind))
        {
            new JsonRecords(json, grid, kind).Read(root);
        }

        return grid.Build();
    }

    private static string[] Cells(JsonElement row) => [.. Items(row).Select(Of)];

    // {"lat": [1, 2], "lon": [3, 4]}, or with an object for each column, as pandas writes.
    private static bool TryReadColumns(JsonElement root, GridBuilder grid, TableKind kind)
    {
        var lists = Members(root).Where(member => member.Value.ValueKind is JsonValueKind.Array or JsonValueKind.Object)
            .ToList();
        var fields = Meaning.Headers.FieldsOf([.. lists.Take(GridBuilder.MaxColumns).Select(list => list.Name)]);
        if (kind.MissingAmong(fields.Where(field => field != Field.Position)) is not [])
        {
            return false;
        }

        var columns = lists.ConvertAll(list => (
            list.Name,
            Keys: Members(list.Value).Select(member => member.Name).ToList(),
            Cells: Items(list.Value).Concat(Members(list.Value).Select(member => member.Value)).ToList()));
        var first = columns[0];
        if (columns.Find(column =>
            column.Cells.Count != first.Cells.Count || !column.Keys.SequenceEqual(first.Keys)) is { Name: { } odd })
        {
            throw new UnreadableInputException(
                $"the file has columns {Record.Quote(first.Name)} and {Record.Quote(odd)} whose rows differ");
        }

        var shared = Members(root)
            .Where(member => kind.HasTimes && member.Name is "id" or "name" && member.Value.ValueKind is JsonValueKind.String)
            .Select(member => (member.Name, Of(member.Value))).ToList();
        columns.ForEach(column => grid.IndexOf(column.Name));
        for (var row = 0; row < first.Cells.Count; row++)
        {
            grid.Add(row + 1, [.. shared, .. columns.Select(column => (column.Name, Of(column.Cells[row])))]);
        }

        return true;
    }

    [GeneratedRegex(@"^(\{|\[\s*([\[{]|\]\s*$|/[/*]))")]
    private static partial Regex Opening();

    [GeneratedRegex("""(?>"(?>[^"\\]+|\\.)*"?)|NaN""")]
    private static partial Regex TextOrNaN();

    [GeneratedRegex(@"\}([ \t]*\n\s*)\{")]
    private static partial Regex BetweenLines();
}
