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

    /// <summary>The length of <c>scenario.terminals</c>, which is quick to find since no terminal is looked into.</summary>
    /// <param name="scenarioField">The number of the request's field that holds its scenario.</param>
    public static long OfTerminals(ReadOnlySequence<byte> bytes, int scenarioField)
    {
        var reader = new SequenceReader<byte>(bytes);
        var count = 0L;
        while (!reader.End)
        {
            var (number, end) = BeginField(ref reader);
            while (number == scenarioField && reader.Consumed < end)
            {
                var inner = BeginField(ref reader);
                count += inner.Number == V1.Scenario.TerminalsFieldNumber ? 1 : 0;
                SkipTo(ref reader, inner.End);
            }

            SkipTo(ref reader, end);
        }

        return count;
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

    private static long Count(ref SequenceReader<byte> reader, long end, MessageDescriptor type)
    {
        var count = 0L;
        while (reader.Consumed < end)
        {
            var (number, next) = BeginField(ref reader);
            var field = type.FindFieldByNumber(number);
            if (field?.FieldType == FieldType.Message)
            {
                count += Count(ref reader, next, field.MessageType);
            }

            count += field is null or { IsRepeated: true } or { FieldType: FieldType.Message } ? 1 : 0;
            SkipTo(ref reader, next);
        }

        return count;
    }

    // What is malformed is left for the parser to refuse; here it only must not lead past the end.
    private static (int Number, long End) BeginField(ref SequenceReader<byte> reader)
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
        return (WireFormat.GetTagFieldNumber(tag), Math.Min(reader.Length, reader.Consumed + length));
    }

    private static void SkipTo(ref SequenceReader<byte> reader, long end) => reader.Advance(Math.Max(0, end - reader.Consumed));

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
