using System.Runtime.CompilerServices;
using Grpc.Core;
using Grpc.Net.Client;
using Handover.V1;
using static Handover.V1.HandoverService;

namespace Handover.Client;

/// <summary>
/// A run whose clock the caller owns. When a connection or a node is lost, it attaches again and resends the step under the
/// same number, so that no decision is lost or doubled. It takes one step at a time.
/// </summary>
public sealed class LiveRun : IAsyncDisposable
{
    private static readonly TimeSpan PatienceInClosing = TimeSpan.FromSeconds(5);

    private readonly Servers servers;
    private readonly bool ownsRun;
    private readonly string writerId = RandomId();
    private (GrpcChannel Channel, RunStream Stream)? attached;
    private int stepping;
    private bool disposed;

    private LiveRun(Servers servers, bool ownsRun) => (this.servers, this.ownsRun) = (servers, ownsRun);

    /// <summary>The run as it stood when it was started or attached to: its id, its start time, and the notices from loading it.</summary>
    public Run Run { get; private set; } = new();

    /// <summary>The number of the last step that was answered; 0 before the first.</summary>
    public long LastSequence { get; private set; }

    /// <summary>Takes the next step. The run numbers its steps itself, and leaves <paramref name="step"/> as it is.</summary>
    /// <exception cref="RpcException">
    /// The step was rejected, which changes nothing, and the run can go on. After UNAVAILABLE, as after a cancellation,
    /// the step may have been taken: go on with the same step, which gives its result in either case.
    /// </exception>
    public async Task<StepResult> StepAsync(Step step, CancellationToken cancellationToken = default) =>
        (await AskAsync(step, next => new() { Step = next }, cancellationToken).ConfigureAwait(false)).Result;

    /// <summary>What <paramref name="step"/> would face and decide if it were taken next. It changes nothing.</summary>
    /// <param name="candidateCount">The most candidates for each terminal, from 0 to 1000.</param>
    /// <exception cref="RpcException">The step would be rejected. The run can go on.</exception>
    public async Task<PreviewStepResponse> PreviewAsync(
        Step step, int candidateCount = 8, CancellationToken cancellationToken = default)
    {
        var asking = AskAsync(step, next => new() { Preview = new() { Step = next, CandidateCount = candidateCount } }, cancellationToken);
        return (await asking.ConfigureAwait(false)).Preview;
    }

    /// <summary>Takes the steps in order. Each is asked for only after the last one's result was used, so it may depend on that.</summary>
    public async IAsyncEnumerable<StepResult> StreamAsync(
        IAsyncEnumerable<Step> steps, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        await foreach (var step in steps.WithCancellation(cancellationToken).ConfigureAwait(false))
        {
            yield return await StepAsync(step, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>The run's figures so far.</summary>
    public async Task<Summary> GetSummaryAsync(SummaryOptions? options = null, CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        var request = new GetRunRequest { RunId = Run.RunId, Incarnation = Run.Incarnation, SummaryOptions = options };
        var reply = await servers.RetryAsync(
            channel => Parts.GetRunAsync(channel, request, cancellationToken), cancellationToken).ConfigureAwait(false);
        return reply.Summary;
    }

    /// <summary>Who is served by what after the last step, and where they all are.</summary>
    public async Task<Assignment> GetAssignmentAsync(AssignmentOptions? options = null, CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        var request = new GetRunRequest { RunId = Run.RunId, Incarnation = Run.Incarnation, AssignmentOptions = options ?? new() };
        var reply = await servers.RetryAsync(
            channel => Parts.GetRunAsync(channel, request, cancellationToken), cancellationToken).ConfigureAwait(false);
        return reply.Assignment
            ?? throw new RpcException(new Status(StatusCode.Unimplemented, "The server is too old to give a run's assignment."));
    }

    /// <summary>Ends the stream, and deletes the run if it was started here. It never throws.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref disposed, true))
        {
            return;
        }

        using var patience = new CancellationTokenSource(PatienceInClosing);
        await DetachAsync(patience.Token).ConfigureAwait(false);
        if (!ownsRun)
        {
            return;
        }

        try
        {
            var request = new DeleteRunRequest { RunId = Run.RunId, Incarnation = Run.Incarnation };
            await servers.CallAsync(channel => new HandoverServiceClient(channel)
                .DeleteRunAsync(request, cancellationToken: patience.Token).ResponseAsync, patience.Token).ConfigureAwait(false);
        }
        catch (Exception error) when (error is RpcException or OperationCanceledException or ObjectDisposedException)
        {
            // A run that cannot be deleted now expires by itself.
        }
    }

    internal static Task<LiveRun> StartAsync(Servers servers, Scenario scenario, CancellationToken cancellationToken)
    {
        var run = new LiveRun(servers, ownsRun: true);
        var create = new CreateRunRequest { Scenario = scenario, RunId = RandomId(), WriterId = run.writerId };
        return run.BeginAsync(new StreamHandoversRequest { Create = create, InParts = true }, cancellationToken);
    }

    internal static Task<LiveRun> AttachAsync(Servers servers, string runId, CancellationToken cancellationToken)
    {
        var run = new LiveRun(servers, ownsRun: false);
        return run.BeginAsync(run.Attachment(runId), cancellationToken);
    }

    private static string RandomId() => Guid.NewGuid().ToString("N");

    private StreamHandoversRequest Attachment(string runId) => new()
    {
        Attach = new AttachRun { RunId = runId, WriterId = writerId, Incarnation = Run.Incarnation },
        InParts = true,
    };

    private async Task<StreamHandoversResponse> AskAsync(
        Step step, Func<Step, StreamHandoversRequest> requestOf, CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        var next = step.Clone();
        if (Interlocked.Exchange(ref stepping, 1) == 1)
        {
            throw new InvalidOperationException("A live run takes one step at a time; await each before the next.");
        }

        try
        {
            next.Sequence = LastSequence + 1;
            var reply = await servers.RetryAsync(
                async channel =>
                {
                    if (attached?.Channel != channel)
                    {
                        await OpenAsync(channel, Attachment(Run.RunId), cancellationToken).ConfigureAwait(false);
                    }

                    return await ExchangeAsync(requestOf(next), cancellationToken).ConfigureAwait(false);
                },
                cancellationToken).ConfigureAwait(false);
            LastSequence = reply.Result?.Sequence ?? LastSequence;
            return reply;
        }
        finally
        {
            Volatile.Write(ref stepping, 0);
        }
    }

    private async Task<LiveRun> BeginAsync(StreamHandoversRequest first, CancellationToken cancellationToken)
    {
        Run = await servers.RetryAsync(channel => OpenAsync(channel, first, cancellationToken), cancellationToken).ConfigureAwait(false);
        LastSequence = Run.LastSequence;
        return this;
    }

    private async Task<Run> OpenAsync(GrpcChannel channel, StreamHandoversRequest first, CancellationToken cancellationToken)
    {
        Abandon();
        attached = (channel, new RunStream(channel));
        return (await ExchangeAsync(first, cancellationToken).ConfigureAwait(false)).Run;
    }

    private async Task<StreamHandoversResponse> ExchangeAsync(StreamHandoversRequest request, CancellationToken cancellationToken)
    {
        try
        {
            return await attached!.Value.Stream.ExchangeAsync(request, cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            Abandon();
            throw;
        }
    }

    private async Task DetachAsync(CancellationToken cancellationToken)
    {
        if (attached is var (_, stream))
        {
            await stream.CloseAsync(cancellationToken).ConfigureAwait(false);
            Abandon();
        }
    }

    private void Abandon()
    {
        attached?.Stream.Dispose();
        attached = null;
    }
}
