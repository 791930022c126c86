using Grpc.Core;
using Handover.Server;
using Microsoft.Extensions.Logging;

namespace Handover.Cli;

/// <summary>The server that a command starts for itself. It has no log to refer to, so its failures name their cause.</summary>
internal sealed class EmbeddedServer : ILoggerProvider, ILogger, IAsyncDisposable
{
    private HandoverServer? server;
    private volatile Exception? lastFailure;

    public async Task<Uri> StartAsync()
    {
        try
        {
            var options = new ServerOptions { GrpcPort = 0, HttpPort = null };
            server = await HandoverServer.StartAsync(options, builder => builder.Logging.AddProvider(this));
            return server.GrpcUrl;
        }
        catch (Exception e)
        {
            throw new ToolException($"the embedded server did not start: {CauseOf(e)}; with --server, none is needed", e);
        }
    }

    /// <summary>The message of a call that failed.</summary>
    public string Explain(Status status)
    {
        var hidesCause = status.StatusCode == StatusCode.Unknown
            || status.Detail.EndsWith("log has the cause", StringComparison.Ordinal);
        return hidesCause && lastFailure is { } failure ? $"the server failed: {CauseOf(failure)}" : status.Detail;
    }

    public ValueTask DisposeAsync() => Interlocked.Exchange(ref server, null)?.DisposeAsync() ?? default;

    void IDisposable.Dispose()
    {
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        lastFailure = logLevel >= LogLevel.Error ? exception ?? lastFailure : lastFailure;

    // The outer exceptions say only that a type or a service could not be made.
    private static string CauseOf(Exception failure) => failure.InnerException is { } inner
        ? CauseOf(inner)
        : $"{failure.Message.Trim().Split('\n')[0].TrimEnd('.', '\r', ' ')} ({failure.GetType().Name})";
}
