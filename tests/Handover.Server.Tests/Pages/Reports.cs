using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Handover.Server.Tests.Pages;

/// <summary>Asks for reports, and reads their data without a browser.</summary>
internal static class Reports
{
    public static Task<string> ReportAsync(this HandoverClient client, Scenario scenario) => JoinAsync(
        client.SimulateAsync(new() { Scenario = scenario, IncludeReport = true }, Cancellation).Select(reply => reply.Report));

    public static async Task<string> JoinAsync(IAsyncEnumerable<string> pieces)
    {
        var all = await pieces.ToListAsync(Cancellation);
        Assert.All(all, piece => Assert.InRange(piece.Length, 0, 1 << 20));
        return string.Concat(all);
    }

    public static JsonNode DataOf(string html, string name)
    {
        var packed = Convert.FromBase64String(Regex.Match(html, $"id=\"data-{name}\">([^<]+)<").Groups[1].Value);
        using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonNode.Parse(gzip)!;
    }

    /// <summary>The numbers of a series.</summary>
    public static double[] Values(this JsonNode? series)
    {
        var numbers = series!.AsArray().Select(number => (long)number!).ToList();
        var value = 0L;
        var slope = 0L;
        return [.. numbers.Skip(1).Select(difference => (double)(value += slope += difference) / numbers[0])];
    }
}
