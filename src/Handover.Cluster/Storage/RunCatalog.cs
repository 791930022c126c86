using Grpc.Core;
using Handover.Server;
using Handover.Server.Runs;
using StackExchange.Redis;
using Stored = Handover.Storage.V1;

namespace Handover.Cluster.Storage;

/// <summary>Lists runs from Redis alone, so that it needs none of their nodes and restores none of them.</summary>
internal sealed class RunCatalog(RedisConnection redis, TimeProvider clock)
{
    private const int KeysPerScan = 1000;

    public Task<IReadOnlyCollection<string>> ListIdsAsync(string owner, CancellationToken cancellation) =>
        CallAsync<IReadOnlyCollection<string>>(async () =>
        {
            // An owner's name is hexadecimal, so it holds nothing that a pattern gives a meaning to.
            var prefix = RunHash.KeyOf(new(owner, ""));
            HashSet<string> ids = [];
            foreach (var server in redis.Database.Multiplexer.GetServers().Where(IsPrimary))
            {
                var keys = server.KeysAsync(redis.Database.Database, $"{prefix}*", KeysPerScan);
                await foreach (var key in keys.WithCancellation(cancellation))
                {
                    ids.Add(key.ToString()[prefix.Length..]);
                }
            }

            return redis.IsConnected ? ids : throw Away();
        });

    /// <summary>Null for a run that is gone, or is still being written for the first time.</summary>
    public Task<V1.ListedRun?> FindAsync(RunKey key) => CallAsync(async () =>
    {
        var fields = await redis.Database.HashGetAsync(RunHash.KeyOf(key), ["lease", "listing"]);
        if (fields[0].IsNull)
        {
            return null;
        }

        var listed = V1.ListedRun.Parser.ParseFrom((byte[]?)fields[1] ?? []);
        listed.RunId = key.RunId;
        listed.HasWriter = RunLoader.Read(Stored.Lease.Parser.ParseFrom((byte[]?)fields[0])).HasWriterAt(clock.GetUtcNow());
        return listed;
    });

    private static bool IsPrimary(IServer server) => server is { IsConnected: true, IsReplica: false };

    private static Refusal Away() =>
        new(StatusCode.Unavailable, "Redis, which stores the runs, is away or refuses to list them (SCAN); try again");

    private static async Task<T> CallAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (Exception e) when (e is RedisException or RedisCommandException or TimeoutException)
        {
            throw Away();
        }
    }
}
