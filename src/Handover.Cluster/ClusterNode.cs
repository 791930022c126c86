using System.Net;
using Handover.Cluster.Nodes;
using Handover.Cluster.Runs;
using Handover.Cluster.Storage;
using Handover.Cluster.Sweeps;
using Handover.Server.Runs;
using Handover.Server.Work;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Handover.Cluster;

/// <summary>
/// What makes a server one node of an Orleans cluster, with Redis for membership and run state. Dispose of it after the server.
/// </summary>
public sealed class ClusterNode : IDisposable
{
    private readonly RedisConnection redis;
    private readonly IPEndPoint address;
    private Membership? membership;

    private ClusterNode(RedisConnection redis, IPEndPoint address)
    {
        this.redis = redis;
        this.address = address;
    }

    /// <summary>Once the server has stopped: how many of its runs got no last snapshot.</summary>
    internal int UnsavedRunCount => membership?.UnsavedRunCount ?? 0;

    /// <param name="connectionString">A redis:// or rediss:// URL, or StackExchange.Redis's HOST:PORT and any options.</param>
    /// <param name="address">Where the other nodes reach this one. Port 0 picks a free one.</param>
    /// <exception cref="ArgumentException">The connection string cannot be read.</exception>
    /// <exception cref="IOException">Redis does not answer, or the address cannot be listened on.</exception>
    public static async Task<ClusterNode> ConnectAsync(string connectionString, string? password, IPEndPoint address)
    {
        var configuration = RedisAddress.Parse(connectionString, password);
        var free = NodeAddress.Claim(address);
        return new(await RedisConnection.OpenAsync(configuration), free);
    }

    /// <summary>For the <c>extend</c> of <see cref="Server.HandoverServer.StartAsync"/>.</summary>
    public void AddTo(IHostApplicationBuilder builder)
    {
        builder.Services.AddSingleton(server => membership = new(redis, address, server));
        builder.Services.AddHostedService(server => server.GetRequiredService<Membership>());
        builder.Services.AddHealthChecks().AddCheck<Membership>("cluster");
        builder.Services.AddSingleton(server => new RunCatalog(redis, server.GetRequiredService<TimeProvider>()));
        builder.Services.AddSingleton<IRunHost, ClusterRunHost>().AddSingleton<ISweepLanes, ClusterLanes>();
    }

    public void Dispose() => redis.Dispose();
}
