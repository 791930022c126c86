using System.Numerics;
using Handover.Core.Orbits.Sgp4;

namespace Handover.Core.Tests.Visibility;

/// <summary>The fast paths that list a terminal's links, against the plain ones: every satellite, and the general root finder.</summary>
public sealed class CandidateTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_links_are_those_that_each_satellite_alone_gives_and_their_time_left_is_within_a_tick(int seed)
    {
        var random = new Random(seed);
        var scenario = new Scenario(new([.. Enumerable.Range(0, 900).Select(i => new Satellite($"s{i}", "", AnyOrbit(random)))]))
        {
            Initial = Changes.Of([.. RandomTerminals.Place(60, seed, uniformInLatitude: true).Select(terminal => Stirred(terminal, random))]),
            MinTimeLeftS = random.GetItems([0, 0.05, 15, 200], 1)[0],
        };
        var time = 1e5 * random.NextDouble();
        var network = new Network(scenario, Workers.One);
        var finder = network.LinksOf(network.With([new(time, scenario.Initial)], _ => null, Cases.Cancellation), time, meetsDemand: false, default, Cases.Cancellation).Links;
        var ephemerides = scenario.Constellation.Satellites.Select(satellite => new Ephemeris(satellite.Orbit)).ToList();
        List<double> errorsS = [];

        foreach (var (row, change) in scenario.Initial.Terminals.Index())
        {
            var observer = Terminal.After(null, change, time, scenario).Observer;
            var expected = ephemerides.Index()
                .Where(one => observer.MarginAt(one.Item, time).Holds)
                .Select(one => (one.Index, TimeLeftS: Math.Min(7200, observer.NextChange(one.Item, time, time + 7300) - time)))
                .Where(link => link.TimeLeftS >= scenario.MinTimeLeftS)
                .ToDictionary();

            var untimed = finder.Find(row, withTimeLeft: false);
            Assert.Equal(expected.Keys, untimed.Satellites[..untimed.Count].Order());
            var links = finder.Find(row, withTimeLeft: true);
            Assert.Equal(expected.Keys, links.Satellites[..links.Count].Order());
            errorsS.AddRange(Enumerable.Range(0, links.Count).Select(i => Math.Abs(links.TimesLeftS[i] - expected[links.Satellites[i]])));
        }

        Assert.InRange(errorsS.Count, 500, int.MaxValue);
        Assert.InRange(errorsS.Max(), 0, 1.01 * Crossing.TickS);
        Assert.InRange(errorsS.Count(errorS => errorS > 0), 0, errorsS.Count / 100);
    }

    [Fact]
    public void The_vector_arcsine_is_the_runtimes() => Assert.All(
        Enumerable.Range(0, 1001).Select(i => i / 1000.0),
        sine => Assert.Equal(Math.Asin(sine), MaxWeightPolicy.Asin(Vector.Create(sine))[0], 1e-12));

    // Mostly low and round; some high or eccentric, and some that decay.
    private static Sgp4Orbit AnyOrbit(Random random) => new(new()
    {
        Epoch = Timeline.Origin,
        MeanMotionRevPerDay = random.Next(20) == 0 ? 1 + 9 * random.NextDouble() : 10.5 + 5.8 * random.NextDouble(),
        Eccentricity = random.NextDouble() * (random.Next(5) == 0 ? 0.04 : 0.002),
        Inclination = Angle.HalfTurn * random.NextDouble(),
        Node = Angle.Turn * random.NextDouble(),
        ArgumentOfPerigee = Angle.Turn * random.NextDouble(),
        MeanAnomaly = Angle.Turn * random.NextDouble(),
        BStarPerEarthRadius = 1e-3 * random.NextDouble(),
    });

    private static TerminalChange Stirred(TerminalChange terminal, Random random) => terminal with
    {
        Mask = Angle.FromDegrees(random.Next(4) * random.Next(25)),
        AltitudeKm = random.Next(2) * 12 * random.NextDouble(),
        Velocity = random.Next(2) == 0 ? null : new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, 0.12 * (random.NextDouble() - 0.5)),
    };
}
