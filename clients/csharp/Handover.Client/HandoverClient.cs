using System.Runtime.CompilerServices;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;
using Handover.V1;
using static Handover.V1.ConstellationService;
using static Handover.V1.HandoverService;
using static Handover.V1.VisibilityService;

namespace Handover.Client;

/// <summary>
/// Every call of the handover.v1 API, on one server or on the nodes of one cluster. It is safe to share between threads.
/// A call goes to the first address that takes a connection, and fails with an <see cref="RpcException"/> whose message is
/// one line fit to show. Only a sweep, a watch and a <see cref="LiveRun"/> repeat a call that may have arrived.
/// Replies are asked for in parts wherever the API can, and are handed over whole.
/// </summary>
public sealed class HandoverClient : IDisposable
{
    private readonly Servers servers;

    /// <param name="address">HOST:PORT, http://HOST:PORT or https://HOST:PORT; or several, with commas between.</param>
    /// <exception cref="ArgumentException">An address, the token or the CA file is unusable.</exception>
    public HandoverClient(string address = "127.0.0.1:50051", HandoverClientOptions? options = null)
        : this([address], options)
    {
    }

    /// <exception cref="ArgumentException">An address, the token or the CA file is unusable.</exception>
    public HandoverClient(IEnumerable<string> addresses, HandoverClientOptions? options = null) =>
        servers = new Servers(
            addresses.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)),
            options ?? new HandoverClientOptions());

    /// <summary>Sizes a constellation for an altitude and an elevation.</summary>
    public Task<DesignConstellationResponse> DesignConstellationAsync(
        DesignConstellationRequest request, CancellationToken cancellationToken = default) =>
        CallAsync((channel, options) => new ConstellationServiceClient(channel).DesignConstellationAsync(request, options), cancellationToken);

    /// <summary>What loaded, and what was skipped and why.</summary>
    public Task<DescribeConstellationResponse> DescribeConstellationAsync(
        DescribeConstellationRequest request, CancellationToken cancellationToken = default) =>
        CallAsync((channel, options) => new ConstellationServiceClient(channel).DescribeConstellationAsync(request, options), cancellationToken);

    /// <summary>The satellites' positions at each step of a scenario.</summary>
    public IAsyncEnumerable<ListPositionsResponse> ListPositionsAsync(ListPositionsRequest request, CancellationToken cancellationToken = default) =>
        ReadAsync((channel, options) => new ConstellationServiceClient(channel).ListPositions(request, options), cancellationToken);

    /// <summary>Every pass over every terminal, in order of rise time.</summary>
    public IAsyncEnumerable<ListPassesResponse> ListPassesAsync(ListPassesRequest request, CancellationToken cancellationToken = default) =>
        ReadAsync((channel, options) => new VisibilityServiceClient(channel).ListPasses(request, options), cancellationToken);

    /// <summary>Every terminal's links at one instant.</summary>
    public IAsyncEnumerable<ListLinksResponse> ListLinksAsync(ListLinksRequest request, CancellationToken cancellationToken = default) =>
        ReadAsync((channel, options) => new VisibilityServiceClient(channel).ListLinks(request, options), cancellationToken);

    /// <summary>Runs a whole scenario: progress, decisions if asked for, and last of all the summary.</summary>
    public IAsyncEnumerable<SimulateResponse> SimulateAsync(
        SimulateRequest request, CancellationToken cancellationToken = default)
    {
        // The caller's request stays as it is, and its scenario, which may be large, is not copied.
        var inParts = new SimulateRequest
        {
            Scenario = request.Scenario,
            Decisions = request.Decisions,
            SummaryOptions = request.SummaryOptions,
            IncludeReport = request.IncludeReport,
            InParts = true,
        };
        return ReadAsync(
            (channel, options) => new HandoverServiceClient(channel).Simulate(inParts, options), cancellationToken);
    }

    /// <summary>Simulates variants of one scenario in parallel, and gives each result as it finishes. If its node is lost, the next takes the rest.</summary>
    public IAsyncEnumerable<SweepResponse> SweepAsync(SweepRequest request, CancellationToken cancellationToken = default) =>
        Sweeps.RunAsync(
            request, servers.Count, (part, stop) => ReadAsync((channel, options) => new HandoverServiceClient(channel).Sweep(part, options), stop), cancellationToken);

    /// <summary>
    /// Follows a schedule that was made elsewhere: progress, decisions if asked for, and last of all its summary, with
    /// its violations, beside those of our own policies.
    /// </summary>
    public IAsyncEnumerable<ScoreScheduleResponse> ScoreScheduleAsync(
        ScoreScheduleRequest request, CancellationToken cancellationToken = default)
    {
        var inParts = new ScoreScheduleRequest
        {
            Scenario = request.Scenario,
            Schedule = request.Schedule,
            Decisions = request.Decisions,
            SummaryOptions = request.SummaryOptions,
            IncludeReport = request.IncludeReport,
            InParts = true,
        };
        return ReadAsync(
            (channel, options) => new HandoverServiceClient(channel).ScoreSchedule(inParts, options), cancellationToken);
    }

    /// <summary>Creates a run and streams to it. Disposing of the live run deletes it.</summary>
    public Task<LiveRun> StartRunAsync(Scenario scenario, CancellationToken cancellationToken = default) =>
        LiveRun.StartAsync(servers, scenario, cancellationToken);

    /// <summary>Streams to a run that exists, from its next step on. Disposing of the live run leaves it on the server.</summary>
    public Task<LiveRun> AttachRunAsync(string runId, CancellationToken cancellationToken = default) =>
        LiveRun.AttachAsync(servers, runId, cancellationToken);

    /// <summary>Creates a run that stays until it is deleted or expires, for <see cref="AttachRunAsync"/> or for unary steps.</summary>
    public Task<CreateRunResponse> CreateRunAsync(CreateRunRequest request, CancellationToken cancellationToken = default) =>
        CallAsync((channel, options) => new HandoverServiceClient(channel).CreateRunAsync(request, options), cancellationToken);

    /// <summary>Takes one step of a run that no stream is attached to.</summary>
    public Task<StepRunResponse> StepRunAsync(StepRunRequest request, CancellationToken cancellationToken = default) =>
        CallAsync((channel, options) => new HandoverServiceClient(channel).StepRunAsync(request, options), cancellationToken);

    /// <summary>What a run's next step would face and decide. It changes nothing, and a stream may be attached.</summary>
    public Task<PreviewStepResponse> PreviewStepAsync(PreviewStepRequest request, CancellationToken cancellationToken = default) =>
        CallAsync((channel, options) => new HandoverServiceClient(channel).PreviewStepAsync(request, options), cancellationToken);

    /// <summary>A run's state, its summary so far and, if asked for, its assignment.</summary>
    public Task<GetRunResponse> GetRunAsync(GetRunRequest request, CancellationToken cancellationToken = default) =>
        servers.CallAsync(channel => Parts.GetRunAsync(channel, request, cancellationToken), cancellationToken);

    /// <summary>One page of the runs that this client's token has made.</summary>
    public Task<ListRunsResponse> ListRunsAsync(ListRunsRequest request, CancellationToken cancellationToken = default) =>
        CallAsync((channel, options) => new HandoverServiceClient(channel).ListRunsAsync(request, options), cancellationToken);

    /// <summary>The runs of all those pages, in order of their ids.</summary>
    public async IAsyncEnumerable<ListedRun> ListAllRunsAsync([EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var pageToken = "";
        do
        {
            var page = await ListRunsAsync(new() { PageToken = pageToken }, cancellationToken).ConfigureAwait(false);
            foreach (var run in page.Runs)
            {
                yield return run;
            }

            pageToken = page.NextPageToken;
        }
        while (pageToken.Length > 0);
    }

    /// <summary>
    /// Follows a run without writing to it, until it ends. If its node is lost, the watch carries on at another from the
    /// step that it had reached.
    /// </summary>
    public IAsyncEnumerable<WatchRunResponse> WatchRunAsync(
        WatchRunRequest request, CancellationToken cancellationToken = default) =>
        Watches.RunAsync(servers, request, cancellationToken);

    /// <summary>Deletes a run, also one that a stream is attached to.</summary>
    public Task<DeleteRunResponse> DeleteRunAsync(DeleteRunRequest request, CancellationToken cancellationToken = default) =>
        CallAsync((channel, options) => new HandoverServiceClient(channel).DeleteRunAsync(request, options), cancellationToken);

    public void Dispose() => servers.Dispose();

    private Task<T> CallAsync<T>(Func<GrpcChannel, CallOptions, AsyncUnaryCall<T>> call, CancellationToken cancellationToken) =>
        servers.CallAsync(channel => call(channel, new CallOptions(cancellationToken: cancellationToken)).ResponseAsync, cancellationToken);

    private async IAsyncEnumerable<T> ReadAsync<T>(
        Func<GrpcChannel, CallOptions, AsyncServerStreamingCall<T>> start, [EnumeratorCancellation] CancellationToken cancellationToken)
        where T : class, IMessage<T>
    {
        // Until the first reply has come, another node can still take the call. A call that fails frees itself.
        var (channel, call, reply) = await servers.CallAsync(async channel =>
        {
            var call = start(channel, new CallOptions(cancellationToken: cancellationToken));
            return (channel, call, await Parts.ReadAsync(call.ResponseStream, cancellationToken).ConfigureAwait(false));
        }, cancellationToken).ConfigureAwait(false);

        using (call)
        {
            while (reply is not null)
            {
                yield return reply;
                try
                {
                    reply = await Parts.ReadAsync(call.ResponseStream, cancellationToken).ConfigureAwait(false);
                }
                catch (RpcException failure)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    throw servers.Broke(channel, failure);
                }
            }
        }
    }
}
