namespace Handover.Core.Tests.Visibility;

/// <summary>Masks, horizon profiles and the geostationary arc, against plain trigonometry on every satellite and on samples of the arc.</summary>
public sealed class SkylineTests
{
    private const double DurationS = 2400;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Passes_agree_with_sampling(int seed)
    {
        var (constellation, observer) = Case(seed);
        var passes = new PassFinder(constellation, [observer], Workers.One).Search(0, DurationS, Cases.Cancellation).SelectMany(batch => batch.Passes).ToList();

        Assert.NotEmpty(passes);
        foreach (var (index, satellite) in constellation.Satellites.Index())
        {
            var own = passes.FindAll(pass => pass.Satellite == index);
            var edges = own.SelectMany(pass => (double[])[pass.Rise, pass.Set]).ToList();
            var samples = Enumerable.Range(0, (int)DurationS / 4).Select(i => 4.0 * i + 1).Concat(edges.SelectMany(edge => (double[])[edge - 0.011, edge + 0.011]));
            foreach (var time in samples.Where(time => time is > 0 and < DurationS && !edges.Exists(edge => Math.Abs(edge - time) < 0.01)))
            {
                Assert.Equal(Obstruction(observer, satellite, time) == Reason.None, own.Exists(pass => pass.Rise <= time && time < pass.Set));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_refused_link_names_what_hides_it_and_an_allowed_one_lasts_as_long_as_it_says(int seed)
    {
        var (constellation, observer) = Case(seed);
        var terminal = TerminalChange.At("t", observer.Course.Place) with
        {
            Velocity = observer.Course.Velocity,
            Mask = observer.Mask,
            Horizon = observer.Horizon,
            MinGeoArcAngle = observer.MinGeoArcAngle,
        };
        var scenario = new Scenario(constellation) { Initial = Changes.Of(terminal), DemandMbps = 0, MinTimeLeftS = 0 };

        for (var time = 0.0; time < DurationS; time += 300)
        {
            foreach (var (_, index, link, refusal) in new LinkList(scenario, time, Workers.One).Links(allowedOnly: false, Cases.Cancellation))
            {
                var satellite = constellation.Satellites[index];
                Assert.Equal(Obstruction(observer, satellite, time), refusal);
                if (refusal == Reason.None)
                {
                    Assert.All([0.25, 0.5, 0.75, 1], share => Assert.Equal(Reason.None, Obstruction(observer, satellite, time + share * (link.TimeLeftS - 0.01))));
                    Assert.NotEqual(Reason.None, Obstruction(observer, satellite, time + link.TimeLeftS + 0.01));
                }
            }
        }
    }

    [Fact]
    public void The_index_finds_just_the_satellites_that_a_scan_of_all_finds()
    {
        var shells = Presets.All.Select(preset => preset.Shell).Append(new(WalkerPattern.Delta, Angle.FromDegrees(55), 24, 3, 1, 20_000));
        var random = new Random(1);
        TerminalChange[] terminals =
        [
            .. RandomTerminals.Place(100, seed: 1, uniformInLatitude: true)
                .Concat([Cases.At("north", 90, 0), Cases.At("south", -90, 0), Cases.At("east", 10, 180), Cases.At("west", -10, -180)])
                .Select(terminal => terminal with { Mask = Angle.FromDegrees(15 * random.Next(5)), AltitudeKm = 20 * random.NextDouble() }),
        ];
        var scenario = new Scenario(Constellation.Of(shells)) { Initial = Changes.Of(terminals), DemandMbps = 0, MinTimeLeftS = 0 };

        var expected =
            from terminal in terminals
            let observer = Terminal.After(null, terminal, 0, scenario).Observer
            from satellite in scenario.Constellation.Satellites.Index()
            where Obstruction(observer, satellite.Item, 1234) == Reason.None
            select (terminal.Id, satellite.Index);
        var run = new Run(scenario, Workers.One);
        run.Step(1234, [], DecisionDetail.None, Cases.Cancellation);
        var actual = scenario.Initial.Terminals.Index().SelectMany(
            terminal => run.Links!.Find(terminal.Index, withTimeLeft: false) is var links ? links.Satellites[..links.Count] : [],
            (terminal, satellite) => (terminal.Item.Id, satellite));

        Assert.Equal(expected.Order(), actual.Order());
    }

    private static (Constellation, Observer) Case(int seed)
    {
        var random = new Random(seed);
        var place = GeodeticPoint.FromDegrees(170 * random.NextDouble() - 85, 360 * random.NextDouble() - 180, random.NextDouble());
        var course = new Course(place, seed % 3 == 0 ? new(0.2, -0.15, 0.002) : default);
        var horizon = Enumerable.Range(0, seed % 4 == 0 ? 0 : 2 + seed)
            .Select(_ => new HorizonPoint(Angle.Turn * random.NextDouble(), Angle.FromDegrees(45 * random.NextDouble())));
        var observer = new Observer(course, Angle.FromDegrees(random.Next(15)), new(horizon), Angle.FromDegrees(seed % 4 == 1 ? 0 : 5 * seed));
        return (Constellation.Of([Presets.Find("iridium")!.Shell]), observer);
    }

    private static Reason Obstruction(Observer observer, Satellite satellite, double time)
    {
        var place = observer.Course.PlaceAt(time);
        _ = satellite.Orbit.Locate(time, out var satelliteKm);
        var look = (satelliteKm - place.PositionKm).Normalized();
        var (elevation, azimuth) = (Math.Asin(look.Dot(place.Up)), (Math.Atan2(look.Dot(place.East), look.Dot(place.North)) + Math.Tau) % Math.Tau);
        return elevation < observer.Mask.Radians ? Reason.BelowMask
            : !observer.Horizon.IsOpen && elevation < Skyline(observer.Horizon.Points, azimuth) ? Reason.BehindHorizon
            : observer.MinGeoArcAngle.Radians > 0 && AngleFromArc(place, look) < observer.MinGeoArcAngle.Radians ? Reason.NearGeoArc
            : Reason.None;
    }

    private static double Skyline(IReadOnlyList<HorizonPoint> points, double azimuth)
    {
        var (before, after) = (points.MinBy(point => Turn(point.Azimuth.Radians, azimuth)), points.MinBy(point => Turn(azimuth, point.Azimuth.Radians)));
        var share = Turn(before.Azimuth.Radians, azimuth) / Turn(before.Azimuth.Radians, after.Azimuth.Radians);
        return double.Lerp(before.Elevation.Radians, after.Elevation.Radians, share);

        static double Turn(double from, double to) => (to - from + Math.Tau) % Math.Tau;
    }

    // Samples the part of the arc that is in view, ever more finely around the nearest point.
    private static double AngleFromArc(GeodeticPoint place, Vec3 look)
    {
        var (fromKm, up) = (place.PositionKm, place.Up);
        var (best, bestAngle) = (place.Longitude.Radians, Math.PI / 2);
        for (var spacing = 0.02; spacing > 1e-8; spacing /= 80)
        {
            foreach (var longitude in Enumerable.Range(-80, 161).Select(i => best + i * spacing).ToList())
            {
                var offsetKm = new Vec3(Math.Cos(longitude), Math.Sin(longitude), 0) * 42_164.17 - fromKm;
                var angle = offsetKm.Dot(up) >= 0 ? offsetKm.AngleTo(look).Radians : double.PositiveInfinity;
                (best, bestAngle) = angle < bestAngle ? (longitude, angle) : (best, bestAngle);
            }
        }

        return bestAngle;
    }
}
