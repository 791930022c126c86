using System.Net;
using Handover.Cluster.Runs;
using Handover.Cluster.Storage;
using Handover.Server;
using Handover.Server.Memory;
using Handover.Server.Runs;
using Handover.Server.Services;
using Handover.Server.Work;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Clustering.Redis;
using Orleans.Configuration;

namespace Handover.Cluster.Nodes;

/// <summary>
/// One stay of this node in the cluster: an Orleans silo, in a host of its own. A silo that is out can never come back, so
/// the server outlives it and starts another.
/// </summary>
internal sealed class Member : IFatalErrorHandler, IAsyncDisposable
{
    // For Orleans's own part in leaving. Snapshots take as long as they take.
    private static readonly TimeSpan LeavingTime = TimeSpan.FromSeconds(10);

    private readonly IHost host;
    private readonly CancellationTokenSource left = new();
    private volatile string? fatalCause;
    private Task? stopping;

    private Member(RedisConnection redis, ClusterSecret secret, IPEndPoint address, IServiceProvider server)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        Type[] shared =
        [
            typeof(ILoggerFactory), typeof(Limits), typeof(MemoryBudget), typeof(Faults), typeof(RunServices), typeof(Simulator),
        ];
        foreach (var type in shared)
        {
            builder.Services.AddSingleton(type, server.GetRequiredService(type));
        }

        builder.Services.AddSingleton<IHostLifetime, OwnersLifetime>();
        builder.Services.AddSingleton(redis).AddSingleton(secret).AddSingleton(Residents);
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = Timeout.InfiniteTimeSpan);
        builder.Services.AddOrleans(silo => Configure(silo, redis, address));

        // Orleans's own would print a stack trace and abort the process.
        builder.Services.AddSingleton<IFatalErrorHandler>(this);
        host = builder.Build();
        Secret = secret;
        Left = left.Token;
        Grains = host.Services.GetRequiredService<IGrainFactory>();
        Members = host.Services.GetRequiredService<IClusterMembershipService>();
        Address = host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
    }

    public IGrainFactory Grains { get; }

    public IClusterMembershipService Members { get; }

    public ClusterSecret Secret { get; }

    public Residents Residents { get; } = new();

    /// <summary>After this, no call that was made through it is ever answered.</summary>
    public CancellationToken Left { get; }

    private SiloAddress Address { get; }

    private IMembershipTable Table => host.Services.GetRequiredService<IMembershipTable>();

    public static async Task<Member> JoinAsync(
        RedisConnection redis, IPEndPoint address, IServiceProvider server, CancellationToken cancellation)
    {
        var member = new Member(redis, await ClusterSecret.ShareAsync(redis.Database), address, server);
        try
        {
            // It starts first, because joining waits for every node that is not known to be dead.
            var watch = new PeerWatch(member.Members, member.Address, server.GetRequiredService<ILogger<PeerWatch>>());
            _ = watch.RunAsync(member.Left);
            await member.host.StartAsync(cancellation);
            return member;
        }
        catch
        {
            await member.DisposeAsync();
            throw;
        }
    }

    /// <summary>Why the table of members no longer has this one; null if it does. It throws if Redis does not answer.</summary>
    public async Task<string?> FindEvictionAsync(CancellationToken cancellation)
    {
        const string Forgotten = "Redis has lost the table of members, or has gone back to an older one";
        try
        {
            var knownVersion = Members.CurrentSnapshot.Version.Value;
            var table = await Table.ReadAllAsync(cancellation);
            return table.TryGet(Address)?.Item1.Status switch
            {
                SiloStatus.Dead => "the other nodes have declared it dead, because it did not answer",
                SiloStatus.Active when table.Version.Version >= knownVersion => fatalCause,
                _ => Forgotten,
            };
        }
        catch (RedisClusteringException)
        {
            // A silo that stops writes that into the table, and tries for minutes if there is none.
            await Table.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellation);
            return Forgotten;
        }
    }

    /// <summary>Hands the runs over, each with a snapshot.</summary>
    /// <returns>False if it has given up, as when Redis is away. Disposing of it then takes minutes.</returns>
    public async Task<bool> TryLeaveAsync()
    {
        Residents.BeginLeaving();
        stopping = host.StopAsync(Left);
        do
        {
            await Task.WhenAny(stopping, Task.Delay(LeavingTime));
        }
        while (!stopping.IsCompleted && Residents.WasSavingWithin(LeavingTime));

        return stopping.IsCompleted;
    }

    /// <summary>Stops at once, if it has not left yet. Its runs stay as the store has them.</summary>
    public async ValueTask DisposeAsync()
    {
        await left.CancelAsync();
        Residents.Abandon();
        await (stopping ?? host.StopAsync(Left)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        left.Dispose();
    }

    bool IFatalErrorHandler.IsUnexpected(Exception exception) => true;

    void IFatalErrorHandler.OnFatalException(object? sender, string? context, Exception? exception) =>
        fatalCause = $"Orleans has failed: {exception?.Message ?? context}";

    private static void Configure(ISiloBuilder silo, RedisConnection redis, IPEndPoint address) => silo
        .UseRedisClustering(clustering => clustering.ConfigurationOptions = redis.Configuration)
        .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "handover")
        .Configure<EndpointOptions>(endpoint =>
        {
            endpoint.AdvertisedIPAddress = address.Address;
            endpoint.SiloPort = address.Port;
            endpoint.GatewayPort = 0;
        })
        .Configure<ClusterMembershipOptions>(membership =>
        {
            // A simulator waits while its run is lost, so a frozen node must be given up in seconds. These must still
            // outlast the longest pause of the garbage collector. docs/operations.md states them.
            membership.ProbeTimeout = TimeSpan.FromSeconds(1);
            membership.MinProbeTimeout = TimeSpan.FromSeconds(1);
            membership.MaxProbeTimeout = TimeSpan.FromSeconds(1.25);
            membership.NumMissedProbesLimit = 5;
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(2);
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
        })

        // The store's version keeps two nodes from writing one run, so a dead node's runs need not be held back.
        .Configure<GrainDirectoryOptions>(directory => directory.RangeLeaseDuration = TimeSpan.Zero)
        .Configure<GrainCollectionOptions>(collection => collection.DeactivationTimeout = TimeSpan.FromMinutes(10))
        .Configure<SiloMessagingOptions>(messaging =>
        {
            // A large run's first step, or its recovery, takes long. A call to a node that dies ends with the node.
            messaging.ResponseTimeout = TimeSpan.FromMinutes(10);
            messaging.MaxMessageBodySize = int.MaxValue;
        });
}
