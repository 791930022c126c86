using Google.Protobuf;
using Handover.Server.Replies;
using StackExchange.Redis;
using Stored = Handover.Storage.V1;

namespace Handover.Cluster.Storage;

/// <summary>
/// One change to a run's hash, sent in writes of bounded size; a small one is a single write. Parts mean nothing until a field
/// names them, so a change whose fields are set after its parts takes effect all at once, in its last write.
/// </summary>
/// <param name="timeToLive">Null keeps the one that the hash has.</param>
internal sealed class HashUpdate(RunHash hash, TimeSpan? timeToLive) : IAsyncDisposable
{
    private readonly List<HashEntry> pending = [];
    private readonly List<RedisValue> uncommitted = [];

    public void Set(string field, IMessage value) => pending.Add(new(field, value.ToByteArray()));

    /// <summary>Each part is made only when there is room for it.</summary>
    public async Task<Stored.Parts> AddAsync(IEnumerable<byte[]> values)
    {
        var parts = new Stored.Parts { Id = Guid.NewGuid().ToString("N") };
        foreach (var value in values)
        {
            pending.Add(new(RunHash.FieldOf(parts, parts.Count++), value));
            if (pending.Sum(field => field.Value.Length()) >= Parts.TargetBytes)
            {
                await hash.WriteAsync(pending, timeToLive);
                uncommitted.AddRange(pending.Select(field => field.Name));
                pending.Clear();
            }
        }

        return parts;
    }

    /// <param name="onlyParts">If given, the journal and all other parts are dropped.</param>
    public async Task CommitAsync(IEnumerable<Stored.Parts>? onlyParts = null)
    {
        await hash.WriteAsync(pending, timeToLive, onlyParts);
        uncommitted.Clear();
    }

    /// <summary>
    /// Takes back what a failed change has written, which may be what has filled Redis. If the commit was made after all, the
    /// hash has another version and nothing is removed. What is left goes with the next snapshot.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        if (uncommitted.Count > 0)
        {
            await hash.RemoveAsync(uncommitted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
