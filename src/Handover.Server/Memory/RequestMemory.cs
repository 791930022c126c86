using System.Buffers;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Handover.Server.Requests;

namespace Handover.Server.Memory;

/// <summary>The memory of a call's request, or of its stream's latest, from its first byte until it is answered.</summary>
internal sealed class RequestMemory(MemoryBudget budget, Limits limits) : IDisposable
{
    // The most that deflate can achieve.
    private const long MostCompression = 1032;

    // A terminal with its id and position. Guessing at the entries spares receiving a request that could not be parsed.
    private const long TypicalEntryBytes = 32;

    // Their work is done on this node, and is sure to be done. A run or a sweep may go to another, and a run may exist already.
    private static readonly MessageDescriptor[] LocalWork =
    [
        V1.SimulateRequest.Descriptor,
        V1.ScoreScheduleRequest.Descriptor,
        V1.ListLinksRequest.Descriptor,
        V1.ListPassesRequest.Descriptor,
    ];

    private static readonly AsyncLocal<RequestMemory> OfCall = new();

    private readonly MemoryBudget.Reservation reservation = budget.ForMessage("the request");
    private readonly MemoryBudget.Reservation reply = budget.ForMessage("the reply, in one message,");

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
            reservation.Resize(isCompressed
                ? MemoryEstimate.Request(Math.Min(limits.MaxMessageBytes, MostCompression * byteCount), entryCount: 0)
                : MemoryEstimate.Request(byteCount, byteCount / TypicalEntryBytes));
        }
    }

    /// <summary>Before a message is parsed.</summary>
    public void Admit(ReadOnlySequence<byte> bytes, MessageDescriptor type) =>
        reservation.Resize(MemoryEstimate.Request(bytes.Length, EntryCount.CheckProtobuf(bytes, type, limits)));

    /// <summary>
    /// To hold while a request is parsed: the least that the work on its terminals will need. Parsing many terminals takes
    /// a good part of a second, which is then spent only on as many requests as could be served.
    /// </summary>
    public IDisposable ReserveAhead(ReadOnlySequence<byte> bytes, MessageDescriptor type)
    {
        var count = LocalWork.Contains(type) ? EntryCount.OfTerminals(bytes, type.Fields["scenario"].FieldNumber) : 0;
        var work = budget.ForWork(FormattableString.Invariant($"the work on {count} terminals"));

        // A count past its limit is left for the reader to refuse.
        work.Resize(count <= limits.MaxTerminals ? MemoryEstimate.LeastWork(count) : 0);
        return work;
    }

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

    /// <summary>
    /// For a run's reply, which a client that does not read keeps in memory. Parts are sent as they are, and so are
    /// never refused, but the transport takes a copy of a whole message.
    /// </summary>
    public void HoldReply(long byteCount, bool inParts)
    {
        if (inParts)
        {
            reply.ResizeUpTo(byteCount);
        }
        else
        {
            reply.Resize(2 * byteCount);
        }
    }

    /// <summary>Once a stream's message is answered.</summary>
    public void Release()
    {
        reservation.Resize(0);
        reply.Resize(0);
    }

    public void Dispose()
    {
        reservation.Dispose();
        reply.Dispose();
    }
}
