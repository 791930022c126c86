using System.Text;
using Grpc.Core;
using Handover.Server;
using Handover.Server.Runs;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;
using Stored = Handover.Storage.V1;

namespace Handover.Cluster.Storage;

/// <summary>
/// The Redis hash of one run. Each write is one script, so it is whole or not at all, and it is made only if the hash's
/// "version" is the one that this writer last saw. A node that wrongly thinks that it still holds the run thus cannot
/// overwrite its successor. Nor can one that has read the hash while another wrote it, so reads need not be atomic.
/// </summary>
internal sealed class RunHash(IDatabase redis, RunKey run, ILogger log)
{
    // ARGV: the version expected, the new one, the time to live in ms (0 keeps it), the ids of the parts to keep if the
    // journal and all other parts are to go, then fields and values.
    private const string WriteScript = """
        if (redis.call('HGET', KEYS[1], 'version') or '') ~= ARGV[1] then return 0 end
        redis.call('HSET', KEYS[1], 'version', ARGV[2], unpack(ARGV, 5))
        if ARGV[3] ~= '0' then redis.call('PEXPIRE', KEYS[1], ARGV[3]) end
        if ARGV[4] ~= '' then
          for _, field in ipairs(redis.call('HKEYS', KEYS[1])) do
            local id = string.match(field, '^part:(%x+):')
            if string.match(field, '^step:') or (id and not string.find(ARGV[4], '<' .. id .. '>', 1, true)) then
              redis.call('HDEL', KEYS[1], field)
            end
          end
        end
        return 1
        """;

    // ARGV: the version expected, the new one, then fields. A full Redis runs a script whose first write frees memory.
    private const string RemoveScript = """
        if redis.call('HGET', KEYS[1], 'version') ~= ARGV[1] then return 0 end
        for i = 3, #ARGV do redis.call('HDEL', KEYS[1], ARGV[i]) end
        redis.call('HSET', KEYS[1], 'version', ARGV[2])
        return 1
        """;

    // Zeros from a Redis that withholds INFO.
    private const string MemoryScript = """
        local info = redis.pcall('INFO', 'memory')
        if type(info) ~= 'string' then return {0, 0} end
        return {tonumber(string.match(info, 'used_memory:(%d+)') or 0), tonumber(string.match(info, 'maxmemory:(%d+)') or 0)}
        """;

    private readonly RedisKey key = KeyOf(run);
    private string version = "";

    public static string KeyOf(RunKey run) => $"handover:run:{run.Owner}:{run.RunId}";

    public static string FieldOf(Stored.Parts parts, int index) => $"part:{parts.Id}:{index}";

    /// <summary>Begins to read the hash as it is now; null if there is none.</summary>
    public async Task<byte[]?> OpenAsync(string field)
    {
        var values = await CallAsync(() => redis.HashGetAsync(key, ["version", field]));
        version = (string?)values[0] ?? "";
        return values[1];
    }

    /// <summary>It blocks, for a thread that restores a run; null if there is no such field.</summary>
    public byte[]? Read(string field) => CallAsync(() => redis.HashGetAsync(key, field)).GetAwaiter().GetResult();

    /// <summary>Each is read when it is asked for.</summary>
    public IEnumerable<byte[]> Read(Stored.Parts? parts) =>
        Enumerable.Range(0, parts?.Count ?? 0).Select(index => Read(FieldOf(parts!, index)) ?? throw Missing());

    /// <param name="timeToLive">Null keeps the one that the hash has.</param>
    /// <param name="onlyParts">If given, the journal and all other parts are dropped.</param>
    public Task WriteAsync(IEnumerable<HashEntry> fields, TimeSpan? timeToLive, IEnumerable<Stored.Parts>? onlyParts = null)
    {
        var ms = timeToLive is { } time ? Math.Max(1, (long)time.TotalMilliseconds) : 0;
        var kept = string.Concat(onlyParts?.Select(parts => $"<{parts.Id}>") ?? []);
        return ChangeAsync(WriteScript, [ms, kept, .. fields.SelectMany(field => new[] { field.Name, field.Value })]);
    }

    public Task RemoveAsync(IEnumerable<RedisValue> fields) => ChangeAsync(RemoveScript, [.. fields]);

    public Task DeleteAsync() => CallAsync(() => redis.KeyDeleteAsync(key));

    /// <summary>Of the whole Redis. The limit is 0 if there is none.</summary>
    public async Task<(long UsedBytes, long LimitBytes)> MemoryAsync()
    {
        var figures = await CallAsync(() => redis.ScriptEvaluateAsync(MemoryScript, [key]));
        return ((long)figures[0], (long)figures[1]);
    }

    private static Refusal Changed() => new(StatusCode.Unavailable, "the run has changed in the store; try again");

    private Refusal Missing() => Encoding.ASCII.GetString(Read("version") ?? []) == version
        ? new(StatusCode.DataLoss, "a part of the run is missing from Redis; delete the run")
        : Changed();

    private async Task ChangeAsync(string script, RedisValue[] arguments)
    {
        var next = Guid.NewGuid().ToString("N");
        var outcome = await CallAsync(() => redis.ScriptEvaluateAsync(script, [key], [version, next, .. arguments]));
        version = (int)outcome == 1 ? next : throw Changed();
    }

    private async Task<T> CallAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (Exception e) when (e is RedisException or TimeoutException)
        {
            // The library's other messages hold the key, and with it the name of the owner.
            log.StoreFailed(run.RunId, e is RedisServerException ? e.Message : e.GetType().Name);
            var isFull = e is RedisServerException && e.Message.Contains("OOM ", StringComparison.Ordinal);
            var cause = isFull ? "is full (maxmemory)" : "is away or refuses the write";
            throw new Refusal(StatusCode.Unavailable, $"Redis, which stores the run, {cause}; try again");
        }
    }
}
