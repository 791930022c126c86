using Google.Protobuf;
using Grpc.Core;
using Handover.Cluster.Runs;
using Handover.Server;

namespace Handover.Cluster;

/// <summary>
/// A message or a refusal, on its way from one node to another. An exception from a grain thus always means that the call
/// did not get through. Nodes of two releases may meet, so members are only ever added at the end.
/// </summary>
/// <param name="Parts">
/// For a caller that asked for it so, the large field of the message, in <see cref="Server.Replies.Parts"/>.
/// </param>
[GenerateSerializer]
[Immutable]
[Alias("answer")]
internal sealed record Answer(
    byte[] Message,
    int Code = 0,
    string Field = "",
    string Complaint = "",
    byte[][]? Parts = null,
    byte[][]? Assignment = null,
    NewsAnswer? News = null,
    byte[]? Recording = null)
{
    public static Answer Of(IMessage message) => new(message.ToByteArray());

    public static Answer Of(Refusal refusal) => new([], (int)refusal.StatusCode, refusal.Field, refusal.Complaint);

    public Answer OrThrow() => Code == 0 ? this : throw new Refusal((StatusCode)Code, Field, Complaint);
}
