using System.Diagnostics;
using System.Threading.Channels;
using Google.Protobuf;
using Grpc.Core;
using Handover.Cluster.Nodes;
using Handover.Server;
using Handover.Server.Replies;
using Handover.Server.Work;
using Microsoft.Extensions.Logging;
using Orleans.Runtime.Placement;

namespace Handover.Cluster.Sweeps;

/// <summary>
/// As many lanes on each node as this one has cores. A lane's node is only a hint to Orleans, which places the work elsewhere
/// once that node is gone; a simulation that was lost with it starts again.
/// </summary>
internal sealed class ClusterLanes(Membership membership, ILogger<ClusterLanes> log) : ISweepLanes
{
    // A simulation that kills its node, say for want of memory, must not go on to kill them all.
    private const int MaxLosses = 2;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    public IEnumerable<SweepLane> Open() =>
        from core in Enumerable.Range(0, Environment.ProcessorCount)
        from node in membership.Current.Members.CurrentSnapshot.Members.Values
        where node.Status == SiloStatus.Active
        select new SweepLane((request, reportedRunCount, cancellation) => OwnThread.CollectAsync<SimulationReply>(
            (responses, stop) => SimulateAsync(node.SiloAddress, Serialize(request), reportedRunCount, responses, stop),
            null,
            cancellation));

    private static byte[] Serialize(V1.SimulateRequest request)
    {
        request.InParts = true;
        return request.ToByteArray();
    }

    // A node of the first release answers with whole messages.
    private static SimulationReply Open(Answer answer)
    {
        var response = V1.SimulateResponse.Parser.ParseFrom(answer.OrThrow().Message);
        var summary = answer.Parts ?? (response.Summary is { } whole ? Parts.Split(whole.ToByteArray()) : null);
        return new(response.Progress?.FractionDone ?? 1, Summary: summary, Recording: answer.Recording);
    }

    private async Task SimulateAsync(
        SiloAddress node,
        byte[] request,
        int reportedRunCount,
        ChannelWriter<SimulationReply> responses,
        CancellationToken stop)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, node);
        var (silence, lossCount) = (Stopwatch.StartNew(), 0);
        while (true)
        {
            var hadBegun = false;
            try
            {
                var member = membership.Current;
                using var stay = CancellationTokenSource.CreateLinkedTokenSource(stop, member.Left);
                var grain = member.Grains.GetGrain<ISimulationGrain>(Guid.NewGuid());

                // A node of the first release cannot record.
                var answers = reportedRunCount == 0
                    ? grain.SimulateAsync(member.Secret.Value, request, stay.Token)
                    : grain.RecordAsync(member.Secret.Value, request, reportedRunCount, stay.Token);
                await foreach (var answer in answers)
                {
                    var response = Open(answer);
                    await responses.WriteAsync(response, stop);
                    hadBegun = true;
                    silence.Restart();
                    if (response.Summary is not null)
                    {
                        return;
                    }
                }
            }
            catch (Exception e) when (e is not Refusal { StatusCode: not StatusCode.Unavailable } && !stop.IsCancellationRequested)
            {
                log.NodeFailed(e.GetType().Name);
            }

            lossCount += hadBegun ? 1 : 0;
            if (lossCount > MaxLosses || silence.Elapsed > Patience)
            {
                throw new Refusal(StatusCode.Aborted, "a simulation of the sweep was lost again and again, with the node that ran it");
            }

            await Task.Delay(Pause, stop);
        }
    }
}
