using System.Net;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;

namespace Handover.Server.Pages;

/// <summary>
/// An HTML page in ASCII that holds its scripts, its styles and its data, and forbids the browser to load anything else.
/// The data is in base64, so no text in it can be taken for markup.
/// </summary>
/// <param name="mayCallServer">Whether it may call the server that it came from.</param>
/// <param name="ownScripts">Files of Pages/Browser, which follow those that every page has.</param>
internal sealed class Page(string title, bool mayCallServer, params string[] ownScripts)
{
    // A multiple of 3, so that the pieces of base64 can be joined.
    private const int PieceLength = 3 << 17;

    private static readonly string[] CommonScripts =
        ["text.js", "page-data.js", "answer.js", "charts.js", "table.js", "sphere.js", "map-view.js", "network-map.js"];

    private static readonly string[] Libraries =
        [.. new[] { Resource("echarts.js"), Resource("topojson.js") }.OfType<string>().Select(Ascii)];

    private static readonly byte[]? Land = Resource("land.json") is { } topology
        ? PageData.Compress(stream => stream.Write(Encoding.UTF8.GetBytes(topology)))
        : null;

    private readonly string[] scripts =
        [.. Libraries, Ascii($"\"use strict\";\n{string.Join('\n', CommonScripts.Concat(ownScripts).Select(Resource))}")];

    private static Assembly Assembly => typeof(Page).Assembly;

    /// <summary>The page, in pieces of under 1 MiB.</summary>
    /// <param name="data">Each is <see cref="PageData"/>, under the name by which a script asks for it.</param>
    public IEnumerable<string> With(IEnumerable<(string Name, byte[] Bytes)> data)
    {
        yield return Beginning();
        foreach (var (name, bytes) in Land is null ? data : data.Append(("land", Land)))
        {
            yield return $"<script type=\"text/plain\" id=\"data-{name}\">";
            foreach (var piece in bytes.Chunk(PieceLength))
            {
                yield return Convert.ToBase64String(piece);
            }

            yield return "</script>\n";
        }

        foreach (var piece in scripts.SelectMany(script => $"<script>{script}</script>\n".Chunk(PieceLength)))
        {
            yield return new(piece);
        }

        yield return "</body>\n</html>\n";
    }

    private static string Credits()
    {
        var credits = $"HandoverGrpc {Assembly.GetName().Version?.ToString(3)}. "
            + "Plots and map by Apache ECharts, &copy; The Apache Software Foundation, under the Apache License 2.0.";
        var licences = WebUtility.HtmlEncode($"{Resource("world-atlas.txt")}\n{Resource("topojson.txt")}");
        return Land is null
            ? credits
            : $"{credits} Coastlines by Natural Earth, through world-atlas and topojson-client."
                + $"<details><summary>Their licences</summary><pre>{licences}</pre></details>";
    }

    // A browser hashes a script after it has made every line end in a line feed.
    private static string? Resource(string name)
    {
        using var stream = Assembly.GetManifestResourceStream(name);
        using var reader = stream is null ? null : new StreamReader(stream);
        return reader?.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    private static string Ascii(string script)
    {
        var ascii = new StringBuilder(script.Length);
        foreach (var letter in script)
        {
            _ = char.IsAscii(letter) ? ascii.Append(letter) : ascii.Append(null, $"\\u{(int)letter:x4}");
        }

        return ascii.ToString();
    }

    private string Beginning() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="{SecurityPolicy()}">
        <link rel="icon" href="data:,">
        <title>{title}</title>
        <style>{Resource("page.css")}</style>
        </head>
        <body>
        <h1>{title}</h1>
        <noscript>This page needs JavaScript.</noscript>
        <main aria-busy="true"></main>
        <footer>{Credits()}</footer>

        """;

    private string SecurityPolicy()
    {
        var hashes = scripts.Select(script => Convert.ToBase64String(SHA256.HashData(Encoding.ASCII.GetBytes(script))));
        return "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src 'unsafe-inline'; "
            + (mayCallServer ? "connect-src 'self'; " : "")
            + $"script-src {string.Join(' ', hashes.Select(hash => $"'sha256-{hash}'"))}";
    }
}
