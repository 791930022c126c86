using Google.Protobuf;

namespace Handover.Server.Replies;

/// <summary>
/// A message as several serialised messages of its type, each of bounded size. Merged, or simply joined, they are the
/// whole. They take a quarter of the memory of the message's objects, of which only one list item exists at a time.
/// </summary>
internal static class Parts
{
    /// <summary>A part ends with the first field that takes it past this.</summary>
    public const int TargetBytes = 512 << 10;

    /// <summary>There is at least one part.</summary>
    /// <param name="head">The fields that are small.</param>
    /// <param name="lists">The others, by field number.</param>
    public static IEnumerable<byte[]> Of(IMessage head, params (int Field, IEnumerable<IMessage> Items)[] lists)
    {
        var part = new MemoryStream();
        using var output = new CodedOutputStream(part, bufferSize: 1024);
        head.WriteTo(output);
        foreach (var (field, items) in lists)
        {
            foreach (var item in items)
            {
                if (part.Length >= TargetBytes)
                {
                    yield return Take();
                }

                output.WriteTag(field, WireFormat.WireType.LengthDelimited);
                output.WriteMessage(item);
            }
        }

        yield return Take();

        byte[] Take()
        {
            output.Flush();
            var bytes = part.ToArray();
            part.SetLength(0);
            return bytes;
        }
    }

    /// <summary>Cuts a message that is already serialised, between its fields.</summary>
    public static byte[][] Split(byte[] message)
    {
        List<byte[]> parts = [];
        using var input = new CodedInputStream(message);
        var start = 0;
        while (message.Length - start > TargetBytes && input.ReadTag() != 0)
        {
            input.SkipLastField();
            if (input.Position - start >= TargetBytes && !input.IsAtEnd)
            {
                parts.Add(message[start..(int)input.Position]);
                start = (int)input.Position;
            }
        }

        return [.. parts, start == 0 ? message : message[start..]];
    }

    public static long LengthOf(IEnumerable<byte[]> parts) => parts.Sum(part => (long)part.Length);

    public static byte[] Join(IReadOnlyCollection<byte[]> parts)
    {
        var whole = new byte[LengthOf(parts)];
        var offset = 0;
        foreach (var part in parts)
        {
            part.CopyTo(whole, offset);
            offset += part.Length;
        }

        return whole;
    }
}
