using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Handover.Cli.Flags;
using Handover.Cluster;
using Handover.Cluster.Nodes;
using Handover.Cluster.Storage;
using Handover.Server;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Handover.Cli.Commands;

internal sealed class ServeCommand : Command
{
    private static readonly Option<string> Cluster = new("--cluster")
    {
        HelpName = "HOST:PORT",
        Description = "Join the cluster that uses this Redis, which may also be a redis:// or rediss:// URL. "
            + "Its password, if any, is the HANDOVER_REDIS_PASSWORD variable.",
    };

    private static readonly Option<string> Address = new("--node-address")
    {
        HelpName = "HOST[:PORT]",
        Description = "Where the other nodes reach this one, on a private network. Default: loopback and a free port.",
    };

    private static readonly Option<bool> Json = new("--json") { Description = "When ready, print the URLs as one line of JSON." };
    private static readonly Option<bool> StopOnEof = new("--stop-on-eof") { Description = "Stop when standard input closes." };

    public ServeCommand()
        : base("serve", "Run the service until interrupted. The log goes to standard error, a line of JSON for each event.")
    {
        foreach (var flag in ServerFlags.Options.Concat([Cluster, Address, Json, StopOnEof]))
        {
            Add(flag);
        }

        SetAction(RunAsync);
    }

    private static async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var options = ServerFlags.Read(arguments);
        using var node = await JoinAsync(arguments.GetValue(Cluster), arguments.GetValue(Address), cancellation);
        await using (var server = await StartAsync(options, node, cancellation))
        {
            await ServeAsync(server, arguments, cancellation);
        }

        // The log has said why.
        return node?.UnsavedRunCount > 0 ? 1 : 0;
    }

    private static async Task ServeAsync(HandoverServer server, ParseResult arguments, CancellationToken cancellation)
    {
        var (grpc, http) = (server.GrpcUrl.GetLeftPart(UriPartial.Authority), server.HttpUrl?.GetLeftPart(UriPartial.Authority));
        Console.WriteLine(arguments.GetValue(Json)
            ? new JsonObject { ["grpc_url"] = grpc, ["http_url"] = http }.ToJsonString()
            : $"Serving gRPC at {grpc} and JSON at {http}, where a browser shows the live runs. Press Ctrl-C to stop.");

        var stopped = arguments.GetValue(StopOnEof)
            ? Task.Run(() => Console.OpenStandardInput().CopyTo(Stream.Null), cancellation)
            : Task.Delay(Timeout.Infinite, cancellation);
        await stopped.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task<HandoverServer> StartAsync(ServerOptions options, ClusterNode? node, CancellationToken cancellation)
    {
        try
        {
            return await HandoverServer.StartAsync(options, Extend, cancellation);
        }
        catch (Exception e) when (e is ArgumentException or (IOException and not FileNotFoundException) or SocketException)
        {
            throw new ToolException(e is ArgumentException ? e.Message : $"cannot listen; check --host, --port and --http-port: {e.Message}", e);
        }

        void Extend(IHostApplicationBuilder builder)
        {
            node?.AddTo(builder);
            builder.Logging
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                .AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = ("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", true))
                .SetMinimumLevel(LogLevel.Warning)
                .AddFilter("Handover", LogLevel.Information)

                // It would log a failure to start, which the tool reports in one line.
                .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)

                // It would log every failed probe, where the node logs each change of its readiness once.
                .AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.Critical);
        }
    }

    private static async Task<ClusterNode?> JoinAsync(string? redis, string? nodeAddress, CancellationToken cancellation)
    {
        if (redis is null)
        {
            return nodeAddress is null ? null : throw new ToolException($"{Address.Name} goes with {Cluster.Name}");
        }

        try
        {
            var isRedisLocal = RedisAddress.IsLoopback(RedisAddress.Parse(redis, null));
            var address = await ResolveAsync(nodeAddress ?? "127.0.0.1", isRedisLocal, cancellation);
            return await ClusterNode.ConnectAsync(redis, Environment.GetEnvironmentVariable("HANDOVER_REDIS_PASSWORD"), address);
        }
        catch (ArgumentException e)
        {
            throw new ToolException($"{Cluster.Name}: {e.Message}", e);
        }
    }

    private static async Task<IPEndPoint> ResolveAsync(string text, bool isRedisLocal, CancellationToken cancellation)
    {
        try
        {
            return await NodeAddress.ResolveAsync(text, isRedisLocal, host => Dns.GetHostAddressesAsync(host, cancellation));
        }
        catch (ArgumentException e)
        {
            throw new ToolException($"{Address.Name} is \"{text}\"; {e.Message}", e);
        }
    }
}
