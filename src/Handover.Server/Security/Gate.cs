using System.Net;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Handover.Server.Gateway;
using Handover.Server.Memory;
using Handover.Server.Pages;
using Handover.Server.Telemetry;
using Handover.Server.Work;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Logging;

namespace Handover.Server.Security;

/// <summary>Every request of either port passes here first, before its body is read, and is counted here if it was refused.</summary>
internal sealed class Gate(ServerOptions options, MemoryBudget budget, Drain drain, Metrics metrics, ILogger<Gate> log)
    : IMiddleware
{
    private const string Bearer = "Bearer ";
    private static readonly object OwnerKey = new();

    public static string OwnerOf(HttpContext context) => (string)context.Items[OwnerKey]!;

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var status = Admit(context);
        if (status.StatusCode == StatusCode.OK)
        {
            await (IsOfApi(context) ? drain.CountAsync(() => ServeAsync(context, next)) : next(context));
            status = context.Features.Get<IServerCallContextFeature>()?.ServerCallContext.Status ?? status;
        }
        else if (JsonGateway.Serves(context))
        {
            await JsonReply.FailAsync(context, status);
        }
        else
        {
            context.Response.ContentType = "application/grpc";
            context.Response.Headers.GrpcStatus = status.StatusCode.ToString("D");
            context.Response.Headers.GrpcMessage = status.Detail;
        }

        if (status.StatusCode is not (StatusCode.OK or StatusCode.Cancelled))
        {
            metrics.CountRefusal(status.StatusCode);
            log.CallRefused(context.Request.Path, status.StatusCode, status.Detail);
        }
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static bool IsOfApi(HttpContext context) =>
        context.Request.Path.Value?.StartsWith("/handover.", StringComparison.OrdinalIgnoreCase) == true;

    private async Task ServeAsync(HttpContext context, RequestDelegate next)
    {
        using var memory = new RequestMemory(budget, options.Limits);
        RequestMemory.Current = memory;
        if (!JsonGateway.Serves(context))
        {
            context.Features.Set<IRequestBodyPipeFeature>(new MeteredBody(context.Request.BodyReader, memory));
        }

        await next(context);
    }

    private Status Admit(HttpContext context)
    {
        // A web page can reach a loopback port by pointing a name of its own at it, but it cannot change the Host header.
        if (JsonGateway.Serves(context) && IPAddress.IsLoopback(options.Host) && !IsLoopback(context.Request.Host.Host))
        {
            return new(StatusCode.PermissionDenied, "the Host header must be localhost or a loopback address");
        }

        // An orchestrator's probes cannot send a token, and the live page is where a person types one.
        var isProbe = !JsonGateway.Serves(context) && context.Request.Path.StartsWithSegments("/grpc.health.v1.Health");
        if (options.Tokens is null || isProbe || LivePage.Serves(context))
        {
            context.Items[OwnerKey] = "";
            return Status.DefaultSuccess;
        }

        var header = context.Request.Headers.Authorization.ToString();
        if (!header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return new(StatusCode.Unauthenticated, "this server needs a bearer token; the clients take it from the HANDOVER_TOKEN variable");
        }

        return (context.Items[OwnerKey] = options.Tokens.OwnerOf(header[Bearer.Length..].Trim())) is null
            ? new(StatusCode.Unauthenticated, "the bearer token is not one of this server's")
            : Status.DefaultSuccess;
    }
}
