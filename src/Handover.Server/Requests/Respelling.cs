using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Handover.Formats.Tables;

namespace Handover.Server.Requests;

/// <summary>
/// Protobuf's JSON has one spelling of a time. This puts any other that has one reading into it, line for line.
/// </summary>
internal static partial class Respelling
{
    /// <summary>The text with its times respelt; null if none needs it.</summary>
    /// <param name="values">In the order of the text.</param>
    public static byte[]? Apply(ReadOnlySpan<byte> utf8, IEnumerable<(FieldDescriptor Field, JsonElement Json)> values)
    {
        var respelt = new MemoryStream();
        var copied = 0;
        foreach (var (field, json) in values)
        {
            if (field.FieldType == FieldType.Message && field.MessageType == Timestamp.Descriptor
                && json.ToString() is var text && !Strict().IsMatch(text)
                && TimeReader.ParseUnambiguous(text.Trim()) is { } time)
            {
                var raw = JsonMarshal.GetRawUtf8Value(json);
                utf8.Overlaps(raw, out var offset);
                respelt.Write(utf8[copied..offset]);
                respelt.Write(Encoding.UTF8.GetBytes(time.ToTimestamp().ToString()));
                copied = offset + raw.Length;
            }
        }

        if (copied == 0)
        {
            return null;
        }

        respelt.Write(utf8[copied..]);
        return respelt.ToArray();
    }

    [GeneratedRegex(
        @"^[0-9]{4}-[0-9]{2}-[0-9]{2}T([01][0-9]|2[0-3]):[0-9]{2}:[0-5][0-9](\.[0-9]{1,9})?(Z|[-+][0-9]{2}:[0-9]{2})\z")]
    private static partial Regex Strict();
}
