using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Security.Cryptography;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Handover.Server.Memory;

namespace Handover.Server.Sweeps;

/// <summary>Writes down the scenarios of one sweep, with a hash in place of whatever is large.</summary>
internal sealed class ProvenanceWriter
{
    private const int MostListBytes = 4096;

    private static readonly JsonFormatter Formatter = new(JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true));

    private static readonly string Version =
        typeof(ProvenanceWriter).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    // By a file's bytes or a list's first item, which the variants share.
    private readonly ConcurrentDictionary<object, string> hashes = new(ReferenceEqualityComparer.Instance);

    public V1.Provenance Of(V1.Scenario scenario)
    {
        List<string> inputs = [];
        var outline = Outline(scenario, inputs);
        return new() { Version = Version, Scenario = Formatter.Format(outline), Inputs = string.Join("; ", inputs) };
    }

    private static IMessage Empty(MessageDescriptor type) => type.Parser.ParseFrom(ByteString.Empty);

    private static bool IsLong(IEnumerable<IMessage> list)
    {
        var byteCount = 0L;
        foreach (var item in list)
        {
            byteCount += 1 + item.CalculateSize() - RequestFiles.In(item).Sum(file => (long)file.Length);
            if (byteCount > MostListBytes)
            {
                return true;
            }
        }

        return false;
    }

    private static string HashOf(IEnumerable<IMessage> list)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var item in list)
        {
            hash.AppendData(BitConverter.GetBytes(item.CalculateSize()));
            hash.AppendData(item.ToByteArray());
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private IMessage Outline(IMessage message, List<string> inputs)
    {
        var outline = Empty(message.Descriptor);
        foreach (var field in message.Descriptor.Fields.InDeclarationOrder())
        {
            if (field.HasPresence && !field.Accessor.HasValue(message))
            {
                continue;
            }

            switch (field.Accessor.GetValue(message))
            {
                case ByteString file:
                    var hash = hashes.GetOrAdd(file, _ => Convert.ToHexStringLower(SHA256.HashData(file.Span)));
                    inputs.Add($"{hash} {message.Descriptor.FindFieldByName("name").Accessor.GetValue(message)}");
                    break;
                case IList list:
                    Outline(field, list, (IList)field.Accessor.GetValue(outline), inputs);
                    break;
                case var value:
                    field.Accessor.SetValue(outline, value is IMessage part ? Outline(part, inputs) : value);
                    break;
            }
        }

        return outline;
    }

    private void Outline(FieldDescriptor field, IList list, IList outline, List<string> inputs)
    {
        var messages = list.OfType<IMessage>();
        if (IsLong(messages))
        {
            inputs.Add($"{hashes.GetOrAdd(list[0]!, _ => HashOf(messages))} {field.Name} ({list.Count} listed)");
            outline.Add(Empty(field.MessageType));
            return;
        }

        foreach (var item in list)
        {
            outline.Add(item is IMessage part ? Outline(part, inputs) : item);
        }
    }
}
