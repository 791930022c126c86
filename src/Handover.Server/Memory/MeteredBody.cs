using System.Buffers;
using System.Buffers.Binary;
using System.IO.Pipelines;
using Microsoft.AspNetCore.Http.Features;

namespace Handover.Server.Memory;

/// <summary>
/// A gRPC request's body, in which each message reserves its memory as soon as its header has come. gRPC buffers a whole
/// message before any hook of its own is called. It consumes only whole messages, so what is unread begins with a header.
/// </summary>
internal sealed class MeteredBody(PipeReader body, RequestMemory memory) : PipeReader, IRequestBodyPipeFeature
{
    // Whether the message is compressed, and its length.
    private const int HeaderLength = 5;

    public PipeReader Reader => this;

    public override async ValueTask<ReadResult> ReadAsync(CancellationToken cancellationToken = default)
    {
        var result = await body.ReadAsync(cancellationToken);
        Meter(result.Buffer);
        return result;
    }

    public override bool TryRead(out ReadResult result)
    {
        var hasRead = body.TryRead(out result);
        Meter(result.Buffer);
        return hasRead;
    }

    public override void AdvanceTo(SequencePosition consumed) => body.AdvanceTo(consumed);

    public override void AdvanceTo(SequencePosition consumed, SequencePosition examined) => body.AdvanceTo(consumed, examined);

    public override void CancelPendingRead() => body.CancelPendingRead();

    public override void Complete(Exception? exception = null) => body.Complete(exception);

    private void Meter(ReadOnlySequence<byte> unread)
    {
        if (unread.Length < HeaderLength)
        {
            return;
        }

        Span<byte> header = stackalloc byte[HeaderLength];
        unread.Slice(0, HeaderLength).CopyTo(header);
        try
        {
            memory.Expect(BinaryPrimitives.ReadUInt32BigEndian(header[1..]), isCompressed: header[0] != 0);
        }
        catch (Refusal)
        {
            body.AdvanceTo(unread.End);
            throw;
        }
    }
}
