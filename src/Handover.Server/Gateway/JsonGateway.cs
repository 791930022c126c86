using Google.Protobuf;
using Grpc.Core;
using Handover.Formats;
using Handover.Server.Memory;
using Handover.Server.Services;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Handover.Server.Gateway;

/// <summary>Serves <c>POST /handover.v1.Service/Method</c> with JSON, through the very methods that serve gRPC.</summary>
internal sealed class JsonGateway : ServiceBinderBase
{
    private readonly Dictionary<string, Func<GatewayCall, Task>> routes = [];
    private readonly Faults faults;
    private readonly Limits limits;

    public JsonGateway(ConstellationEndpoint constellations, VisibilityEndpoint visibility, HandoverEndpoint handovers, Faults faults, Limits limits)
    {
        (this.faults, this.limits) = (faults, limits);
        V1.ConstellationService.BindService(this, constellations);
        V1.VisibilityService.BindService(this, visibility);
        V1.HandoverService.BindService(this, handovers);
    }

    /// <summary>Each port speaks one version of HTTP.</summary>
    public static bool Serves(HttpContext context) => !HttpProtocol.IsHttp2(context.Request.Protocol);

    public override void AddMethod<TRequest, TResponse>(Method<TRequest, TResponse> method, UnaryServerMethod<TRequest, TResponse>? handler) =>
        routes[method.FullName] = async call =>
            await JsonReply.WriteAsync(call.GetHttpContext(), (IMessage)await handler!(await ReadAsync<TRequest>(call), call), JsonReply.Json);

    public override void AddMethod<TRequest, TResponse>(Method<TRequest, TResponse> method, ServerStreamingServerMethod<TRequest, TResponse>? handler) =>
        routes[method.FullName] = async call => await handler!(await ReadAsync<TRequest>(call), call.StreamOf<TResponse>(), call);

    public override void AddMethod<TRequest, TResponse>(Method<TRequest, TResponse> method, DuplexStreamingServerMethod<TRequest, TResponse>? handler) =>
        routes[method.FullName] = _ => throw new Refusal(StatusCode.Unimplemented, $"{method.Name} needs gRPC; here, use CreateRun and StepRun");

    public async Task ServeAsync(HttpContext context)
    {
        var (call, request) = (new GatewayCall(context), context.Request);
        if (!routes.TryGetValue(request.Path.Value ?? "", out var route))
        {
            await FailAsync(new(StatusCode.NotFound, $"there is no such call; POST JSON to one of {string.Join(", ", routes.Keys)}"));
        }
        else if (!HttpMethods.IsPost(request.Method))
        {
            context.Response.Headers.Allow = HttpMethods.Post;
            await FailAsync(new(StatusCode.InvalidArgument, "the method must be POST"), StatusCodes.Status405MethodNotAllowed);
        }
        else if (!IsJson(request.ContentType))
        {
            // This also keeps out web pages, which cannot send this type to another origin without leave.
            await FailAsync(new(StatusCode.InvalidArgument, $"the Content-Type must be {JsonReply.Json}, in UTF-8"), StatusCodes.Status415UnsupportedMediaType);
        }
        else
        {
            try
            {
                await faults.GuardAsync(() => route(call), call);
            }
            catch (RpcException e)
            {
                await FailAsync(e.Status);
            }
        }

        Task FailAsync(Status status, int? httpStatus = null) => JsonReply.FailAsync(context, call.Status = status, httpStatus);
    }

    private static bool IsJson(string? contentType) => MediaTypeHeaderValue.TryParse(contentType, out var type)
        && type.MediaType.Equals(JsonReply.Json, StringComparison.OrdinalIgnoreCase)
        && (!type.Charset.HasValue || HeaderUtilities.RemoveQuotes(type.Charset).Equals("utf-8", StringComparison.OrdinalIgnoreCase));

    private async Task<T> ReadAsync<T>(GatewayCall call)
    {
        var request = call.GetHttpContext().Request;
        var memory = RequestMemory.Current;
        var body = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; !(request.ContentLength > limits.MaxMessageBytes) && body.Length <= limits.MaxMessageBytes
            && (count = await request.Body.ReadAsync(buffer, call.CancellationToken)) > 0;)
        {
            memory.AdmitJson(request.ContentLength ?? body.Length + count, entryCount: 0);
            body.Write(buffer, 0, count);
        }

        if ((request.ContentLength ?? body.Length) > limits.MaxMessageBytes)
        {
            throw Refusal.PastLimit("", "the request has too many MiB", limits.MaxMessageMib, "--max-message-mib");
        }

        try
        {
            var json = new MessageJson(body.Length > 0 ? body.GetBuffer().AsMemory(0, (int)body.Length) : "{}"u8.ToArray(), GuardingBinder.DescriptorOf<T>());
            memory.AdmitJson(body.Length, json.LimitEntries(limits));
            return (T)json.Parse();
        }
        catch (UnreadableInputException e)
        {
            throw Refusal.Invalid("", e.Message);
        }
    }
}
