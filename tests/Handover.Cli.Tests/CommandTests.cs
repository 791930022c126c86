using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Handover.Cli.Tests;

public sealed class CommandTests : ToolTest
{
    [Fact]
    public async Task Compare_prints_our_figures_beside_the_papers() => Assert.Matches(
        @"demand-aware +30 +300 +[\d.]+% +15\.72 +36 +22 +48 +2358 ",
        await RunAsync("compare", "--terminals", Example("paper-150.csv"), "--policy", "demand-aware", "--frequency-ghz", "30", "--demand-mbps", "250,300"));

    [Fact]
    public async Task Every_policy_can_be_compared_and_reported()
    {
        string[] policies = ["demand-aware", "signal-strength", "visibility-time", "signal-and-visibility", "max-elevation", "hysteresis", "planned", "look-ahead"];

        var output = await RunAsync("compare", Example("storm.json"), "--policy", string.Join(',', policies), "--report", "r.html");
        Assert.All(policies, policy => Assert.Contains($" {policy} ", output));
        Assert.Equal(policies.Length, Regex.Count(File.ReadAllText(PathOf("r.html")), "id=\"data-run-"));
    }

    [Fact]
    public async Task A_design_names_the_flag_that_uses_it()
    {
        var output = await RunAsync("design", "--altitude-km", "780", "--elevation-deg", "8.2", "--method", "coverage");
        var notation = output[(output.IndexOf("--constellation ", StringComparison.Ordinal) + 16)..].Trim();

        Assert.Equal(66, (await RunAsync<DescribeConstellationResponse>("describe", "--constellation", notation)).SatelliteCount);
    }

    [Fact]
    public async Task Passes_are_cut_to_the_range_and_marked()
    {
        await RunAsync("passes", "--terminals", Example("four-sites.csv"), "--start", "2026-01-01T01:00:00+01:00", "--duration-s", "600", "--out", "p.csv");

        var rows = ReadCsv("p.csv");
        Assert.Equal(4, rows.DistinctBy(row => row["terminal"]).Count());
        Assert.All(rows, row => Assert.Equal(
            (row["rise"] == "2026-01-01T00:00:00.000Z", row["set"] == "2026-01-01T00:10:00.000Z"), (bool.Parse(row["clipped_start"]), bool.Parse(row["clipped_end"]))));
    }

    [Fact]
    public async Task A_flag_overrides_a_scenario_file_that_was_saved_in_UTF16()
    {
        File.WriteAllText(PathOf("s.json"), File.ReadAllText(Example("storm.json")).ReplaceLineEndings("\r\n"), Encoding.Unicode);

        var summary = (await RunAsync<SimulateResponse>("simulate", "s.json", "--step-s", "100")).Summary;
        Assert.Equal((3, 13, 3), (summary.TerminalCount, summary.StepCount, summary.OutageCount));
    }

    [Fact]
    public async Task The_tables_carry_weather_horizons_and_priorities()
    {
        Write("t.csv", "id,lat,lon,priority,horizon\nlow,0,0,0,\nhigh,0,0,1,\nwalled,0,0,0,0:89 180:89\n");
        Write("c.csv", "elapsed_s,id,extra_loss_db\n10,high,40\n");

        await RunAsync("simulate", "--constellation", "star:90:1/1/0@1200", "--terminals", "t.csv", "--changes", "c.csv", "--duration-s", "10", "--step-s", "10", "--decisions", "d.csv");
        Assert.Equal(
            ["outage all-full", "attach ", "outage all-full", "attach ", "drop nothing-meets-demand", "outage nothing-visible"],
            ReadCsv("d.csv").Select(row => $"{row["event"]} {row["reason"]}"));
    }

    [Fact]
    public async Task Ids_stay_text_in_the_CSV()
    {
        string[] ids = ["=1+1", "<script>alert(1)</script>", "Tromsø \"北\"", "$(id); `x` & 'y'"];
        Write("t.csv", "id,lat,lon\n" + string.Concat(ids.Select((id, i) => $"\"{id.Replace("\"", "\"\"")}\",{10 * i},0\n")));

        await RunAsync("simulate", "--terminals", "t.csv", "--duration-s", "0", "--decisions", "d.csv");

        var csv = File.ReadAllText(PathOf("d.csv"));
        Assert.Contains(",\"Tromsø \"\"北\"\"\",", csv);
        Assert.Matches(",\"?'=1\\+1", csv);
    }

    [Fact]
    public async Task A_report_is_one_whole_page()
    {
        await RunAsync("simulate", "--random-terminals", "3", "--duration-s", "600", "--step-s", "300", "--report", "r.html");

        Assert.Matches("(?s)^<!DOCTYPE html>.*id=\"data-run-0\".*</html>\n$", File.ReadAllText(PathOf("r.html")));
    }

    [Fact]
    public async Task A_replay_decides_as_a_simulation_of_its_track_does()
    {
        await RunAsync("replay", "--tracks", Example("ferry.csv"), "--decisions", "live.csv");
        await RunAsync("simulate", "--tracks", Example("ferry.csv"), "--step-s", "600", "--decisions", "batch.csv");

        Assert.Equal(8, ReadCsv("live.csv").Count);
        Assert.Equal(ReadCsv("batch.csv"), ReadCsv("live.csv"));
    }

    [Theory]
    [InlineData("flight-zurich-cancun.csv")]
    [InlineData("flight-pacific.csv")]
    [InlineData("ship-suez.csv")]
    public async Task A_real_track_is_served_all_the_way_by_a_separate_server(string name)
    {
        var path = SharedData.PathOf($"tracks/{name}");
        using var node = await Node.StartAsync();

        var summary = (await RunAsync<GetRunResponse>("replay", "--tracks", path, "--terminals-per-satellite", "300", "--server", node.GrpcUrl, "--decisions", "d.csv")).Summary;

        Assert.Equal(0, summary.OutageCount);
        Assert.Equal(summary.StepCount, await node.MetricAsync("handover_step_duration_seconds_count"));
        Assert.All(ReadCsv("d.csv"), row => Assert.InRange(double.Parse(row["elevation_deg"], CultureInfo.InvariantCulture), 5, 90));
    }

    [Fact]
    public async Task GeoJSON_ground_stations_work_as_they_are() =>
        Assert.Equal(36, (await RunAsync<SimulateResponse>("simulate", "--terminals", SharedData.PathOf("terminals/ksat.geojson"), "--step-s", "60")).Summary.TerminalCount);
}
