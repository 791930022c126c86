using Google.Protobuf;
using Handover.Cluster.Nodes;
using Handover.Cluster.Storage;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Runs;
using Handover.Server.Services;
using Orleans.Concurrency;

namespace Handover.Cluster.Runs;

/// <summary>The members of <see cref="IRunKeeper"/>. Nodes of two releases may meet, so the numbers stay.</summary>
internal enum RunCall
{
    Create = 0,
    Attach = 1,
    Renew = 2,
    Detach = 3,
    Step = 4,
    Get = 5,
    Delete = 6,
    Preview = 7,
    GetWithAssignment = 10,
    Watch = 11,
}

/// <summary>Its key is the owner, a colon and the run's id.</summary>
[Alias("run")]
internal interface IRunGrain : IGrainWithStringKey
{
    /// <param name="streamId">Null for a call that comes from no stream.</param>
    /// <param name="incarnation">
    /// Null from a node of the first release, which knows nothing of <see cref="Answer.Parts"/> either.
    /// </param>
    [Alias("call")]
    Task<Answer> CallAsync(
        byte[] secret,
        RunCall kind,
        [Immutable] byte[] message,
        string? streamId,
        string? writerId,
        string? incarnation,
        CancellationToken cancellation);
}

/// <summary>
/// Hosts one run's keeper, on the node that Orleans chooses. Calls overlap, so that a deletion can cancel a step.
/// </summary>
[GrainType("run")]
[Reentrant]
internal sealed class RunGrain : Grain, IRunGrain, IDisposable
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(2);

    private readonly RedisRunStore store;
    private readonly RunKeeper keeper;
    private readonly RunServices services;
    private readonly Residents residents;
    private readonly ClusterSecret clusterSecret;
    private readonly Faults faults;

    public RunGrain(
        RedisConnection redis, RunServices services, Residents residents, ClusterSecret clusterSecret, Faults faults)
    {
        var key = this.GetPrimaryKeyString().Split(':');
        store = new(redis, new(key[0], key[1]), services);
        keeper = new(key[1], store, services);
        this.services = services;
        this.residents = residents;
        this.clusterSecret = clusterSecret;
        this.faults = faults;
    }

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        residents.Add(keeper, store);
        this.RegisterGrainTimer(SweepAsync, new() { DueTime = SweepInterval, Period = SweepInterval, KeepAlive = true });
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        Task.Run(() => residents.ReleaseAsync(keeper, store), CancellationToken.None);

    public async Task<Answer> CallAsync(
        byte[] secret,
        RunCall kind,
        byte[] message,
        string? streamId,
        string? writerId,
        string? incarnation,
        CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, residents.Leaving);
        var caller = new Caller(incarnation ?? "", streamId is null ? null : new(streamId, writerId!), stop.Token);
        try
        {
            clusterSecret.Require(secret);
            return await Task.Run(() => DispatchAsync(kind, message, caller, inParts: incarnation is not null), stop.Token);
        }
        catch (Exception e) when (Faults.IsCancellation(e))
        {
            throw new OperationCanceledException();
        }
        catch (Exception e)
        {
            return Answer.Of(faults.Explain(e, $"{kind}"));
        }
    }

    public void Dispose() => keeper.Dispose();

    private async Task<Answer> DispatchAsync(RunCall kind, byte[] message, Caller caller, bool inParts)
    {
        using var memory = new RequestMemory(services.Memory, services.Limits);
        switch (kind)
        {
            case RunCall.Create:
                return Answer.Of(await keeper.CreateAsync(memory.Parse<V1.CreateRunRequest>(message), caller));
            case RunCall.Attach:
                return Answer.Of(await keeper.AttachAsync(caller));
            case RunCall.Step:
                var result = await keeper.StepAsync(memory.Parse<V1.Step>(message), caller);
                return inParts ? new([], Parts: result) : new(Parts.Join(result));
            case RunCall.Preview:
                return new([], Parts: await keeper.PreviewAsync(memory.Parse<V1.PreviewStepRequest>(message), caller));
            case RunCall.Get:
                var (run, summary, _) = await keeper.GetAsync(V1.SummaryOptions.Parser.ParseFrom(message), null, caller);
                var whole = inParts ? null : V1.Summary.Parser.ParseFrom(Parts.Join(summary));
                return new(new V1.GetRunResponse { Run = run, Summary = whole }.ToByteArray(), Parts: inParts ? summary : null);
            case RunCall.GetWithAssignment:
                var get = V1.GetRunRequest.Parser.ParseFrom(message);
                var report = await keeper.GetAsync(get.SummaryOptions, get.AssignmentOptions, caller);
                var described = new V1.GetRunResponse { Run = report.Run };
                return new(described.ToByteArray(), Parts: report.Summary, Assignment: report.Assignment);
            case RunCall.Watch:
                return new([], News: NewsAnswer.Of(await keeper.WatchAsync(V1.WatchRunRequest.Parser.ParseFrom(message), caller)));
            case RunCall.Delete:
                await keeper.DeleteAsync(caller);
                return new([]);
            case RunCall.Renew or RunCall.Detach:
                await keeper.RenewAsync(isAttached: kind == RunCall.Renew, caller);
                return new([]);
            default:
                throw new ArgumentOutOfRangeException(nameof(kind));
        }
    }

    private Task SweepAsync()
    {
        keeper.Expire();
        if (keeper.IsVacant)
        {
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }
}
