using System.Net;
using System.Net.Sockets;

namespace Handover.Tests.Support;

/// <summary>A real Redis with its append-only file on, and the nodes that use it, all on loopback.</summary>
internal sealed class TestCluster : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("handover-redis-");
    private readonly int redisPort = FreePort();

    private TestCluster()
    {
    }

    public Child Redis { get; private set; } = null!;

    public string RedisAddress => $"127.0.0.1:{redisPort}";

    public List<Node> Nodes { get; } = [];

    public string Urls => string.Join(',', Nodes.Select(node => node.GrpcUrl));

    /// <param name="fsync">Redis's appendfsync.</param>
    public static async Task<TestCluster> StartAsync(int nodeCount, bool coreEach = false, string fsync = "always")
    {
        var cluster = new TestCluster();
        await cluster.StartRedisAsync(fsync);
        for (var i = 0; i < nodeCount; i++)
        {
            cluster.Nodes.Add(await Node.StartAsync(["--cluster", cluster.RedisAddress], core: coreEach ? i % Environment.ProcessorCount : null));
        }

        return cluster;
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public static async Task AwaitRedisAsync(Child redis)
    {
        while (!(await redis.Output.ReadLineAsync() ?? throw new InvalidOperationException("Redis did not start.")).Contains("Ready to accept"))
        {
        }
    }

    public async Task StartRedisAsync(string fsync = "always")
    {
        Redis?.Dispose();
        Redis = new(["redis-server", "--bind", "127.0.0.1", "--port", $"{redisPort}", "--dir", folder.FullName, "--save", "", "--appendonly", "yes", "--appendfsync", fsync]);
        await AwaitRedisAsync(Redis);
    }

    /// <summary>Starts Redis again, without what it had stored.</summary>
    public Task StartEmptyRedisAsync()
    {
        Redis.Kill();
        folder.Delete(recursive: true);
        folder.Create();
        return StartRedisAsync();
    }

    /// <summary>Starts a node again on the port that it had.</summary>
    public async Task RestartAsync(int index, params string[] flags)
    {
        Nodes[index].Dispose();
        Nodes[index] = await Node.StartAsync(["--cluster", RedisAddress, .. flags], Nodes[index].Port);
    }

    /// <summary>The node that has the cluster's one run in memory.</summary>
    public async Task<Node> HolderAsync() =>
        Nodes[Array.IndexOf(await Task.WhenAll(Nodes.Select(node => node.MetricAsync("handover_live_runs"))), 1.0)];

    public void Dispose()
    {
        Nodes.ForEach(node => node.Dispose());
        Redis.Dispose();
        folder.Delete(recursive: true);
    }
}
