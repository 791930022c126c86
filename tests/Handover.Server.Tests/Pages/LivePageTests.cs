using System.Net;
using Handover.Server.Security;

namespace Handover.Server.Tests.Pages;

public sealed class LivePageTests(Chromium chromium) : ServerTest
{
    private const string Own = "the-first-users-token";
    private const string Other = "the-second-users-token";
    private const string Hostile = "</script><b>";
    private const string Map = "#map .sky";

    protected override ServerOptions Options => new() { Tokens = new BearerTokens($"{Own}\n{Other}") };

    [Fact]
    public async Task The_page_follows_its_tokens_runs_and_no_others()
    {
        using var own = Connect(Own);
        using var other = Connect(Other);
        var scenario = new Scenario
        {
            Terminals = { Sites.At(Hostile, 50, 5), Sites.At("far", -40, -150) },
            Gateways = { new V1.Gateway { Id = "hub", LatitudeDeg = 49, LongitudeDeg = 6 } },
        };
        await other.CreateRunAsync(new() { RunId = "another", Scenario = scenario }, Cancellation);
        await own.CreateRunAsync(new() { RunId = "mine", Scenario = scenario }, Cancellation);
        await StepAsync(0);
        await StepAsync(1);
        await using var tab = await chromium.OpenAsync(Server.HttpUrl!);
        tab.ExpectedError = "401";

        await ConnectAsync("a-wrong-token");
        await tab.UntilTextAsync("#list-status", "not one of this server's");
        await ConnectAsync(Own);
        await tab.UntilTextAsync(".cards", "50.00%");
        await tab.DrawnAsync();

        Assert.Equal(["mine (demand-aware, 190 satellites)"], await tab.TextsAsync("option"));
        Assert.Contains("no satellite in view has a gateway", await tab.TextAsync(".attention"));
        Assert.Equal([[6, 49]], await tab.PointsAsync(Map, "gateways"));
        var before = await tab.PointsAsync(Map, "satellites");

        var satelliteId = await StepAsync(120);
        await tab.UntilTextAsync(".cards", "Step 3");
        Assert.NotEqual(before, await tab.PointsAsync(Map, "satellites"));
        Assert.Equal([Hostile, "–", satelliteId, "hub"], (await tab.RowsAsync("#terminals"))[1][..4]);
        Assert.Empty(await tab.TextsAsync("td b"));

        await own.DeleteRunAsync(new() { RunId = "mine" }, Cancellation);
        await tab.UntilTextAsync("#watch-status", "Not live");

        async Task<string> StepAsync(double elapsedS)
        {
            var step = new Step { ElapsedS = elapsedS, IncludeUnchanged = true };
            var reply = await own.StepRunAsync(new() { RunId = "mine", Step = step }, Cancellation);
            return reply.Result.Decisions[0].SatelliteId;
        }

        async Task ConnectAsync(string token)
        {
            await tab.Page.EvaluateFunctionAsync("token => document.querySelector('[type=password]').value = token", token);
            await tab.ClickAsync("form button", "Connect");
        }
    }

    [Theory]
    [InlineData("GET", "/", null, HttpStatusCode.OK)]
    [InlineData("GET", "/", "elsewhere.example", HttpStatusCode.Forbidden)]
    [InlineData("POST", "/", null, HttpStatusCode.Unauthorized)]
    [InlineData("GET", "/index.html", null, HttpStatusCode.Unauthorized)]
    public async Task Only_the_empty_page_needs_no_token(string method, string path, string? hostHeader, HttpStatusCode status)
    {
        using var request = new HttpRequestMessage(new(method), path) { Headers = { Host = hostHeader } };

        using var response = await Http.SendAsync(request, Cancellation);

        Assert.Equal(status, response.StatusCode);
    }
}
