using System.Runtime.InteropServices;
using System.Text.Json;

namespace Handover.Formats.Tables.Containers;

/// <summary>The lines and the values of a JSON document, as a grid wants them.</summary>
internal sealed class JsonText(byte[] utf8)
{
    private int countedOffset;
    private int countedLine = 1;

    public static JsonElement Member(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var member) ? member : default;

    public static IEnumerable<JsonElement> Items(JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    public static IEnumerable<JsonProperty> Members(JsonElement element) =>
        element.ValueKind == JsonValueKind.Object ? element.EnumerateObject() : [];

    public static string Of(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Undefined or JsonValueKind.Null => "",
        JsonValueKind.String => element.GetString()!,
        _ => element.GetRawText(),
    };

    /// <summary>Quick for elements that come in the order of the file, as the count goes on from the last one.</summary>
    public int LineOf(JsonElement element)
    {
        utf8.AsSpan().Overlaps(JsonMarshal.GetRawUtf8Value(element), out var offset);
        var between = utf8.AsSpan(Math.Min(countedOffset, offset)..Math.Max(countedOffset, offset)).Count((byte)'\n');
        countedLine += offset < countedOffset ? -between : between;
        countedOffset = offset;
        return countedLine;
    }
}
