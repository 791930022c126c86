using System.Buffers;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Handover.Server.Requests;

/// <summary>Holds a request to <see cref="Limits.MaxEntries"/> while it is still bytes, before a parser allocates for each entry.</summary>
internal static class EntryCount
{
    // No message of the API holds itself, so the depth of the walk is that of the schema.
    /// <returns>How many entries it has; for a small request, how many it could have.</returns>
    public static long CheckProtobuf(ReadOnlySequence<byte> bytes, MessageDescriptor type, Limits limits)
    {
        var reader = new SequenceReader<byte>(bytes);
        return IsSmall(bytes.Length, limits) ? bytes.Length / 2 : Limit(Count(ref reader, bytes.Length, type), limits);
    }

    /// <returns>How many entries it has; none for a small request.</returns>
    public static long CheckJson(ReadOnlySpan<byte> utf8, JsonReaderOptions options, Limits limits)
    {
        // A terminal's fields count too, because a JSON document keeps a row for each.
        const int TokensPerEntry = 8;
        var reader = new Utf8JsonReader(utf8, options);
        var entries = 0.0;
        while (!IsSmall(utf8.Length, limits) && reader.Read())
        {
            entries += reader.TokenType == JsonTokenType.StartObject ? 1 : 1.0 / TokensPerEntry;
        }

        return Limit((long)entries, limits);
    }

    private static bool IsSmall(long byteCount, Limits limits) => byteCount / 2 <= Math.Min(256, limits.MaxEntries);

    private static long Limit(long count, Limits limits)
    {
        if (count > limits.MaxEntries)
        {
            throw Refusal.PastLimit("", $"the request has {count} entries", limits.MaxEntries, "four times --max-terminals, plus --max-satellites");
        }

        return count;
    }

    // What is malformed is left for the parser to refuse; here it only must not lead past the end.
    private static long Count(ref SequenceReader<byte> reader, long end, MessageDescriptor type)
    {
        var count = 0L;
        while (reader.Consumed < end)
        {
            var tag = (uint)Varint(ref reader);
            var length = WireFormat.GetTagWireType(tag) switch
            {
                WireFormat.WireType.Varint => Varint(ref reader) * 0,
                WireFormat.WireType.Fixed32 => 4,
                WireFormat.WireType.Fixed64 => 8,
                WireFormat.WireType.LengthDelimited => (uint)Varint(ref reader),
                _ => throw Refusal.Invalid("", "the request is not a proto3 message"),
            };
            var next = Math.Min(reader.Length, reader.Consumed + length);
            var field = type.FindFieldByNumber(WireFormat.GetTagFieldNumber(tag));
            if (field?.FieldType == FieldType.Message)
            {
                count += Count(ref reader, next, field.MessageType);
            }

            count += field is null or { IsRepeated: true } or { FieldType: FieldType.Message } ? 1 : 0;
            reader.Advance(Math.Max(0, next - reader.Consumed));
        }

        return count;
    }

    private static long Varint(ref SequenceReader<byte> reader)
    {
        var value = 0L;
        for (var shift = 0; reader.TryRead(out var next); shift += 7)
        {
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                break;
            }
        }

        return value;
    }
}
