using System.Runtime.CompilerServices;
using Google.Protobuf;

namespace Handover.Server.Replies;

/// <summary>
/// A response that is serialised already, to be sent whole or in parts without ever being parsed or copied.
/// The generated services deal in messages, so it reaches the transport as an empty message that stands for its bytes.
/// </summary>
internal sealed class EncodedReply
{
    private static readonly ConditionalWeakTable<IMessage, byte[][]> StandIns = [];

    // A message is a list of pieces, which are sent one after another.
    private readonly byte[][] whole;
    private readonly byte[][][] parts;

    private EncodedReply(byte[][] whole, byte[][][] parts)
    {
        this.whole = whole;
        this.parts = parts;
    }

    public long Length => Parts.LengthOf(whole);

    /// <param name="parts">See <see cref="Parts"/>.</param>
    public static EncodedReply Of(byte[][] parts) => new(parts, [.. parts.Select(part => new[] { part })]);

    public static EncodedReply Of(IMessage message) => Of(Parts.Split(message.ToByteArray()));

    /// <summary>The bytes that a message stands for, which can be had once; null for an ordinary message.</summary>
    public static byte[][]? TakeBytesOf(IMessage message) => StandIns.Remove(message, out var pieces) ? pieces : null;

    /// <summary>The message that holds this one in a field.</summary>
    public EncodedReply Within(int field) => new(Nest(field, whole), [.. parts.Select(part => Nest(field, part))]);

    /// <summary>The message that has the fields of both.</summary>
    public EncodedReply With(EncodedReply other) =>
        new([.. whole, .. other.whole], [.. parts[..^1], [.. parts[^1], .. other.parts[0]], .. other.parts[1..]]);

    /// <summary>A copy, as <see cref="Parts"/>.</summary>
    public byte[][] ToParts() => [.. parts.Select(Parts.Join)];

    public T Whole<T>()
        where T : IMessage, new() => StandIn<T>(whole);

    /// <summary>For a response that has the field <c>more</c>.</summary>
    public IEnumerable<T> Messages<T>(bool inParts)
        where T : IMessage, new()
    {
        if (!inParts || parts.Length == 1)
        {
            return [Whole<T>()];
        }

        var marked = new T();
        marked.Descriptor.FindFieldByName("more").Accessor.SetValue(marked, true);
        var more = marked.ToByteArray();
        return parts.Select((part, i) => StandIn<T>(i < parts.Length - 1 ? [.. part, more] : part));
    }

    private static T StandIn<T>(byte[][] pieces)
        where T : IMessage, new()
    {
        var message = new T();
        StandIns.Add(message, pieces);
        return message;
    }

    private static byte[][] Nest(int field, byte[][] pieces)
    {
        var length = checked((int)Parts.LengthOf(pieces));
        var header = new byte[CodedOutputStream.ComputeTagSize(field) + CodedOutputStream.ComputeLengthSize(length)];
        using var output = new CodedOutputStream(header);
        output.WriteTag(field, WireFormat.WireType.LengthDelimited);
        output.WriteLength(length);
        return [header, .. pieces];
    }
}
