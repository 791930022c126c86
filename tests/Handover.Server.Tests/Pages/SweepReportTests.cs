namespace Handover.Server.Tests.Pages;

public sealed class SweepReportTests(Chromium chromium) : ServerTest
{
    private static SweepRequest Seeds => new()
    {
        Scenario = new() { RandomTerminals = new() { Count = 8 }, DurationS = 6000, StepS = 120 },
        Variants =
        {
            from policy in new[] { Policy.DemandAware, Policy.MaxElevation }
            from seed in Enumerable.Range(1, 3)
            select new Variant { Policy = policy, Seed = seed },
        },
        IncludeComparison = true,
        IncludeReport = true,
    };

    [Fact]
    public async Task A_comparison_shows_its_intervals_and_any_case_in_detail()
    {
        var replies = await Client.SweepAsync(Seeds, Cancellation).ToListAsync(Cancellation);
        var comparison = replies[^1].Comparison;
        var lastOfFirstSeed = replies.Single(reply => reply.Result?.Index == 3).Result.Summary;

        await using var tab = await chromium.OpenAsync(string.Concat(replies.Select(reply => reply.Report)));

        var rows = await tab.RowsAsync("#comparison");
        Assert.Equal(["demand-aware", "max-elevation"], rows.Select(row => row[0]));
        Assert.Equal(comparison.Groups.Select(group => Handovers(group.Figures)), rows.Select(row => row[2]));
        var difference = Assert.Single(await tab.RowsAsync("#differences"));
        Assert.Equal("max-elevation − demand-aware", difference[0]);
        Assert.Equal($"+{Handovers(comparison.Differences[0].Figures)}", difference[2]);
        var drawn = await tab.PointsAsync("#comparison [aria-label^=Handovers]", "estimates");
        Assert.Equal(
            comparison.Groups.Select(group => group.Figures.HandoversPerServedTerminal.High), drawn.Select(row => row[3]));
        Assert.DoesNotContain("Paper", await tab.TextAsync("#comparison"));

        // A curve can be switched off.
        await tab.ClickAsync("#history label", "1: demand-aware");
        var curveCount = await tab.Page.EvaluateExpressionAsync<int>(
            "echarts.getInstanceByDom(document.querySelector('[aria-label=\"Handovers so far\"]')).getOption().series.length");
        Assert.Equal(1, curveCount);

        await tab.Page.SelectAsync("#run select", "max-elevation");
        Assert.Equal($"{lastOfFirstSeed.HandoverCount}", (await tab.TextsAsync("#run .card strong"))[1]);

        static string Handovers(ComparedFigures figures) =>
            $"{figures.HandoversPerServedTerminal.Mean:F2} ± "
            + $"{figures.HandoversPerServedTerminal.High - figures.HandoversPerServedTerminal.Mean:F2}";
    }

    [Fact]
    public async Task A_sweep_that_is_carried_on_has_its_whole_report_and_no_result_twice()
    {
        var first = await Client.SweepAsync(Seeds, Cancellation).ToListAsync(Cancellation);
        var rest = Seeds;
        rest.FinishedResults.Add(first.Select(reply => reply.Result).Where(result => result?.Index < 5));

        using var call = new HandoverService.HandoverServiceClient(Channel).Sweep(rest, cancellationToken: Cancellation);
        var second = await call.ResponseStream.ReadAllAsync(Cancellation).ToListAsync(Cancellation);

        Assert.Equal(5, Assert.Single(second, reply => reply.Result is not null).Result.Index);
        Assert.Equal(Data(first, "page").ToJsonString(), Data(second, "page").ToJsonString());
        Assert.Equal(Data(first, "run-1")["detail"]!.ToJsonString(), Data(second, "run-1")["detail"]!.ToJsonString());
    }

    [Fact]
    public async Task The_papers_figures_stand_only_beside_its_scenario()
    {
        var sites = await File.ReadAllBytesAsync(Repository.PathOf("examples/paper-150.csv"), Cancellation);
        var request = new SweepRequest
        {
            Scenario = new() { TerminalTable = new() { Content = ByteString.CopyFrom(sites) } },
            Variants = { new Variant(), new Variant { Scenario = new() { StepS = 600 } } },
            IncludeReport = true,
        };

        var replies = await Client.SweepAsync(request, Cancellation).ToListAsync(Cancellation);

        var groups = Data(replies, "page")["sweep"]!["groups"]!.AsArray();
        Assert.Equal([21, null], groups.Select(group => (int?)group!["paper"]?["mean"]));
    }

    private static System.Text.Json.Nodes.JsonNode Data(List<SweepResponse> replies, string name) =>
        Reports.DataOf(string.Concat(replies.Select(reply => reply.Report)), name);
}
