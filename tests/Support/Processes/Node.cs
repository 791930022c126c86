using System.Globalization;
using System.Text.Json.Nodes;

namespace Handover.Tests.Support;

/// <summary>A <c>handover serve</c> process on loopback.</summary>
internal sealed record Node(Child Process, string GrpcUrl, string HttpUrl) : IDisposable
{
    /// <param name="core">The one processor that it may use.</param>
    /// <param name="tool">Another build than this one.</param>
    public static async Task<Node> StartAsync(
        string[]? flags = null, int port = 0, int? core = null, string? tool = null, params (string, string)[] environment)
    {
        string[] pin = core is null ? [] : ["taskset", "-c", $"{core}"];
        var process = new Child([.. pin, tool ?? Child.Tool, "serve", "--port", $"{port}", "--http-port", "0", "--json", "--stop-on-eof", .. flags ?? []], null, environment);
        var urls = JsonNode.Parse(await process.Output.ReadLineAsync() ?? throw new InvalidOperationException((await process.FinishAsync()).Errors))!;
        return new(process, (string)urls["grpc_url"]!, (string)urls["http_url"]!);
    }

    public int Port => new Uri(GrpcUrl).Port;

    /// <summary>The sum of a Prometheus metric over its labels.</summary>
    public static async Task<double> MetricAsync(Uri httpUrl, string name)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        return (await http.GetStringAsync(new Uri(httpUrl, "/metrics"))).Split('\n')
            .Where(line => line.Split('{', ' ')[0] == name)
            .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 1)..].Replace(name, "").Trim().Split(' ')[0], CultureInfo.InvariantCulture));
    }

    public Task<double> MetricAsync(string name) => MetricAsync(new(HttpUrl), name);

    public void Dispose() => Process.Dispose();
}
