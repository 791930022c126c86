using System.Diagnostics;
using Google.Protobuf;
using Grpc.Core;
using Handover.Cluster.Nodes;
using Handover.Cluster.Storage;
using Handover.Server;
using Handover.Server.Replies;
using Handover.Server.Runs;
using Handover.Server.Watching;
using Microsoft.Extensions.Logging;

namespace Handover.Cluster.Runs;

/// <summary>
/// Reaches a run on whichever node has it. When that node is lost, a call that is safe to repeat is made again from here:
/// a client that was refused would go on to its next address, which may well be the lost node.
/// </summary>
internal sealed class ClusterRunHost(Membership membership, RunCatalog catalog, ILogger<ClusterRunHost> log) : IRunHost
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    public IRunKeeper this[RunKey key] => new RemoteKeeper($"{key.Owner}:{key.RunId}", membership, log);

    public Task<IReadOnlyCollection<string>> ListIdsAsync(string owner, CancellationToken cancellation) =>
        catalog.ListIdsAsync(owner, cancellation);

    public Task<V1.ListedRun?> FindAsync(RunKey key) => catalog.FindAsync(key);

    // A node of the first release answers with whole messages.
    private sealed class RemoteKeeper(string key, Membership membership, ILogger log) : IRunKeeper
    {
        public async Task<V1.Run> CreateAsync(V1.CreateRunRequest request, Caller caller) =>
            V1.Run.Parser.ParseFrom((await CallAsync(RunCall.Create, request, caller, isRepeatable: true)).Message);

        public async Task<V1.Run> AttachAsync(Caller caller) =>
            V1.Run.Parser.ParseFrom((await CallAsync(RunCall.Attach, null, caller, isRepeatable: true)).Message);

        public Task RenewAsync(bool isAttached, Caller caller) =>
            CallAsync(isAttached ? RunCall.Renew : RunCall.Detach, null, caller, isRepeatable: false);

        public async Task<byte[][]> StepAsync(V1.Step step, Caller caller)
        {
            var answer = await CallAsync(RunCall.Step, step, caller, isRepeatable: step.Sequence != 0);
            return answer.Parts ?? Parts.Split(answer.Message);
        }

        public async Task<byte[][]> PreviewAsync(V1.PreviewStepRequest request, Caller caller) =>
            (await CallAsync(RunCall.Preview, request, caller, isRepeatable: true)).Parts!;

        public async Task<RunReport> GetAsync(V1.SummaryOptions? options, V1.AssignmentOptions? assignment, Caller caller)
        {
            var both = new V1.GetRunRequest { SummaryOptions = options, AssignmentOptions = assignment };
            var answer = assignment is null
                ? await CallAsync(RunCall.Get, options, caller, isRepeatable: true)
                : await CallAsync(RunCall.GetWithAssignment, both, caller, isRepeatable: true);
            var response = V1.GetRunResponse.Parser.ParseFrom(answer.Message);
            return new(response.Run, answer.Parts ?? Parts.Split(response.Summary.ToByteArray()), answer.Assignment);
        }

        public async Task<RunNews> WatchAsync(V1.WatchRunRequest request, Caller caller) =>
            (await CallAsync(RunCall.Watch, request, caller, isRepeatable: true)).News!.ToNews();

        public Task DeleteAsync(Caller caller) => CallAsync(RunCall.Delete, null, caller, isRepeatable: false);

        private async Task<Answer> CallAsync(RunCall kind, IMessage? message, Caller caller, bool isRepeatable)
        {
            var bytes = message?.ToByteArray() ?? [];
            var (incarnation, writer, cancellation) = caller;
            Stopwatch? lostFor = null;
            while (true)
            {
                var member = membership.Current;
                try
                {
                    var calling = member.Grains.GetGrain<IRunGrain>(key).CallAsync(
                        member.Secret.Value, kind, bytes, writer?.StreamId, writer?.WriterId, incarnation, cancellation);
                    return (await calling.WaitAsync(member.Left)).OrThrow();
                }
                catch (Exception e) when (e is not (Refusal or OutOfMemoryException))
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (lostFor is null)
                    {
                        log.NodeFailed(e.GetType().Name);
                        lostFor = Stopwatch.StartNew();
                    }

                    if (!isRepeatable || lostFor.Elapsed > Patience)
                    {
                        throw new Refusal(StatusCode.Unavailable, "the node that holds the run does not answer; try again");
                    }
                }

                await Task.Delay(Pause, cancellation);
            }
        }
    }
}
