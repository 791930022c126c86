using System.Buffers;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Handover.Server.Requests;

namespace Handover.Server.Memory;

/// <summary>The memory of a call's request, or of the latest one of its stream, from its first byte on.</summary>
internal sealed class RequestMemory(MemoryBudget budget, Limits limits) : IDisposable
{
    // The most that deflate can achieve.
    private const long MostCompression = 1032;

    private static readonly AsyncLocal<RequestMemory> OfCall = new();

    private readonly MemoryBudget.Reservation reservation = budget.ForMessage("the request");

    /// <summary>That of the call under way. A marshaller is given nothing but the bytes.</summary>
    public static RequestMemory Current
    {
        get => OfCall.Value!;
        set => OfCall.Value = value;
    }

    /// <summary>Before a message is received. One past the limit is left for gRPC to refuse.</summary>
    public void Expect(long byteCount, bool isCompressed)
    {
        if (byteCount <= limits.MaxMessageBytes)
        {
            var fullCount = isCompressed ? Math.Min(limits.MaxMessageBytes, MostCompression * byteCount) : byteCount;
            reservation.Resize(MemoryEstimate.Request(fullCount, 0));
        }
    }

    /// <summary>Before a message is parsed.</summary>
    public void Admit(ReadOnlySequence<byte> bytes, MessageDescriptor type) =>
        reservation.Resize(MemoryEstimate.Request(bytes.Length, EntryCount.CheckProtobuf(bytes, type, limits)));

    /// <summary>For a message that comes from another node, or from the store.</summary>
    public T Parse<T>(byte[] bytes)
        where T : IMessage, new()
    {
        var message = new T();
        Admit(new(bytes), message.Descriptor);
        message.MergeFrom(bytes);
        return message;
    }

    public void AdmitJson(long byteCount, long entryCount) =>
        reservation.Resize(MemoryEstimate.JsonRequest(byteCount, entryCount));

    /// <summary>Once a stream's message is dealt with.</summary>
    public void Release() => reservation.Resize(0);

    public void Dispose() => reservation.Dispose();
}
