using Handover.Server.Tests.Pages;
using PuppeteerSharp;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace Handover.Server.Tests.Pages;

/// <summary>Debian's Chromium, started by the first test that needs it. It can resolve no name.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("handover-pages-");

    private readonly Lazy<Task<IBrowser>> browser = new(() => Puppeteer.LaunchAsync(new()
    {
        ExecutablePath = "/usr/bin/chromium",

        // They are joined into one command line, so a value with spaces needs its quotes.
        Args = ["--no-sandbox", "--no-proxy-server", "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\""],
        DefaultViewport = new() { Width = 1200, Height = 900 },
        Timeout = (int)Patience.TotalMilliseconds,
    }));

    /// <summary>As a file on the disk.</summary>
    internal async Task<Tab> OpenAsync(string html)
    {
        var path = Path.Combine(folder.FullName, $"{Guid.NewGuid()}.html");
        await File.WriteAllTextAsync(path, html, Cancellation);
        return await OpenAsync(new Uri(path));
    }

    internal async Task<Tab> OpenAsync(Uri address) => await Tab.OpenAsync(await browser.Value, address);

    public async ValueTask DisposeAsync()
    {
        if (browser.IsValueCreated)
        {
            await (await browser.Value).DisposeAsync();
        }

        folder.Delete(recursive: true);
    }
}
