using System.Net;
using Grpc.AspNetCore.Server;
using Grpc.Reflection;
using Handover.Server.Gateway;
using Handover.Server.Memory;
using Handover.Server.Pages;
using Handover.Server.Runs;
using Handover.Server.Security;
using Handover.Server.Services;
using Handover.Server.Telemetry;
using Handover.Server.Watching;
using Handover.Server.Work;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;

namespace Handover.Server;

/// <summary>A running server. It reads no settings file or environment variable, and leaves signals to its owner. Disposing of it drains it.</summary>
public sealed class HandoverServer : IAsyncDisposable
{
    // For health checks, which need no token, and for reflection.
    private const int SmallMessageBytes = 64 << 10;

    private readonly WebApplication app;

    private HandoverServer(WebApplication app) => this.app = app;

    public Uri GrpcUrl => new(app.Urls.First());

    public Uri? HttpUrl => app.Urls.Skip(1).Select(url => new Uri(url)).FirstOrDefault();

    private ILogger Log => app.Services.GetRequiredService<ILogger<HandoverServer>>();

    /// <param name="extend">Adds logging or a cluster. A service that it registers takes the place of the single process's.</param>
    /// <exception cref="ArgumentException">The options would open the server to the network with no tokens.</exception>
    /// <exception cref="IOException">A port is taken.</exception>
    public static async Task<HandoverServer> StartAsync(ServerOptions options, Action<IHostApplicationBuilder>? extend = null, CancellationToken cancellation = default)
    {
        var isExposed = !IPAddress.IsLoopback(options.Host);
        if (isExposed && options is { Tokens: null, AllowAnonymous: false })
        {
            throw new ArgumentException($"{options.Host} is not loopback, so give --tokens-file, or --allow-anonymous to let in everyone who can reach it");
        }

        // Each solve borrows pool threads for its parallel parts. Above its minimum, the pool would make a health check wait for one.
        ThreadPool.GetMinThreads(out var workers, out var completionPorts);
        ThreadPool.SetMinThreads(Math.Max(workers, Math.Min(1024, 2 * options.Limits.MaxSolves * Environment.ProcessorCount)), completionPorts);

        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, options));
        extend?.Invoke(builder);
        AddServices(builder.Services, options);
        var server = new HandoverServer(Route(builder.Build(), options));
        try
        {
            await server.app.StartAsync(cancellation);
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }

        server.Log.Listening(server.GrpcUrl, server.HttpUrl);
        if (isExposed && options is { Tokens: not null, Certificates: [] })
        {
            server.Log.NoTls();
        }

        return server;
    }

    public async ValueTask DisposeAsync()
    {
        Log.Draining();
        var drain = app.Services.GetRequiredService<Drain>();
        using var patience = new CancellationTokenSource(app.Services.GetRequiredService<ServerOptions>().DrainTimeout);
        var stopping = app.StopAsync(patience.Token);
        var draining = drain.WaitForCallsAsync(patience.Token);
        if (await Task.WhenAny(stopping, draining) is { IsCanceled: true } && drain.CallCount is > 0 and var callCount)
        {
            Log.DrainTimedOut(callCount);
        }

        await patience.CancelAsync();
        await stopping;
        await app.DisposeAsync();
    }

    // Without TLS, HTTP/2 and HTTP/1.1 cannot share a port.
    private static void Listen(KestrelServerOptions kestrel, ServerOptions options)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = null;

        // A peer that has vanished must give up its runs, but a slow reader only holds up its own call.
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
        kestrel.Limits.Http2.KeepAlivePingTimeout = TimeSpan.FromSeconds(60);
        kestrel.Limits.MinResponseDataRate = null;

        // A client may put all its runs on one connection, where Kestrel also counts the calls refused in the last few seconds.
        kestrel.Limits.Http2.MaxStreamsPerConnection = int.CreateSaturating(1000L + options.Limits.MaxRuns + options.Limits.MaxWatchers);
        On(options.GrpcPort, HttpProtocols.Http2);
        if (options.HttpPort is { } port)
        {
            On(port, HttpProtocols.Http1);
        }

        void On(int port, HttpProtocols protocols) => kestrel.Listen(options.Host, port, listener =>
        {
            listener.Protocols = protocols;
            if (options.Certificates is [var own, ..])
            {
                listener.UseHttps(new HttpsConnectionAdapterOptions { ServerCertificate = own, ServerCertificateChain = [.. options.Certificates.Skip(1)] });
            }
        });
    }

    private static void AddServices(IServiceCollection services, ServerOptions options)
    {
        services.AddSingleton(options).AddSingleton(options.Limits).AddSingleton<IHostLifetime, OwnersLifetime>();
        services.Configure<HostOptions>(host => host.ShutdownTimeout = Timeout.InfiniteTimeSpan);
        services.AddSingleton<Gate>().AddSingleton<Faults>().AddSingleton<Metrics>().AddSingleton<JsonGateway>();
        services.AddSingleton<RunQuota>().AddSingleton<RunServices>().AddSingleton<SolveQuota>().AddSingleton<Solver>();
        services.AddSingleton<MemoryBudget>().AddSingleton<LiveWork>().AddSingleton<Drain>();
        services.AddSingleton<Watchers>().AddSingleton<WatcherQuota>().AddSingleton<WatchersMemory>();
        services.AddSingleton<Simulator>().AddSingleton<Sweeper>().AddSingleton<Scorer>().AddSingleton<LivePage>();
        services.AddSingleton<ConstellationEndpoint>().AddSingleton<VisibilityEndpoint>().AddSingleton<HandoverEndpoint>();
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton<ISweepLanes>(provider => provider.GetRequiredService<Simulator>());
        services.TryAddSingleton<IRunHost, LocalRunHost>();

        services.AddRoutingCore().AddGrpcReflection()
            .AddGrpc(grpc => grpc.MaxReceiveMessageSize = SmallMessageBytes)
            .AddServiceOptions<ConstellationEndpoint>(ConfigureApi)
            .AddServiceOptions<VisibilityEndpoint>(ConfigureApi)
            .AddServiceOptions<HandoverEndpoint>(ConfigureApi)
            .AddServiceOptions<ReflectionServiceImpl>(grpc => grpc.Interceptors.Add<ErrorDetailReflection>())
            .AddServiceOptions<ReflectionV1ServiceImpl>(grpc => grpc.Interceptors.Add<ErrorDetailReflection>());
        Readiness.AddTo(services, ConstellationEndpoint.Descriptor, VisibilityEndpoint.Descriptor, HandoverEndpoint.Descriptor);
        if (options.HttpPort is not null)
        {
            services.AddOpenTelemetry().WithMetrics(metrics => metrics
                .AddMeter(Metrics.MeterName)
                .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
        }

        void ConfigureApi(GrpcServiceOptions grpc)
        {
            grpc.MaxReceiveMessageSize = options.Limits.MaxMessageBytes;
            grpc.Interceptors.Add<Faults>();
        }
    }

    private static WebApplication Route(WebApplication app, ServerOptions options)
    {
        app.UseMiddleware<Gate>();
        if (options.HttpPort is not null)
        {
            app.MapWhen(LivePage.Serves, http => http.Run(app.Services.GetRequiredService<LivePage>().ServeAsync));
            app.MapWhen(JsonGateway.Serves, http => http.UseOpenTelemetryPrometheusScrapingEndpoint().Run(app.Services.GetRequiredService<JsonGateway>().ServeAsync));
        }

        app.UseRouting();
        app.MapGrpcService<ConstellationEndpoint>();
        app.MapGrpcService<VisibilityEndpoint>();
        app.MapGrpcService<HandoverEndpoint>();
        app.MapGrpcHealthChecksService();
        app.MapGrpcReflectionService();
        return app;
    }
}
