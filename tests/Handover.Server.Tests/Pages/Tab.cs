using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Handover.Server.Tests.Pages;

/// <summary>One of our pages in the browser. An error on its console, or a request to anywhere else, fails the test.</summary>
internal sealed class Tab(IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = [];

    public IPage Page => page;

    /// <summary>Part of a console error that the test brings about.</summary>
    public string? ExpectedError { get; set; }

    public static async Task<Tab> OpenAsync(IBrowser browser, Uri address)
    {
        var tab = new Tab(await browser.NewPageAsync());
        var own = address.AbsoluteUri;
        tab.Page.DefaultTimeout = (int)Patience.TotalMilliseconds;
        tab.Page.PageError += (_, e) => tab.faults.Enqueue(e.Message);
        tab.Page.Dialog += (_, e) => tab.faults.Enqueue($"dialog: {e.Dialog.Message}");
        tab.Page.Console += (_, e) => tab.Note(e.Message.Type is ConsoleType.Error or ConsoleType.Warning, e.Message.Text);
        tab.Page.Request += (_, e) => tab.Note(!IsUnder(e.Request.Url, own) && !IsUnder(e.Request.Url, "data:"), e.Request.Url);
        await tab.Page.GoToAsync(own);
        await tab.Page.WaitForSelectorAsync("main[aria-busy=false]");
        await tab.DrawnAsync();
        return tab;

        static bool IsUnder(string url, string start) => url.StartsWith(start, StringComparison.Ordinal);
    }

    public Task<string[]> TextsAsync(string selector) => page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(found => found.textContent)", selector);

    public async Task<string> TextAsync(string selector) => string.Join('\n', await TextsAsync(selector));

    public Task<string[][]> RowsAsync(string section) => page.EvaluateFunctionAsync<string[][]>(
        "rows => [...document.querySelectorAll(rows)].map(row => [...row.cells].map(cell => cell.textContent))",
        $"{section} tbody tr");

    public Task UntilTextAsync(string selector, string part) =>
        UntilAsync(async () => (await TextAsync(selector)).Contains(part, StringComparison.Ordinal));

    /// <summary>The points that a chart draws in one series.</summary>
    public Task<double[][]> PointsAsync(string chart, string seriesId) => page.EvaluateFunctionAsync<double[][]>(
        """
        (chart, id) => echarts.getInstanceByDom(document.querySelector(chart)).getOption().series
          .find(series => series?.id === id).data.map(item => item.value ?? item).filter(point => point[0] !== null)
        """,
        chart,
        seriesId);

    public async Task ClickAsync(string selector, string text)
    {
        var index = Array.IndexOf(await TextsAsync(selector), text);
        Assert.True(index >= 0, $"No {selector} reads {text}.");
        await (await page.QuerySelectorAllAsync(selector))[index].ClickAsync();
        await DrawnAsync();
    }

    public async Task PressAsync(string selector, string key)
    {
        await page.FocusAsync(selector);
        await page.Keyboard.PressAsync(key);
        await DrawnAsync();
    }

    public Task DrawnAsync() =>
        page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");

    public async ValueTask DisposeAsync()
    {
        var text = await page.EvaluateExpressionAsync<string>("document.querySelector('main')?.innerText ?? ''");
        await page.CloseAsync();
        Assert.DoesNotContain(faults, fault => ExpectedError is null || !fault.Contains(ExpectedError));
        Assert.DoesNotMatch("NaN|Infinity|undefined|null|\\[object", text);
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }
}
