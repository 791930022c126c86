using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using Google.Protobuf;
using Handover.Server.Gateway;

namespace Handover.Server.Pages;

/// <summary>What a page's scripts read: JSON in gzip.</summary>
internal static class PageData
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new MessageConverter() },
    };

    /// <param name="data">A message in it is written as the gateway would.</param>
    public static byte[] Pack(object data) => Compress(stream => JsonSerializer.Serialize(stream, data, Json));

    public static byte[] Compress(Action<Stream> write)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            write(gzip);
        }

        return packed.ToArray();
    }

    private sealed class MessageConverter : JsonConverter<IMessage>
    {
        public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(IMessage));

        public override IMessage Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, IMessage value, JsonSerializerOptions options) =>
            writer.WriteRawValue(MessageJson.Formatter.Format(value));
    }
}
