using System.Globalization;

namespace Handover.Cli.Tests;

public sealed class NetworkCommandTests : ToolTest
{
    [Theory]
    [InlineData("simulate")]
    [InlineData("replay")]
    public async Task Gateways_and_modes_come_from_files_and_show_in_the_decisions(string command)
    {
        var tracks = Write("tracks.csv", "time,id,lat,lon\n2000-01-01T00:00:00Z,a,0,0\n2000-01-01T00:00:01Z,a,0,0");
        var gateways = Write("gateways.csv", "id,lat,lon\n=here,0,0");
        var modes = Write("modes.csv", "esn0_db,efficiency_bit_per_symbol\n10,4");

        await RunAsync(
            command, "--tracks", tracks, "--gateways", gateways, "--modcods", modes, "--min-elevation-deg", "80", "--decisions", "d.csv");

        // The satellite is 1200 km overhead.
        var first = ReadCsv("d.csv")[0];
        Assert.Equal("'=here", first["gateway"]);
        Assert.Equal((200, 50), (Number("throughput_mbps"), Number("used_bandwidth_mhz")));
        Assert.Equal(8.006, Number("path_delay_ms"), 0.001);

        double Number(string column) => double.Parse(first[column], CultureInfo.InvariantCulture);
    }

    [Fact]
    public async Task Availability_comes_first_and_a_terminal_that_is_never_served_has_no_service_time()
    {
        var terminals = Write("sites.csv", "id,lat,lon,demand_mbps\nmodest,0,0,1\ngreedy,0,0,9000");

        var output = await RunAsync("simulate", "--terminals", terminals, "--duration-s", "10");

        Assert.Matches(@"^Availability +50% *\n +never served +1 terminal", output);
        Assert.Matches(@"Service time \(s\) +n/a", output);
    }
}
