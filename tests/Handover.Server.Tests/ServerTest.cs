using System.Collections.Concurrent;
using Grpc.Net.Client;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Handover.Server.Tests;

/// <summary>Gives each test a server of its own on loopback. An error in the server's log fails the test.</summary>
/// <remarks>They run one at a time, because a process has one set of metrics.</remarks>
[Collection(nameof(ServerTest))]
public abstract class ServerTest : IAsyncLifetime
{
    private readonly Recorder recorder = new();
    private Task? stopping;

    protected HandoverServer Server { get; private set; } = null!;

    protected HandoverClient Client { get; private set; } = null!;

    /// <summary>For the calls that <see cref="Client"/> would retry or tidy up.</summary>
    protected GrpcChannel Channel { get; private set; } = null!;

    protected HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>How far the server's clock is ahead.</summary>
    protected TimeSpan Elapsed { get; set; }

    protected IEnumerable<string> Log => recorder.Lines.Select(line => line.Text);

    protected virtual ServerOptions Options => new();

    public async ValueTask InitializeAsync()
    {
        Server = await HandoverServer.StartAsync(Options with { GrpcPort = 0, HttpPort = 0 }, builder =>
        {
            builder.Logging.AddProvider(recorder);
            builder.Services.AddSingleton<TimeProvider>(new ShiftedClock(() => Elapsed));
        });
        (Client, Http.BaseAddress) = (Connect(""), Server.HttpUrl);
        Channel = GrpcChannel.ForAddress(Server.GrpcUrl, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false }, DisposeHttpClient = true });
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        Array.ForEach<IDisposable>([Client, Channel, Http], connection => connection.Dispose());
        await StopAsync();
        Assert.DoesNotContain(recorder.Lines, line => line.Level >= LogLevel.Error);
    }

    protected Task StopAsync() => stopping ??= Server.DisposeAsync().AsTask();

    protected Task<double> MetricAsync(string name) => Node.MetricAsync(Server.HttpUrl!, name);

    protected Task UntilAsync(string metric, double value) => Calls.UntilAsync(async () => await MetricAsync(metric) == value);

    protected HandoverClient Connect(string token) => new(Server.GrpcUrl.ToString(), new() { Token = token, CaFile = "" });

    protected async Task<(int Status, string Body)> PostAsync(string method, string json, Action<HttpRequestMessage>? adjust = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"/handover.v1.{method}") { Content = new StringContent(json.Replace('\'', '"'), null, "application/json") };
        adjust?.Invoke(request);
        using var response = await Http.SendAsync(request, Cancellation);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync(Cancellation));
    }

    private sealed class ShiftedClock(Func<TimeSpan> shift) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + shift();
    }

    private sealed class Recorder : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<(LogLevel Level, string Text)> Lines { get; } = [];

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue((logLevel, $"{formatter(state, exception)} {exception}"));

        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public void Dispose()
        {
        }
    }
}
