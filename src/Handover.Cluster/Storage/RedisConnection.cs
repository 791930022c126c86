using Handover.Cluster.Nodes;
using StackExchange.Redis;

namespace Handover.Cluster.Storage;

/// <summary>The connection through which a node stores its runs. Orleans has another, for the table of members.</summary>
internal sealed class RedisConnection(ConfigurationOptions configuration, ConnectionMultiplexer multiplexer) : IDisposable
{
    // Format 1 may have a whole snapshot in one field. A Redis that is down is known at once, without this.
    private const int LeastTimeoutMs = 30_000;

    public ConfigurationOptions Configuration => configuration;

    public IDatabase Database { get; } = multiplexer.GetDatabase();

    public bool IsConnected => multiplexer.IsConnected;

    /// <summary>A few at a time, so that many neither fill memory nor keep steps waiting for the connection.</summary>
    public SemaphoreSlim SnapshotTurns { get; } = new(4);

    /// <exception cref="IOException">Its message names the cause.</exception>
    public static async Task<RedisConnection> OpenAsync(ConfigurationOptions configuration)
    {
        var patient = configuration.Clone();
        patient.SyncTimeout = patient.AsyncTimeout = Math.Max(LeastTimeoutMs, configuration.AsyncTimeout);
        ConnectionMultiplexer? multiplexer = null;
        try
        {
            multiplexer = await ConnectionMultiplexer.ConnectAsync(patient);

            // This shows that it takes writes.
            await ClusterSecret.ShareAsync(multiplexer.GetDatabase());
            return new(configuration, multiplexer);
        }
        catch (Exception e) when (e is RedisException or RedisCommandException or TimeoutException)
        {
            multiplexer?.Dispose();
            var cause = e is RedisServerException ? $"answers: {e.Message}" : await RedisDiagnosis.ExplainAsync(configuration);
            throw new IOException($"Redis at {EndPointCollection.ToString(configuration.EndPoints[0])} {cause}", e);
        }
    }

    public void Dispose()
    {
        multiplexer.Dispose();
        SnapshotTurns.Dispose();
    }
}
