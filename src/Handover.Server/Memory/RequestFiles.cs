using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Handover.Server.Memory;

/// <summary>The files in a request: its fields of bytes, wherever the schema has them.</summary>
internal static class RequestFiles
{
    public static IEnumerable<ByteString> In(IMessage message) =>
        from field in message.Descriptor.Fields.InDeclarationOrder()
        where MayHoldBytes(field)
        let value = field.Accessor.GetValue(message)
        from item in field.IsRepeated ? ((IEnumerable)value).Cast<object>() : [value]
        where item is not null
        from file in item is ByteString bytes ? [bytes] : In((IMessage)item)
        select file;

    /// <summary>By the signatures of gzip, zip and compress.</summary>
    public static bool IsCompressed(ByteString file) => file.Span is [0x1F, 0x8B or 0x9D, ..] or [0x50, 0x4B, 3, 4, ..];

    // No message of the API holds itself.
    private static bool MayHoldBytes(FieldDescriptor field) => field.FieldType == FieldType.Bytes
        || (field.FieldType == FieldType.Message && field.MessageType.Fields.InDeclarationOrder().Any(MayHoldBytes));
}
