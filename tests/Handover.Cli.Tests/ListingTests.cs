using System.Globalization;
using System.Text.Json.Nodes;

namespace Handover.Cli.Tests;

public sealed class ListingTests : ToolTest
{
    // One satellite, which starts over 0°N 0°E and heads north.
    private const string Polar = "star:90:1/1/0@1200";

    [Fact]
    public async Task Positions_and_velocities_are_those_of_a_circular_orbit_over_a_turning_Earth()
    {
        await RunAsync("positions", "--constellation", Polar, "--duration-s", "600", "--step-s", "1", "--out", "p.csv");

        Assert.Equal(
            "time,satellite,latitude_deg,longitude_deg,altitude_km,x_km,y_km,z_km,vx_km_per_s,vy_km_per_s,vz_km_per_s",
            File.ReadLines(PathOf("p.csv")).First());
        var rows = ReadCsv("p.csv");
        var radiusKm = Number(rows[0], "x_km");
        Assert.Equal(601, rows.Count);
        Assert.Equal(Math.Sqrt(398_600.44 / radiusKm), Number(rows[0], "vz_km_per_s"), 0.001);
        Assert.Equal(-7.292115e-5 * radiusKm, Number(rows[0], "vy_km_per_s"), 1e-5);
        Assert.All(Enumerable.Range(1, 599), i => Assert.All("xyz", axis => Assert.Equal(
            (Number(rows[i + 1], $"{axis}_km") - Number(rows[i - 1], $"{axis}_km")) / 2, Number(rows[i], $"v{axis}_km_per_s"), 1e-5)));
    }

    [Fact]
    public async Task Positions_on_the_screen_stop_at_a_hundred_and_JSON_has_those_asked_for()
    {
        var screen = RunAsync("positions", "--duration-s", "3e7");
        var json = RunAsync("positions", "--satellite", "p1s2", "--satellite", "p0s0", "--duration-s", "2", "--json");
        var unknown = TryAsync("positions", "--satellite", "nobody", "--json");

        Assert.Contains("the first 100 positions", await screen);
        Assert.Equal(
            ["p1s2", "p0s0", "p1s2", "p0s0", "p1s2", "p0s0"],
            JsonNode.Parse(await json)!["instants"]!.AsArray()
                .SelectMany(instant => instant!["positions"]!.AsArray()).Select(position => (string?)position!["satellite_id"]));
        Assert.StartsWith("error: --satellite is \"nobody\"", (await unknown).Errors);
        Assert.Empty((await unknown).Output);
    }

    [Fact]
    public async Task Links_say_which_rule_refuses_them_at_the_instant_asked_for()
    {
        Write("t.csv", "id,lat,lon,demand_mbps\n=below,0,0,200\ngreedy,0,0,9000\nfar,0,30,200\n");
        string[] links = ["links", "--constellation", Polar, "--terminals", "t.csv"];

        var later = RunAsync<ListLinksResponse>([.. links, "--allowed-only", "--time", "2000-01-01T00:01:00Z"]);
        Assert.Contains("3 links at 2000-01-01T00:00:00.000Z, 1 of them allowed", await RunAsync([.. links, "--out", "l.csv"]));

        var rows = ReadCsv("l.csv");
        Assert.Equal(
            ["'=below true ", "greedy false demand-not-met", "far false below-mask"],
            rows.Select(row => $"{row["terminal"]} {row["allowed"]} {row["refusal"]}"));
        Assert.Equal(90, Number(rows[0], "elevation_deg"), 0.001);
        Assert.Equal(Number(rows[0], "range_km") / 299.792458, Number(rows[0], "delay_ms"), 0.0001);
        Assert.Equal(Number(rows[0], "time_left_s") - 60, Assert.Single((await later).Links).Link.TimeLeftS, 0.01);
    }

    private static double Number(Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);
}
