using System.Text.RegularExpressions;

namespace Handover.Server.Tests.Pages;

public sealed class ReportPageTests(Chromium chromium) : ServerTest
{
    private const string Hostile = "</script><b>Tromsø \"北\" <img src=x onerror=alert(1)>";
    private const string Map = "#map .sky";
    private const string OverTime = "#terminal [aria-label='Over time']";

    // No satellite is ever at the zenith of "walled", and none that "far" sees can reach the gateway.
    private static Scenario Small => new()
    {
        Policy = Policy.MaxElevation,
        StepS = 30,
        DurationS = 1200,
        TerminalsPerSatellite = 4,
        Terminals =
        {
            Sites.At("plain", 48, 8),
            Sites.At(Hostile, 52, 2),
            new Terminal { Id = "walled", LatitudeDeg = 45, LongitudeDeg = 0, MinElevationDeg = 90 },
            Sites.At("far", -40, -150),
        },
        Gateways = { new V1.Gateway { Id = "<i>hub", LatitudeDeg = 50, LongitudeDeg = 5 } },
    };

    [Fact]
    public async Task A_report_opens_with_the_answer_and_ranks_the_never_served_last()
    {
        var summary = await Client.SummaryAsync(Small);
        await using var tab = await chromium.OpenAsync(await Client.ReportAsync(Small));

        Assert.Equal(["Availability", "Handovers", "Throughput", "Gateways"], await tab.TextsAsync(".card h2"));
        Assert.Equal(
            ["50.00%", $"{summary.HandoverCount}", $"{summary.ThroughputMbps.Mean:N1} Mbps", "1"],
            await tab.TextsAsync(".card strong"));
        Assert.Contains("2 terminals were never served", await tab.TextAsync(".attention"));
        Assert.Contains("no satellite in view has a gateway (25.00%)", await tab.TextAsync(".attention"));
        Assert.Equal(["<i>hub", "2.0"], (await tab.RowsAsync("#gateways"))[0][..2]);

        // They are first among the least available, and last among those with fewest or most handovers.
        Assert.Equal(["walled", "far"], (await tab.RowsAsync("#terminals"))[..2].Select(row => row[0]));
        for (var click = 0; click < 2; click++)
        {
            await tab.ClickAsync("#terminals th button", "Handovers");
            var rows = await tab.RowsAsync("#terminals");
            Assert.All(rows[2..], row => Assert.Equal(["never served", "0.0", "–"], row[1..4]));
        }

        var highestPercent = await tab.Page.EvaluateExpressionAsync<double>(
            "echarts.getInstanceByDom(document.querySelector('[aria-label=Handovers]')).getOption().series[0].data.at(-1)[1]");
        Assert.Equal(50, highestPercent);

        await tab.Page.SetViewportAsync(new() { Width = 360, Height = 700 });
        await tab.DrawnAsync();
        Assert.Equal(0, await tab.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth - innerWidth"));
    }

    [Fact]
    public async Task The_slider_moves_the_satellites_and_a_chosen_terminal_has_its_plots()
    {
        var steps = await Client.StepsAsync(Small);
        var positions = await Client.ListPositionsAsync(new() { Scenario = Small }, Cancellation).ToListAsync(Cancellation);
        await using var tab = await chromium.OpenAsync(await Client.ReportAsync(Small));

        await AssertSatellitesAsync(0);
        await tab.PressAsync("[aria-label=Time]", "ArrowRight");
        await AssertSatellitesAsync(1);
        await tab.PressAsync("[aria-label=Time]", "End");
        await AssertSatellitesAsync(40);
        await tab.PressAsync("[aria-label=Time]", "ArrowLeft");
        await tab.ClickAsync("button.play", "Play");
        await tab.UntilTextAsync("#map output", "00:20:00");

        await tab.ClickAsync("#terminals td button", Hostile);
        var own = steps.Select(step => step.Decisions[1]).ToList();
        Assert.Equal($"Terminal {Hostile}", await tab.TextAsync("#terminal h2"));
        AssertNear(own.Select(one => one.Link.ElevationDeg), await tab.PointsAsync(OverTime, "elevationDeg"), 1, 0.051);
        AssertNear(own.Select(one => one.Link.SnrDb), await tab.PointsAsync(OverTime, "snrDb"), 1, 0.0051);
        AssertNear(own.Select(one => one.ThroughputMbps), await tab.PointsAsync(OverTime, "throughputMbps"), 1, 0.0051);
        AssertNear(own.Select(one => one.Link.AzimuthDeg), await tab.PointsAsync("[aria-label='Sky plot']", "sky"), 1, 0.051);
        var handoverMinutes = own.Index().Where(at => at.Item.Event == Event.Handover).Select(at => at.Index / 2.0).ToList();
        Assert.NotEmpty(handoverMinutes);
        AssertNear(handoverMinutes, await tab.PointsAsync(OverTime, "snrDb handovers"), 0, 1e-9);

        // On the map it is text too, and a click there chooses it.
        await tab.ClickAsync("#terminals td button", "far");
        var pixel = await tab.Page.EvaluateFunctionAsync<decimal[]>(
            """
            selector => {
              const map = document.querySelector(selector);
              map.scrollIntoView();
              const [x, y] = echarts.getInstanceByDom(map).convertToPixel("grid", [2, 52]);
              return [x + map.getBoundingClientRect().x, y + map.getBoundingClientRect().y];
            }
            """,
            Map);
        await tab.Page.Mouse.ClickAsync(pixel[0], pixel[1]);
        await tab.UntilTextAsync("#terminal h2", Hostile);
        Assert.StartsWith(Hostile, await tab.TextAsync(".tip"));
        Assert.Empty(await tab.TextsAsync("main img, main i, #terminal h2 b, td b, .tip b"));

        async Task AssertSatellitesAsync(int step)
        {
            var usedIds = steps[step].Decisions.Select(decision => decision.SatelliteId);
            var used = positions[step].Positions.Where(position => usedIds.Contains(position.SatelliteId)).ToList();
            var drawn = await tab.PointsAsync(Map, "satellites");
            AssertNear(used.Select(position => position.LongitudeDeg), drawn, 0, 0.011);
            AssertNear(used.Select(position => position.LatitudeDeg), drawn, 1, 0.011);
            Assert.Equal(190 - used.Count, (await tab.PointsAsync(Map, "idle")).Length);
        }
    }

    [Fact]
    public async Task A_scored_schedule_stands_beside_our_policies_with_its_violations()
    {
        // At the start p0s0 is over 0°N 0°E, and it has set within 20 minutes.
        var request = new ScoreScheduleRequest
        {
            Scenario = new() { Terminals = { Sites.At("a", 0, 0) }, StepS = 1200, DurationS = 2400 },
            Schedule = new() { Content = ByteString.CopyFromUtf8("elapsed_s,terminal,satellite\n0,a,p0s0\n") },
            IncludeReport = true,
        };
        var replies = await Client.ScoreScheduleAsync(request, Cancellation).ToListAsync(Cancellation);

        await using var tab = await chromium.OpenAsync(string.Concat(replies.Select(reply => reply.Report)));

        Assert.Contains("2 terminal-steps break a rule: below-mask (2)", await tab.TextAsync("main > .attention"));
        Assert.Equal(["a", "p0s0", "below-mask"], Assert.Single(await tab.RowsAsync("#violations"))[..3]);
        Assert.Equal(
            ["the schedule 2", "demand-aware 0", "planned 0"],
            (await tab.RowsAsync("#baselines")).Select(row => $"{row[0]} {row[3]}"));
    }

    [Theory]
    [InlineData("{'duration_s': 60}", "No terminal has spent any time")]
    [InlineData("{'duration_s': 0, 'terminals': [{'id': 'a', 'latitude_deg': 90, 'longitude_deg': 300}]}", "Terminal a")]
    [InlineData("{'duration_s': 9, 'random_terminals': {'count': 2}, 'terminals_per_satellite': 0}", "It was never served")]
    public async Task A_run_with_nothing_to_show_has_a_report_even_without_coastlines(string scenario, string text)
    {
        var html = await Client.ReportAsync(Json<Scenario>(scenario));

        await using var tab = await chromium.OpenAsync(Regex.Replace(html, "<script[^>]*\"data-land\">[^<]*</script>", ""));

        Assert.Contains(text, await tab.TextAsync("main"));
        Assert.Contains("no coastlines", await tab.TextAsync("#map"));
    }

    [Fact]
    public async Task A_run_whose_ids_alone_exceed_10_MB_is_sampled_and_says_so()
    {
        var random = new Random(1);
        var scenario = new Scenario { DurationS = 60, StepS = 60, TerminalsPerSatellite = 1000 };
        scenario.Terminals.Add(Enumerable.Range(0, 40_000).Select(i => Sites.At(Id(), i % 120 - 60, i % 360 - 180)));
        scenario.Terminals[^1].MinElevationDeg = 90;

        var html = await Client.ReportAsync(scenario);

        Assert.InRange(html.Length, 1, 10_000_000);
        await using var tab = await chromium.OpenAsync(html);
        Assert.Matches("of 40,000 terminals are followed.* of 40,000 terminals are listed", await tab.TextAsync("#sampling"));
        Assert.Equal([scenario.Terminals[^1].Id, "never served"], (await tab.RowsAsync("#terminals"))[0][..2]);

        string Id() => string.Concat(Enumerable.Range(0, 128).Select(_ => (char)random.Next(0x4E00, 0x9F00)));
    }

    private static void AssertNear(IEnumerable<double> expected, double[][] points, int axis, double tolerance) =>
        Assert.Equal(expected, points.Select(point => point[axis]), (a, b) => Math.Abs(a - b) <= tolerance);
}
