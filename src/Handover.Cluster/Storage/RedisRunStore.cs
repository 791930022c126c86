using System.Diagnostics;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Handover.Core.Runs;
using Handover.Server;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Runs;
using Handover.Server.Work;
using Stored = Handover.Storage.V1;

namespace Handover.Cluster.Storage;

/// <summary>
/// Keeps a run as a snapshot and a journal of the steps since (see run.proto). A step writes only its own entry. A new
/// snapshot is written when replaying the journal would be felt, and would take five times what the last snapshot did,
/// so snapshots add a fifth at most.
/// </summary>
internal sealed class RedisRunStore(RedisConnection redis, RunKey key, RunServices services) : IRunStore
{
    private const int FormatVersion = 2;
    private const int ReplayPerSnapshot = 5;
    private const int MovesPerPart = 10_000;

    // The rest of Redis's memory is for the runs that it has to grow in.
    private const double AdmittedShare = 0.8;

    private static readonly TimeSpan ShortestReplay = TimeSpan.FromSeconds(0.3);

    // What an entry costs besides its solve; this also bounds the length of a small run's journal.
    private static readonly TimeSpan EntryTime = TimeSpan.FromMilliseconds(1);

    private readonly RunHash hash = new(redis.Database, key, services.Log);
    private Stored.Parts requestParts = new();
    private TimeSpan replayTime;
    private TimeSpan snapshotTime;

    public bool HasJournal { get; private set; }

    public async Task<(HostedRun Run, Lease Lease)?> LoadAsync()
    {
        if (await FindOriginAsync() is not { } origin)
        {
            return null;
        }

        // Format 1.
        if (origin.Request is { } request)
        {
            origin.Incarnation = HostedRun.NewIncarnation();
            await using var update = new HashUpdate(hash, timeToLive: null);
            await SetOriginAsync(update, request, origin.Incarnation);
            await update.CommitAsync();
        }
        else
        {
            requestParts = origin.RequestParts;
        }

        var loader = new RunLoader(hash, services.Memory, services.Limits);
        var (lease, run) = await OwnThread.RunAsync(() => (loader.LoadLease(), loader.Load(origin)), CancellationToken.None);
        HasJournal = loader.SolveTimes.Count > 0;
        replayTime = loader.SolveTimes.Aggregate(TimeSpan.Zero, (sum, time) => sum + time + EntryTime);
        services.Log.RunRestored(key.RunId, run.Run.StepCount, loader.SolveTimes.Count);
        return (run, lease);
    }

    public async Task<string?> FindIncarnationAsync() => (await FindOriginAsync())?.Incarnation;

    public async Task CreateAsync(HostedRun run, V1.CreateRunRequest request, Lease lease)
    {
        await RequireRoomAsync(request.CalculateSize() + MemoryEstimate.Stored(run.Size));
        await using var update = new HashUpdate(hash, TimeToLive(lease));

        // A server of format 1 that comes upon the first parts alone must find a version that it refuses.
        update.Set("origin", new Stored.Origin { FormatVersion = FormatVersion });
        await SetOriginAsync(update, request, run.Incarnation);
        update.Set("lease", Write(lease));
        update.Set("listing", run.List());
        await update.CommitAsync(onlyParts: [requestParts]);
        HasJournal = false;
        replayTime = TimeSpan.Zero;
    }

    public async Task AppendAsync(HostedRun run, V1.Step step, StepResult result, Lease lease)
    {
        await using (var update = new HashUpdate(hash, TimeToLive(lease)))
        {
            var entry = new Stored.JournalEntry { Step = step, SolveTicks = result.SolveTime.Ticks };
            var moves = MovesOf(result, run.Run);
            if (result.Decisions.Count <= MovesPerPart && entry.CalculateSize() <= Parts.TargetBytes)
            {
                entry.Moves.MergeFrom(moves.SingleOrDefault()?.Moves ?? []);
            }
            else
            {
                entry = new() { Parts = await update.AddAsync(moves.Prepend(entry).SelectMany(Cut)) };
            }

            update.Set($"step:{result.Sequence}", entry);
            update.Set("lease", Write(lease));
            update.Set("listing", run.List());
            await update.CommitAsync();
        }

        HasJournal = true;
        replayTime += result.SolveTime + EntryTime;
        if (replayTime > ShortestReplay && replayTime > ReplayPerSnapshot * snapshotTime)
        {
            await TryCompactAsync(run);
        }
    }

    public Task RenewAsync(Lease lease) => hash.WriteAsync([new("lease", Write(lease).ToByteArray())], TimeToLive(lease));

    public Task DeleteAsync() => hash.DeleteAsync();

    /// <summary>Replaces the journal with a snapshot. If that fails, the journal still has everything.</summary>
    public async Task<bool> TryCompactAsync(HostedRun run)
    {
        if (!HasJournal)
        {
            return true;
        }

        await redis.SnapshotTurns.WaitAsync();
        var started = Stopwatch.GetTimestamp();
        try
        {
            await CompactAsync(run);
            HasJournal = false;
        }
        catch (Exception e) when (e is Refusal or OutOfMemoryException)
        {
            services.Log.SnapshotFailed(key.RunId, e.Message);
        }
        finally
        {
            redis.SnapshotTurns.Release();
        }

        replayTime = TimeSpan.Zero;
        snapshotTime = Stopwatch.GetElapsedTime(started);
        return !HasJournal;
    }

    private static IEnumerable<byte[]> Cut(IMessage message) => message.ToByteArray().Chunk(Parts.TargetBytes);

    private static IEnumerable<Stored.JournalEntry> MovesOf(StepResult result, Run run) => result.Decisions
        .Where(decision => decision.Satellite != decision.Previous)
        .Select(move => KeyValuePair.Create(move.TerminalId, Reply.IdOf(move.Satellite, run.Constellation)))
        .Chunk(MovesPerPart)
        .Select(moves => new Stored.JournalEntry { Moves = { moves.ToDictionary() } });

    private static Stored.Lease Write(Lease lease) => new()
    {
        StreamId = lease.Writer?.StreamId ?? "",
        WriterId = lease.Writer?.WriterId ?? "",
        RenewedTime = lease.RenewedAt.ToTimestamp(),
    };

    private TimeSpan TimeToLive(Lease lease) => lease.ExpiresAt(services.Limits) - services.Clock.GetUtcNow();

    private async Task CompactAsync(HostedRun run)
    {
        var state = run.Run.Save();
        await using var update = new HashUpdate(hash, timeToLive: null);
        var snapshot = SnapshotWriter.Write(state, run.Run.Scenario);
        snapshot.TerminalParts = await update.AddAsync(SnapshotWriter.TerminalParts(state));
        snapshot.ReplyParts = await update.AddAsync(SnapshotWriter.ReplyParts(run.Replies));
        List<Stored.Parts> kept = [requestParts, snapshot.TerminalParts, snapshot.ReplyParts];
        if (run.Orbits.StepsInUse.Any())
        {
            snapshot.OrbitParts = await update.AddAsync(Cut(new Stored.Orbits { Steps = { run.Orbits.StepsInUse } }));
            kept.Add(snapshot.OrbitParts);
        }

        update.Set("snapshot", snapshot);
        await update.CommitAsync(onlyParts: kept);
    }

    private async Task SetOriginAsync(HashUpdate update, V1.CreateRunRequest request, string incarnation)
    {
        requestParts = await update.AddAsync(Cut(request));
        update.Set("origin", new Stored.Origin
        {
            FormatVersion = FormatVersion,
            RequestParts = requestParts,
            Incarnation = incarnation,
        });
    }

    private async Task<Stored.Origin?> FindOriginAsync()
    {
        var origin = Stored.Origin.Parser.ParseFrom(await hash.OpenAsync("origin") ?? []);
        if (origin.FormatVersion > FormatVersion)
        {
            throw new Refusal(
                StatusCode.FailedPrecondition,
                $"the run is stored in format {origin.FormatVersion}, and this server reads up to {FormatVersion}; upgrade it");
        }

        return origin is { Request: null, RequestParts: null } ? null : origin;
    }

    // A full Redis refuses every run's steps, and the nodes' own heartbeats.
    private async Task RequireRoomAsync(long bytes)
    {
        var (usedBytes, limitBytes) = await hash.MemoryAsync();
        var freeBytes = Math.Max(0, (long)(AdmittedShare * limitBytes) - usedBytes);
        if (limitBytes > 0 && bytes > freeBytes)
        {
            throw new Refusal(
                StatusCode.ResourceExhausted,
                $"the run needs about {(bytes >> 20) + 1} MiB in Redis, but only {freeBytes >> 20} "
                + $"of its {limitBytes >> 20} MiB are free for new runs (maxmemory)");
        }
    }
}
