using Google.Protobuf;
using Grpc.Core;
using Handover.Server;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Runs;
using Stored = Handover.Storage.V1;

namespace Handover.Cluster.Storage;

/// <summary>Makes a run from its hash, a part at a time and within the node's memory. It blocks its thread.</summary>
internal sealed class RunLoader(RunHash hash, MemoryBudget budget, Limits limits)
{
    // What was admitted once must open again, also on a node whose limits are lower.
    private readonly Limits unlimited = new()
    {
        MaxTerminals = int.MaxValue,
        MaxSatellites = int.MaxValue,
        MaxDays = int.MaxValue,
        MaxDepartedTerminals = limits.MaxDepartedTerminals,
    };

    /// <summary>Of the steps that were taken again.</summary>
    public List<TimeSpan> SolveTimes { get; } = [];

    public HostedRun Load(Stored.Origin origin)
    {
        var run = Resume(origin);
        try
        {
            while (hash.Read($"step:{run.Run.StepCount + 1}") is { } entry)
            {
                Replay(run, entry);
            }

            return run;
        }
        catch
        {
            run.Dispose();
            throw;
        }
    }

    public Lease LoadLease() => Read(Stored.Lease.Parser.ParseFrom(
        hash.Read("lease") ?? throw new Refusal(StatusCode.Unavailable, "the run has changed in the store; try again")));

    public static Lease Read(Stored.Lease lease) =>
        new(lease.StreamId.Length > 0 ? new(lease.StreamId, lease.WriterId) : null, lease.RenewedTime.ToDateTimeOffset());

    private HostedRun Resume(Stored.Origin origin)
    {
        using var memory = new RequestMemory(budget, unlimited);
        var request = origin.Request ?? Parse<V1.CreateRunRequest>(origin.RequestParts, memory);
        if (hash.Read("snapshot") is not { } bytes)
        {
            return new(request, origin.Incarnation, budget, unlimited);
        }

        var snapshot = memory.Parse<Stored.Snapshot>(bytes);
        var terminalParts = hash.Read(snapshot.TerminalParts).Select(Stored.Snapshot.Parser.ParseFrom);
        var replyParts = hash.Read(snapshot.ReplyParts).Select(Stored.Reply.Parser.ParseFrom);
        var saved = new SavedRun(
            scenario => SnapshotReader.Read(snapshot, terminalParts, scenario),
            SnapshotReader.Read(snapshot.Replies, replyParts),
            [.. snapshot.Satellites.Select(satellite => satellite.Id)],
            snapshot.OrbitParts is null ? [] : Parse<Stored.Orbits>(snapshot.OrbitParts, memory).Steps);
        return new(request, origin.Incarnation, budget, unlimited, saved);
    }

    private void Replay(HostedRun run, byte[] bytes)
    {
        using var memory = new RequestMemory(budget, unlimited);
        var entry = memory.Parse<Stored.JournalEntry>(bytes);
        entry = entry.Parts is null ? entry : Parse<Stored.JournalEntry>(entry.Parts, memory);
        SolveTimes.Add(new(entry.SolveTicks));
        run.Replay(entry.Step, unlimited, constellation =>
            new(entry.Moves.ToDictionary(move => move.Key, move => constellation.IndexOf(move.Value) ?? -1), SolveTimes[^1]));
    }

    private T Parse<T>(Stored.Parts parts, RequestMemory memory)
        where T : IMessage, new()
    {
        memory.Expect(Math.Min(unlimited.MaxMessageBytes, (long)parts.Count * Parts.TargetBytes), isCompressed: false);
        return memory.Parse<T>(Parts.Join([.. hash.Read(parts)]));
    }
}
