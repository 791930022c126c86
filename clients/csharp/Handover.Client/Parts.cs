using Google.Protobuf;
using Grpc.Core;
using Handover.V1;

namespace Handover.Client;

/// <summary>Joins replies that come in parts.</summary>
internal static class Parts
{
    /// <summary>The next whole reply; null at the end of the stream.</summary>
    public static async Task<T?> ReadAsync<T>(IAsyncStreamReader<T> stream, CancellationToken cancellationToken)
        where T : class, IMessage<T>
    {
        T? whole = null;
        while (await stream.MoveNext(cancellationToken).ConfigureAwait(false))
        {
            var part = stream.Current;
            var more = part.Descriptor.FindFieldByName("more")?.Accessor;
            var isLast = more?.GetValue(part) is not true;
            more?.Clear(part);
            whole?.MergeFrom(part);
            whole ??= part;
            if (isLast)
            {
                return whole;
            }
        }

        return whole is null
            ? null
            : throw new RpcException(new Status(StatusCode.Unavailable, "The stream ended within a reply."));
    }

    /// <summary>GetRun, through ReadRun where the server has that.</summary>
    public static async Task<GetRunResponse> GetRunAsync(
        ChannelBase channel, GetRunRequest request, CancellationToken cancellationToken)
    {
        var service = new HandoverService.HandoverServiceClient(channel);
        var read = new ReadRunRequest
        {
            RunId = request.RunId,
            SummaryOptions = request.SummaryOptions,
            Incarnation = request.Incarnation,
            AssignmentOptions = request.AssignmentOptions,
        };
        try
        {
            using var call = service.ReadRun(read, cancellationToken: cancellationToken);
            var reply = await ReadAsync(call.ResponseStream, cancellationToken).ConfigureAwait(false)
                ?? throw new RpcException(new Status(StatusCode.Unavailable, "The stream ended without an answer."));
            await call.ResponseStream.MoveNext(cancellationToken).ConfigureAwait(false);
            return new() { Run = reply.Run, Summary = reply.Summary, Assignment = reply.Assignment };
        }
        catch (RpcException failure) when (failure.StatusCode == StatusCode.Unimplemented)
        {
            return await service.GetRunAsync(request, cancellationToken: cancellationToken).ConfigureAwait(false);
        }
    }
}
