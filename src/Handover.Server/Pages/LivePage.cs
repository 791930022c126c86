using System.Text;
using Handover.Server.Gateway;
using Microsoft.AspNetCore.Http;

namespace Handover.Server.Pages;

/// <summary>The page at <c>GET /</c> of the JSON port. It holds nothing of any run: its calls bring the token.</summary>
internal sealed class LivePage(ServerOptions options)
{
    private readonly Lazy<byte[]> html = new(() =>
    {
        var page = new Page("Live runs", mayCallServer: true, "calls.js", "live-view.js", "live.js");
        var data = PageData.Pack(new { NeedsToken = options.Tokens is not null });
        return Encoding.ASCII.GetBytes(string.Concat(page.With([("page", data)])));
    });

    public static bool Serves(HttpContext context) =>
        JsonGateway.Serves(context) && HttpMethods.IsGet(context.Request.Method) && context.Request.Path == "/";

    public async Task ServeAsync(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.ContentType = "text/html; charset=utf-8";
        headers.ContentLength = html.Value.Length;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache";

        // A page cannot say this of itself.
        headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        await context.Response.Body.WriteAsync(html.Value);
    }
}
