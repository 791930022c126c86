using Grpc.Core;
using Handover.Core.Runs;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Telemetry;
using Handover.Server.Watching;
using Handover.Server.Work;
using Microsoft.Extensions.Logging;

namespace Handover.Server.Runs;

/// <summary>What every run of a server shares.</summary>
internal sealed record RunServices(
    Limits Limits,
    RunQuota Quota,
    MemoryBudget Memory,
    LiveWork Work,
    Metrics Metrics,
    TimeProvider Clock,
    ILogger<RunKeeper> Log);

/// <summary>
/// The life of one run, the same in one process as in a cluster. It lets one call at a time at the run. A failed write to
/// the store drops the run from memory, so that the next call finds it as the store has it.
/// </summary>
internal sealed class RunKeeper(string runId, IRunStore store, RunServices services) : IRunKeeper, IDisposable
{
    // Work on so many terminals is taken to be long until it has shown otherwise.
    private const int ManyTerminals = 10_000;

    private readonly SemaphoreSlim turn = new(1);
    private readonly EndedFeed endedFeed = new(services.Clock);
    private volatile Held? held;

    public bool IsVacant => held is null && endedFeed.IsEmpty && turn.CurrentCount > 0;

    /// <summary>As of the last step that was answered; null unless the run is in memory.</summary>
    public V1.ListedRun? Listing => held is { } present && Now < present.Lease.ExpiresAt(services.Limits)
        ? new(present.Listing) { HasWriter = present.Lease.HasWriterAt(Now) }
        : null;

    private DateTimeOffset Now => services.Clock.GetUtcNow();

    public Task<V1.Run> CreateAsync(V1.CreateRunRequest request, Caller caller) => InTurnAsync(caller, async () =>
    {
        var present = await FindAsync();
        if (present is null)
        {
            present = await MakeAsync(request, caller);
        }
        else if (!present.Run.WasMadeBy(request))
        {
            throw new Refusal(
                StatusCode.AlreadyExists, "run_id", $"is {Refusal.Quote(runId)}, which a run with another scenario has");
        }
        else if (caller.Writer is { } writer)
        {
            await LeaseAsync(present, present.Lease.AttachedBy(writer, Now));
        }

        return present.Run.Describe(services.Limits);
    });

    public Task<V1.Run> AttachAsync(Caller caller) => WithRunAsync(caller, async present =>
    {
        await LeaseAsync(present, present.Lease.AttachedBy(caller.Writer!, Now));
        return present.Run.Describe(services.Limits);
    });

    public Task RenewAsync(bool isAttached, Caller caller) => WithRunAsync(caller, async present =>
    {
        var isWriter = present.Lease.Writer == caller.Writer;
        await LeaseAsync(present, isWriter ? new(isAttached ? caller.Writer : null, Now) : present.Lease);
        return present;
    });

    public Task<byte[][]> StepAsync(V1.Step step, Caller caller) => WithRunAsync(caller, async present =>
    {
        var lease = present.Lease.UsedBy(caller.Writer, Now);
        if (present.Run.Recall(step) is { } earlier)
        {
            await LeaseAsync(present, lease);
            return earlier;
        }

        var result = await DecideAsync(present, step, caller);
        present.Lease = lease with { RenewedAt = Now };
        await WriteAsync(() => store.AppendAsync(present.Run, step, result, present.Lease));
        services.Metrics.Count(result, isLive: true);
        present.Listing = present.Run.List();
        var reply = present.Run.Replies.All.Last();
        present.Watched?.Feed.Add(reply);
        return reply.Result;
    });

    public Task<byte[][]> PreviewAsync(V1.PreviewStepRequest request, Caller caller) => WithRunAsync(caller, async present =>
    {
        var step = request.Step ?? throw Refusal.Invalid("step", "is missing");
        if (present.Lease.ReadAt(Now) is var lease && lease != present.Lease)
        {
            await LeaseAsync(present, lease);
        }

        return await WorkOnAsync(present, step, caller, stop => present.Run.Preview(request, services.Memory, services.Limits, stop));
    });

    public Task<RunReport> GetAsync(V1.SummaryOptions? options, V1.AssignmentOptions? assignment, Caller caller) =>
        WithRunAsync(caller, async present =>
        {
            await LeaseAsync(present, present.Lease.ReadAt(Now));
            var run = present.Run.Run;
            var bytes = MemoryEstimate.Summary(run.KnownTerminalCount)
                + (assignment is null ? 0 : MemoryEstimate.Assignment(run.TerminalCount, run.Constellation.Count));
            using var memory = services.Memory.ForMessage("the summary", bytes);
            return await services.Work.RunAsync(Report, run.KnownTerminalCount >= ManyTerminals, caller.Cancellation);

            RunReport Report() => new(
                present.Run.Describe(services.Limits),
                SummaryReply.Of(run.Summarize(), options),
                assignment is null ? null : AssignmentReply.Of(Copy(run, assignment), present.Run.Incarnation, assignment));
        });

    public async Task<RunNews> WatchAsync(V1.WatchRunRequest request, Caller caller)
    {
        try
        {
            var watched = held?.Watched is { } known && caller.Means(known.Feed.Incarnation)
                ? known
                : await WithRunAsync(caller, present => Task.FromResult(present.Watched ??= Watch(present.Run)));
            return await watched.NextAsync(request, caller.Cancellation);
        }
        catch (Refusal refusal) when (refusal.StatusCode == StatusCode.NotFound && endedFeed.RestFor(request, caller) is { } rest)
        {
            return rest;
        }
    }

    public async Task DeleteAsync(Caller caller)
    {
        // A run that is still being made or restored has no step to cancel yet, but the call that waits for it may.
        var waiting = turn.WaitAsync(CancellationToken.None);
        while (!waiting.IsCompleted)
        {
            if (held is { } present && caller.Means(present.Run.Incarnation))
            {
                await present.Deletion.CancelAsync();
            }

            await Task.WhenAny(waiting, Task.Delay(LiveWork.ShortTime, CancellationToken.None));
        }

        try
        {
            DropIfExpired();
            if ((held?.Run.Incarnation ?? await store.FindIncarnationAsync()) is not { } found || !caller.Means(found))
            {
                throw NotFound();
            }

            Drop();
            await store.DeleteAsync();
            services.Log.RunDeleted(runId);
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>Lets go of a run that has been idle too long. The store forgets it by itself.</summary>
    public void Expire()
    {
        endedFeed.Expire();
        if (turn.Wait(0))
        {
            try
            {
                DropIfExpired();
            }
            finally
            {
                turn.Release();
            }
        }
    }

    /// <summary>Lets go of the run, if it is in memory, after one last use of it.</summary>
    public Task ReleaseAsync(Func<HostedRun, Task> lastUse) => InTurnAsync(new("", null, default), async () =>
    {
        using var present = held;
        held = null;
        present?.Watched?.Dispose();
        await (present is null ? Task.CompletedTask : lastUse(present.Run));
        return true;
    });

    /// <summary>Frees the run's memory, and leaves the store as it is.</summary>
    public void Dispose()
    {
        Drop();
        endedFeed.Dispose();
    }

    private static AssignmentCopy Copy(Run run, V1.AssignmentOptions options) =>
        run.CopyAssignment(options.HasMaxTerminalCount ? options.MaxTerminalCount : int.MaxValue);

    private WatchedRun Watch(HostedRun run)
    {
        var incarnation = run.Incarnation;
        return new(new(run, services.Memory), new(incarnation, CopyAsync, services));

        Task<AssignmentCopy> CopyAsync(V1.AssignmentOptions options, CancellationToken cancellation) =>
            WithRunAsync(new(incarnation, null, cancellation), present => Task.FromResult(Copy(present.Run.Run, options)));
    }

    private async Task<Held> MakeAsync(V1.CreateRunRequest request, Caller caller)
    {
        var place = services.Quota.Take();
        HostedRun? run = null;
        try
        {
            run = await services.Work.RunAsync(
                () => new HostedRun(request, HostedRun.NewIncarnation(), services.Memory, services.Limits),
                isLong: false,
                caller.Cancellation);
            var lease = new Lease(caller.Writer, Now);
            await store.CreateAsync(run, request, lease);
            services.Log.RunCreated(runId, run.Run.TerminalCount, run.Run.Scenario.Constellation.Count);
            return held = new(run, place, lease);
        }
        catch
        {
            run?.Dispose();
            place.Dispose();
            throw;
        }
    }

    private Task<StepResult> DecideAsync(Held present, V1.Step step, Caller caller) => WorkOnAsync(present, step, caller, stop =>
    {
        var result = present.Run.Take(step, services.Limits, stop);
        present.WasLastStepLong = result.SolveTime > LiveWork.ShortTime;
        try
        {
            present.Run.Answer();
        }
        catch (OutOfMemoryException)
        {
            // The step is taken, so it must go on to the store. Its reply is made when it is next asked for.
        }

        return result;
    });

    // Deleting the run cancels the work.
    private async Task<T> WorkOnAsync<T>(Held present, V1.Step step, Caller caller, Func<CancellationToken, T> work)
    {
        using var memory = services.Memory.ForMessage("the step", MemoryEstimate.Changes(step.Terminals.Count + step.Choices.Count));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(caller.Cancellation, present.Deletion.Token);
        try
        {
            var isLong = present.WasLastStepLong || step.Terminals.Count >= ManyTerminals || step.ElementFiles.Count > 0;
            return await services.Work.RunAsync(() => work(stop.Token), isLong, stop.Token);
        }
        catch (Exception e) when (e is not Refusal && present.Deletion.IsCancellationRequested)
        {
            throw NotFound();
        }
    }

    private Task LeaseAsync(Held present, Lease lease) => WriteAsync(() => store.RenewAsync(present.Lease = lease));

    private async Task WriteAsync(Func<Task> write)
    {
        try
        {
            await write();
        }
        catch
        {
            Drop();
            throw;
        }
    }

    private Task<T> WithRunAsync<T>(Caller caller, Func<Held, Task<T>> call) => InTurnAsync(caller, async () =>
        await FindAsync() is { } present && caller.Means(present.Run.Incarnation) ? await call(present) : throw NotFound());

    private async Task<T> InTurnAsync<T>(Caller caller, Func<Task<T>> call)
    {
        await turn.WaitAsync(caller.Cancellation);
        try
        {
            return await call();
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task<Held?> FindAsync()
    {
        DropIfExpired();
        if (held is null && await store.LoadAsync() is var (run, lease))
        {
            held = new(run, services.Quota.Take(regardless: true), lease);
        }

        return held;
    }

    private void DropIfExpired()
    {
        if (held is { } present && Now >= present.Lease.ExpiresAt(services.Limits))
        {
            Drop();
            services.Log.RunExpired(runId);
        }
    }

    private void Drop()
    {
        var present = Interlocked.Exchange(ref held, null);
        present?.Dispose();
        if (present?.Watched is { } watched)
        {
            endedFeed.Keep(watched.Feed);
        }
    }

    private Refusal NotFound() => new(
        StatusCode.NotFound,
        "run_id",
        $"is {Refusal.Quote(runId)}, but there is no such run; it may have been deleted or have expired");

    private sealed class Held(HostedRun run, IDisposable place, Lease lease) : IDisposable
    {
        public HostedRun Run => run;

        public Lease Lease { get; set; } = lease;

        public V1.ListedRun Listing { get; set; } = run.List();

        /// <summary>Null until somebody watches.</summary>
        public WatchedRun? Watched { get; set; }

        public bool WasLastStepLong { get; set; } = run.Run.TerminalCount >= ManyTerminals;

        /// <summary>It has no timer, and a deletion may come at any time, so it is never disposed of.</summary>
        public CancellationTokenSource Deletion { get; } = new();

        public void Dispose()
        {
            run.Dispose();
            place.Dispose();
        }
    }
}
