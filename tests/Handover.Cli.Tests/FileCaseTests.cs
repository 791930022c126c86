using System.Text.Json;

namespace Handover.Cli.Tests;

/// <summary>
/// Files in the layouts of other programs, each with a clean twin (model-labelled) that must give the same result.
/// </summary>
public sealed class FileCaseTests : ToolTest
{
    private static readonly string Cases = Repository.PathOf("tests/Support/Files");

    [Fact]
    public async Task Every_file_goes_as_its_index_says()
    {
        await using var server = await Server.HandoverServer.StartAsync(
            new Server.ServerOptions { GrpcPort = 0, HttpPort = null }, cancellation: Cancellation);
        using var client = new Client.HandoverClient(server.GrpcUrl.ToString(), new() { Token = "", CaFile = "" });
        using var index = JsonDocument.Parse(File.ReadAllText(Path.Combine(Cases, "index.json")));

        await Assert.AllAsync(index.RootElement.EnumerateArray(), async entry =>
        {
            var kind = entry.GetProperty("kind").GetString()!;
            var input = entry.GetProperty("input").GetString()!;
            var cause = entry.TryGetProperty("cause", out var pattern) ? $"(?i){pattern}" : null;
            if (entry.GetProperty("expect").ValueEquals("refusal"))
            {
                var (exitCode, _, errors) = await TryAsync("simulate", $"--{kind}", Path.Combine(Cases, input));
                Assert.Equal(1, exitCode);
                Assert.Matches(cause!, errors.Split($"{input}: ")[1]);
                return;
            }

            var (actual, notices) = await ResultOfAsync(client, kind, input);
            var (expected, _) = await ResultOfAsync(client, kind, entry.GetProperty("right").GetString()!);
            Assert.NotEmpty(expected);
            Assert.Equal(expected.Select(row => row.Key), actual.Select(row => row.Key));
            Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First.Km, pair.Second.Km, 2e-5));
            Assert.Matches(
                cause ?? "^$", string.Join('\n', notices.Select(notice => notice.Message.Split($"{input}: ")[^1])));
        });
    }

    [Fact]
    public async Task Describe_shows_how_each_column_was_taken()
    {
        var output = await RunAsync("describe", "--tracks", Path.Combine(Cases, "opensky-altitude.csv"));

        Assert.Matches("geoaltitude +altitude_m +in m, as OpenSky writes it", output);
        Assert.Matches("""baroaltitude +\(left out\) +"geoaltitude" gives altitude_m""", output);
        Assert.Contains("5 rows of 1 terminal", output);
    }

    [Fact]
    public async Task A_row_that_clashes_with_the_rest_of_the_scenario_is_named_by_its_line()
    {
        var changes = Write("changes.csv", "elapsed_s,id,demand_mbps\n1,a,5\n1,nobody,5");

        var (_, _, errors) =
            await TryAsync("simulate", "--terminals", Write("sites.csv", "id,lat,lon\na,1,2"), "--changes", changes);

        Assert.StartsWith("error: changes.csv: line 3: latitude_deg is missing", errors);
    }

    [Fact]
    public async Task A_start_may_be_spelt_as_people_do_or_be_now()
    {
        var before = DateTime.UtcNow.AddSeconds(-1);

        var spelt = await RunAsync<DescribeConstellationResponse>(
            "describe", Write("s.json", """{"start_time": "26 Mar 2026 13:00 +01:00"}"""));
        var now = await RunAsync<DescribeConstellationResponse>("describe", "--start", "now");

        Assert.Equal(new DateTime(2026, 3, 26, 12, 0, 0), spelt.StartTime.ToDateTime());
        Assert.InRange(now.StartTime.ToDateTime(), before, DateTime.UtcNow);
    }

    // Each decision with its range, or each satellite's place.
    private static async Task<(List<(string Key, double Km)> Rows, IEnumerable<Notice> Notices)> ResultOfAsync(
        Client.HandoverClient client, string kind, string name)
    {
        var path = Path.Combine(Cases, name);
        var scenario = new Scenario { StepS = 30, MinTimeLeftS = 30, DurationS = 240 };
        if (kind == "constellation")
        {
            scenario.Constellation = new() { ElementFiles = { ElementFile.Load(path) } };
            var instants = await client.ListPositionsAsync(new() { Scenario = scenario }, Cancellation)
                .ToListAsync(Cancellation);
            return ([.. instants.SelectMany(reply =>
                reply.Positions.Select(place => ($"{reply.Time}", place.XKm + place.ZKm)))], instants[0].Notices);
        }

        scenario.TerminalTable = kind == "terminals" ? TableFile.Load(path) : null;
        scenario.TrackTable = kind == "tracks" ? TableFile.Load(path) : null;
        var replies = await client.SimulateAsync(
            new() { Scenario = scenario, Decisions = DecisionDetail.All }, Cancellation).ToListAsync(Cancellation);
        var rows = replies.Select(reply => reply.Result).OfType<StepResult>()
            .SelectMany(step => step.Decisions.Select(decision =>
            ($"{step.Time} {decision.TerminalId} {decision.SatelliteId} {decision.Event}", decision.Link?.RangeKm ?? 0)));
        return ([.. rows], replies[^1].Summary.Notices.Where(notice => notice.Kind != NoticeKind.UnusedChanges));
    }
}
