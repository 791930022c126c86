using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Handover.Formats;
using Handover.Server.Requests;

namespace Handover.Server.Gateway;

/// <summary>
/// Reads a message's protobuf JSON, for the gateway and for scenario files. Protobuf's parser names neither line nor field, and lets
/// a field that stands twice pass, so this walks the text beside it. Comments and trailing commas are allowed.
/// </summary>
public sealed class MessageJson(ReadOnlyMemory<byte> text, MessageDescriptor type)
{
    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private readonly ReadOnlyMemory<byte> utf8 = text.Span.StartsWith(Encoding.UTF8.Preamble) ? text[Encoding.UTF8.Preamble.Length..] : text;

    /// <summary>How every message is written: with the protos' own field names, and with its zeros.</summary>
    public static JsonFormatter Formatter { get; } = new(JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true).WithFormatDefaultValues(true));

    /// <exception cref="UnreadableInputException">Its message names the line and the field.</exception>
    public IMessage Parse() => Reading(() =>
    {
        using var document = Utf8.IsValid(utf8.Span) ? JsonDocument.Parse(utf8, Lenient) : throw new UnreadableInputException("the JSON is not in UTF-8");

        // The walk checks the names and the shape. Values cost a parse each, so they are checked only if one is known to be bad.
        var values = Walk(document.RootElement, type, "");
        var respelt = Respelling.Apply(utf8.Span, values.Select(value => (value.Field, value.Json)));
        if (respelt is not null)
        {
            return new MessageJson(respelt, type).Parse();
        }

        return TryParse(type, JsonSerializer.Serialize(document.RootElement)) ?? throw FindBadValue(values);
    });

    /// <summary>The line of a field such as <c>terminals[3].id</c>, or of the nearest message around it.</summary>
    public int? FindLine(string path)
    {
        using var document = JsonDocument.Parse(utf8, Lenient);
        return Walk(document.RootElement, type, "")
            .Where(value => $"{path}.".StartsWith($"{value.Path}.", StringComparison.Ordinal))
            .Select(value => (int?)LineOf(value.Json))
            .LastOrDefault();
    }

    /// <returns>How many entries it has.</returns>
    internal long LimitEntries(Limits limits) => Reading(() => EntryCount.CheckJson(
        utf8.Span, new() { AllowTrailingCommas = Lenient.AllowTrailingCommas, CommentHandling = Lenient.CommentHandling }, limits));

    private static T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw new UnreadableInputException($"line {(e as JsonException)?.LineNumber + 1 ?? 1}: this is not valid JSON: {e.Message.Split(" LineNumber:")[0]}", e);
        }
    }

    private static IMessage? TryParse(MessageDescriptor type, string json)
    {
        try
        {
            return JsonParser.Default.Parse(json, type);
        }
        catch (Exception e) when (e is InvalidProtocolBufferException or InvalidJsonException or FormatException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Every value in a message, each before its own parts. A list's items are values, and the list is none.</summary>
    private IEnumerable<Value> Walk(JsonElement message, MessageDescriptor shape, string path)
    {
        if (message.ValueKind != JsonValueKind.Object)
        {
            throw Error(message, $"{(path == "" ? $"a {shape.Name}" : path[..^1])} must be an object in braces");
        }

        var seen = new HashSet<object>();
        foreach (var property in message.EnumerateObject())
        {
            var (name, json) = (property.Name, property.Value);
            var field = shape.FindFieldByName(name) ?? shape.Fields.InDeclarationOrder().FirstOrDefault(field => field.JsonName == name)
                ?? throw Error(json, $"{path}{Refusal.Quote(name)[1..^1]} is not a field of {shape.Name}; {JsonHints.ForUnknownField(name, shape)}");
            if (json.ValueKind == JsonValueKind.Null)
            {
                continue;
            }

            if (!seen.Add((object?)field.RealContainingOneof ?? field))
            {
                var rivals = field.RealContainingOneof?.Fields.Select(rival => rival.Name) ?? [field.Name];
                throw Error(json, $"{path}{string.Join(" or ", rivals)} is given twice; keep one");
            }

            if (field.IsRepeated && json.ValueKind != JsonValueKind.Array)
            {
                throw Error(json, $"{path}{field.Name} must be a list in square brackets");
            }

            var values = field.IsRepeated
                ? json.EnumerateArray().Select((item, index) => new Value(field, $"{path}{field.Name}[{index}]", item))
                : [new(field, path + field.Name, json)];
            foreach (var value in values.SelectMany(value => value.IsLeaf ? [value] : Walk(value.Json, field.MessageType, $"{value.Path}.").Prepend(value)))
            {
                yield return value;
            }
        }
    }

    private UnreadableInputException FindBadValue(IEnumerable<Value> values)
    {
        foreach (var (field, path, json) in values.Where(value => value.IsLeaf))
        {
            var raw = JsonSerializer.Serialize(json);
            if (TryParse(field.ContainingType, $"{{\"{field.Name}\":{(field.IsRepeated ? $"[{raw}]" : raw)}}}") is null)
            {
                var shown = json.ValueKind == JsonValueKind.String ? Refusal.Quote(json.GetString()!) : raw.Length > 60 ? raw[..57] + "..." : raw;
                return Error(json, $"{path} is {shown}; it must be {JsonHints.ForBadValue(field, json.ToString())}");
            }
        }

        return new($"this is not the JSON of a {type.Name}");
    }

    private UnreadableInputException Error(JsonElement json, string message) => new($"line {LineOf(json)}: {message}");

    private int LineOf(JsonElement json)
    {
        utf8.Span.Overlaps(JsonMarshal.GetRawUtf8Value(json), out var offset);
        return utf8.Span[..offset].Count((byte)'\n') + 1;
    }

    private readonly record struct Value(FieldDescriptor Field, string Path, JsonElement Json)
    {
        public bool IsLeaf => Field.FieldType != FieldType.Message || Field.MessageType == Timestamp.Descriptor;
    }
}
