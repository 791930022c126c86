using System.Globalization;
using Google.Protobuf.WellKnownTypes;
using Handover.Formats;
using static Handover.Tests.Support.Ephemerides;

namespace Handover.Server.Tests;

public sealed class EphemerisTests : ServerTest
{
    private static readonly Terminal Origin = Sites.At("origin", 0, 0);

    [Fact]
    public async Task Published_ephemerides_give_the_expected_positions()
    {
        var rows = File.ReadLines(SharedData.PathOf("ephemerides/expected-positions.csv")).Skip(1)
            .Select(line => line.Split(','));
        var worstKm = 0.0;
        foreach (var row in rows)
        {
            var scenario = Published(row[0]);
            scenario.StartTime = DateTimeOffset.Parse(row[2], CultureInfo.InvariantCulture).ToTimestamp();
            scenario.DurationS = 0;

            var positions = (await PositionsAsync(scenario))[0].Positions;

            var position = positions is [var only] ? only : positions.Single(other => other.SatelliteId == row[1]);
            worstKm = Math.Max(
                worstKm, Distance(position, [.. row[3..].Select(text => double.Parse(text, CultureInfo.InvariantCulture))]));
        }

        Assert.InRange(worstKm, 1e-9, 0.005);
    }

    [Theory]
    [InlineData("iss-2024-02-24.xml", "ISS")]
    [InlineData("MEME_100002_STARLINK-37711_2540149_Operational_1473385800_UNCLASSIFIED.txt", "100002")]
    [InlineData("stk-impulsive-maneuver.e", "stk-impulsive-maneuver")]
    [InlineData("stella-2023-12-08.sp3", "L56")]
    public async Task An_id_is_the_number_or_else_the_name_or_else_the_files_stem(string file, string id)
    {
        var scenario = Published(file);
        scenario.DurationS = 600;

        var description = await Client.DescribeConstellationAsync(new() { Scenario = scenario }, Cancellation);

        Assert.Equal(id, Assert.Single(description.Satellites).Id);
        Assert.Empty(description.Notices);
    }

    [Fact]
    public Task An_ephemeris_about_mars_is_refused_by_its_centre() =>
        RefusedAsync(StatusCode.InvalidArgument, "the centre is \"MARS BARYCENTER\"", () =>
            PositionsAsync(Published("ccsds-mars-three-segments.oem")));

    [Fact]
    public async Task Passes_of_the_iss_are_those_of_a_brute_force_search()
    {
        const double StepS = 0.05;
        var scenario = Published("iss-2024-02-24.oem");
        scenario.DurationS = 7.2 * 3600;
        scenario.Terminals.Add([Sites.At("burn", -48, -110), Sites.At("start", 6, -131), Sites.At("north", 50, 100),
            Sites.At("south", -45, -60)]);
        var satellite =
            OrbitCatalog.Of([OrbitFile.Read("iss", scenario.Constellation.ElementFiles[0].Content.Span)], null).Satellites[0];
        var start = Core.Orbits.Timeline.ToSeconds(satellite.Orbit.Epoch);

        var passes = await PassesAsync(scenario);

        Assert.InRange(passes.Count, 8, 30);
        var track = Enumerable.Range(0, (int)(scenario.DurationS / StepS))
            .Select(step => (Works: satellite.Orbit.Locate(start + step * StepS, out var km) == default, Km: km)).ToList();
        foreach (var terminal in scenario.Terminals)
        {
            var place = Core.Geometry.GeodeticPoint.FromDegrees(terminal.LatitudeDeg, terminal.LongitudeDeg);
            var siteKm = place.PositionKm;
            var up = place.Up;
            var seen = track.ConvertAll(state =>
                state.Works && (state.Km - siteKm).Normalized().Dot(up) >= Math.Sin(double.DegreesToRadians(5)));
            var expected = Enumerable.Range(0, seen.Count).Where(step => seen[step] != (step > 0 && seen[step - 1]))
                .Select(step => step * StepS);
            var actual = passes.Where(pass => pass.TerminalId == terminal.Id)
                .SelectMany(pass => new[] { pass.RiseTime, pass.SetTime });
            Assert.Equal(expected, actual.Select(time => (time.ToDateTime() - satellite.Orbit.Epoch).TotalSeconds),
                (a, b) => Math.Abs(a - b) <= 0.051);
        }
    }

    [Theory]
    [InlineData("UTC", 0, 60, 0.0005)]
    [InlineData("GPS", 18, 240, 0.003)]
    [InlineData("TAI", 37, 300, 0.005)]
    [InlineData("TT", 69.184, 480, 0.05)]
    public async Task Between_its_states_an_ephemeris_follows_the_orbit(
        string timeSystem, double aheadS, double stepS, double toleranceKm) =>
        await AssertFollowsAsync(Oem("A", timeSystem, aheadS, Every(stepS, 0, 3000)), toleranceKm);

    [Fact]
    public Task Positions_alone_suffice_even_where_the_step_changes() =>
        AssertFollowsAsync(Stk([.. Every(120, 0, 1200), .. Every(2, 1202, 1800), .. Every(120, 1800.5, 3000)]), 0.005);

    [Theory]
    [InlineData(37.3, 37.6)]
    [InlineData(100, 200)]
    public async Task Time_left_and_passes_end_at_a_gap_and_at_the_end_of_the_span(double gapFrom, double gapUntil)
    {
        var scenario = Of(Oem("A", Every(60, 0, gapFrom), Every(60, gapUntil, 250.25)));
        scenario.DurationS = 260;
        scenario.StepS = 10;

        var passes = await PassesAsync(scenario);
        var steps = await Client.StepsAsync(scenario);

        Assert.Equal([0, gapFrom, gapUntil, 250.25],
            passes.SelectMany(pass => new[] { pass.RiseTime, pass.SetTime }).Select(Since), Near);
        Assert.Equal([gapFrom, 40.25], [steps[0].Decisions[0].Link.TimeLeftS, steps[21].Decisions[0].Link.TimeLeftS], Near);
        Assert.Equal("", steps[26].Decisions[0].SatelliteId);
        Assert.Contains("outside the span",
            Assert.Single(steps.SelectMany(step => step.Notices), notice => notice.Kind == NoticeKind.OrbitFault).Message);
    }

    [Fact]
    public async Task A_span_of_an_instant_is_a_pass()
    {
        var scenario = Of(Oem("A", [20.2, 20.7]));
        scenario.StartTime = Noon.ToTimestamp();

        var pass = Assert.Single(await PassesAsync(scenario));

        Assert.Equal([20.2, 20.7], [Since(pass.RiseTime), Since(pass.SetTime)], Near);
    }

    [Theory]
    [InlineData("B", 300, 300, 2)]
    [InlineData("A", 600, 0, 1)]
    public async Task The_default_start_is_the_first_instant_that_all_satellites_files_cover(
        string second, double from, double start, int count)
    {
        var scenario = Of(Oem("A", Every(60, 0, 600)), Oem(second, Every(60, from, 1200)));
        scenario.Constellation.Presets.Add("iridium");

        var description = await Client.DescribeConstellationAsync(new() { Scenario = scenario }, Cancellation);

        Assert.Equal((start, 66 + count), (Since(description.StartTime), description.SatelliteCount));
    }

    [Theory]
    [InlineData("ITRF2014", "TOD", "line 5: the frame is \"TOD\"")]
    [InlineData("= UTC", "= TDB", "line 6: the time system is \"TDB\"")]
    [InlineData("EARTH", "MOON", "line 4: the centre is \"MOON\"")]
    [InlineData(" 7000 ", " 7000000 ", "line 8: the state is 7E+06 km from the Earth's centre")]
    [InlineData("T12:02", "T11:02", "line 10: the time is before")]
    [InlineData("NAME = A", "NAME = p0s0", "as a Walker shell does")]
    public async Task What_is_not_supported_is_refused_by_name(string part, string replacement, string message)
    {
        var scenario = Of(Oem("A", Every(60, 0, 300)).Replace(part, replacement));
        scenario.Constellation.Presets.Add("paper");

        await RefusedAsync(StatusCode.InvalidArgument, message, () => PositionsAsync(scenario));
    }

    [Fact]
    public void A_damaged_ephemeris_gives_finite_positions_or_a_clear_error()
    {
        var oem = Oem("A", Every(60, 0, 120), Every(60, 120, 240));
        var xml = "<oem><segment><metadata><CENTER_NAME>EARTH</CENTER_NAME><REF_FRAME>TEME</REF_FRAME><TIME_SYSTEM>TT</TIME_SYSTEM></metadata><data>"
            + string.Concat("01".Select(i => $"<stateVector><EPOCH>2026-085T12:00:0{i}</EPOCH><X>7000</X><Y>{i}</Y><Z>0</Z>"
                + "<X_DOT>0</X_DOT><Y_DOT>1</Y_DOT><Z_DOT>0</Z_DOT></stateVector>")) + "</data></segment></oem>";
        var starlink = "ephemeris_stop:2026-03-26 12:00:01 UTC\nUVW\n2026085120000.000 7000 0 0 0 7.5 0\n1e-7 "
            + "1e-7\n2026085120001.000 7000 7.5 0 0 7.5 0\n";
        var sp3 = "#cV2026  3 26 12  0  0.00000000       2 ORBIT IGS14 FIT  XYZ\n%c L  cc GPS ccc\n"
            + string.Concat("01".Select(i =>
            $"*  2026  3 26 12  0  {i}.00000000\nPL01   7000.000000      {i}.000000      0.000000\nVL01      0.000000  "
                + "10000.000000      0.000000\n")) + "EOF";
        var rounds = int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS"), out var asked) ? asked * 20 : 500;
        var random = new Random(7);

        foreach (var sample in (string[])[oem, xml, starlink, sp3, Stk(Every(60, 0, 300))])
        {
            var readCount = Enumerable.Range(0, rounds).Count(_ => IsUsable(Damage.To(sample, random)));
            Assert.True(IsUsable(System.Text.Encoding.UTF8.GetBytes(sample)));
            Assert.InRange(readCount, 0, rounds - 1);
        }
    }

    private static bool IsUsable(byte[] bytes)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            foreach (var orbit in OrbitCatalog.Of([OrbitFile.Read("f", bytes)], null).Satellites.Select(satellite =>
                satellite.Orbit))
            {
                var ephemeris = new Core.Orbits.Ephemeris(orbit);
                ephemeris.StateAt(Core.Orbits.Timeline.ToSeconds(orbit.Epoch) + 0.5, out var state);
                Assert.True(double.IsFinite(state.PositionKm.Length + state.VelocityKmPerS.Length
                    + ephemeris.MaxAccelerationKmPerS2 + orbit.PeriodS));
            }

            return true;
        }
        catch (UnreadableInputException e)
        {
            Assert.Matches("^f: (line [0-9]+|the |no element set)", e.Message);
            return false;
        }
        finally
        {
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 << 20);
        }
    }

    private static bool Near(double a, double b) => Math.Abs(a - b) < 1e-3;

    private static double Since(Timestamp time) => (time.ToDateTime() - Noon).TotalSeconds;

    private static double Distance(Position position, double[] km) =>
        Math.Sqrt(km.Zip([position.XKm, position.YKm, position.ZKm], (a, b) => (a - b) * (a - b)).Sum());

    private static Scenario Published(string name) =>
        new() { Constellation = new() { ElementFiles = { ElementFile.Load(SharedData.PathOf($"ephemerides/{name}")) } } };

    private static Scenario Of(params string[] texts) => new()
    {
        Terminals = { Origin },
        Constellation = new()
        {
            ElementFiles =
            { texts.Select(text => new ElementFile { Name = "made-up", Content = ByteString.CopyFromUtf8(text) }) }
        },
    };

    private async Task AssertFollowsAsync(string text, double toleranceKm)
    {
        var scenario = Of(text);
        scenario.DurationS = 3000;
        scenario.StepS = 12.5;

        var instants = await PositionsAsync(scenario);

        Assert.Equal(Noon, instants[0].Time.ToDateTime());
        Assert.InRange(
            instants.Max(reply => Distance(Assert.Single(reply.Positions), PositionKm(Since(reply.Time)))), 0, toleranceKm);
    }

    private async Task<List<ListPositionsResponse>> PositionsAsync(Scenario scenario) =>
        await Client.ListPositionsAsync(new() { Scenario = scenario }, Cancellation).ToListAsync(Cancellation);

    private async Task<List<Pass>> PassesAsync(Scenario scenario) =>
        await Client.ListPassesAsync(new() { Scenario = scenario }, Cancellation).SelectMany(reply => reply.Passes)
            .ToListAsync(Cancellation);
}
