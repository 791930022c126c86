using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Handover.Server.Telemetry;

internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Listening for gRPC at {GrpcUrl} and for JSON at {HttpUrl}")]
    public static partial void Listening(this ILogger log, Uri grpcUrl, Uri? httpUrl);

    [LoggerMessage(2, LogLevel.Warning, "Tokens cross the network in the clear, unless something in front of this server adds TLS")]
    public static partial void NoTls(this ILogger log);

    [LoggerMessage(3, LogLevel.Information, "Draining")]
    public static partial void Draining(this ILogger log);

    [LoggerMessage(4, LogLevel.Warning, "The time to drain is up, and {CallCount} calls are cut off")]
    public static partial void DrainTimedOut(this ILogger log, int callCount);

    [LoggerMessage(10, LogLevel.Information, "Run {RunId} created with {TerminalCount} terminals and {SatelliteCount} satellites")]
    public static partial void RunCreated(this ILogger log, string runId, int terminalCount, int satelliteCount);

    [LoggerMessage(11, LogLevel.Information, "Run {RunId} deleted")]
    public static partial void RunDeleted(this ILogger log, string runId);

    [LoggerMessage(12, LogLevel.Information, "Run {RunId} expired")]
    public static partial void RunExpired(this ILogger log, string runId);

    [LoggerMessage(20, LogLevel.Information, "{Path} refused with {Code}: {Detail}")]
    public static partial void CallRefused(this ILogger log, PathString path, StatusCode code, string detail);

    [LoggerMessage(21, LogLevel.Error, "{Method} failed")]
    public static partial void CallFailed(this ILogger log, string method, Exception exception);
}
