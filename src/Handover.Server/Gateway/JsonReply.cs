using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Grpc.Core;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Handover.Server.Gateway;

/// <summary>Writes the gateway's answers: a line of JSON for each message, and for an error.</summary>
internal static class JsonReply
{
    public const string Json = "application/json";
    public const string JsonLines = "application/x-ndjson";

    public static string NameOf(StatusCode code) => code == StatusCode.OK ? "OK" : JsonNamingPolicy.SnakeCaseUpper.ConvertName(code.ToString());

    public static async Task WriteAsync(HttpContext context, IMessage message, string contentType)
    {
        var pieces = EncodedReply.TakeBytesOf(message);
        var length = pieces is null ? message.CalculateSize() : Parts.LengthOf(pieces);
        var budget = context.RequestServices.GetRequiredService<MemoryBudget>();
        using var memory = budget.ForMessage("the reply, in JSON,", MemoryEstimate.JsonReply(length));
        var line = new MemoryStream();
        using (var text = new StreamWriter(line, leaveOpen: true))
        {
            MessageJson.Formatter.Format(
                pieces is null ? message : message.Descriptor.Parser.ParseFrom(Parts.Join(pieces)), text);
            text.Write('\n');
        }

        // A client that does not read keeps the line in memory, and the transport's copy of it, but nothing else.
        memory.ResizeUpTo(line.Capacity + line.Length);
        await WriteLineAsync(context, line.GetBuffer().AsMemory(0, (int)line.Length), contentType);
    }

    /// <summary>Once a stream has begun its HTTP status stands, and the error is its last line.</summary>
    public static Task FailAsync(HttpContext context, Status status, int? httpStatus = null)
    {
        if (!context.Response.HasStarted)
        {
            context.Response.StatusCode = httpStatus ?? HttpStatusOf(status.StatusCode);
            context.Response.Headers.WWWAuthenticate = status.StatusCode == StatusCode.Unauthenticated ? "Bearer" : null;
        }

        var error = new JsonObject { ["code"] = NameOf(status.StatusCode), ["message"] = status.Detail };
        return WriteLineAsync(
            context, Encoding.UTF8.GetBytes($"{new JsonObject { ["error"] = error }.ToJsonString()}\n"), Json);
    }

    private static async Task WriteLineAsync(HttpContext context, ReadOnlyMemory<byte> line, string contentType)
    {
        if (!context.Response.HasStarted)
        {
            context.Response.ContentType = $"{contentType}; charset=utf-8";
            context.Response.Headers.XContentTypeOptions = "nosniff";
        }

        await context.Response.Body.WriteAsync(line);
    }

    private static int HttpStatusOf(StatusCode code) => code switch
    {
        StatusCode.InvalidArgument or StatusCode.FailedPrecondition => StatusCodes.Status400BadRequest,
        StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
        StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
        StatusCode.NotFound => StatusCodes.Status404NotFound,
        StatusCode.AlreadyExists or StatusCode.Aborted => StatusCodes.Status409Conflict,
        StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
        StatusCode.Cancelled => StatusCodes.Status499ClientClosedRequest,
        StatusCode.Unimplemented => StatusCodes.Status501NotImplemented,
        StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
        _ => StatusCodes.Status500InternalServerError,
    };
}
