using System.Security.Cryptography;
using Grpc.Core;
using Handover.Server;
using StackExchange.Redis;

namespace Handover.Cluster.Nodes;

/// <summary>
/// Proves that a call comes from a node, which has checked the user's token: only those who can read Redis know it.
/// </summary>
internal sealed class ClusterSecret(byte[] value)
{
    private const string Key = "handover:secret";

    public byte[] Value => value;

    public static async Task<ClusterSecret> ShareAsync(IDatabase redis)
    {
        await redis.StringSetAsync(Key, RandomNumberGenerator.GetBytes(32), when: When.NotExists);
        return new((byte[])(await redis.StringGetAsync(Key))!);
    }

    public void Require(byte[] presented)
    {
        if (!CryptographicOperations.FixedTimeEquals(value, presented))
        {
            throw new Refusal(StatusCode.Unavailable, "the nodes do not share a secret; restart them all, on one Redis");
        }
    }
}
