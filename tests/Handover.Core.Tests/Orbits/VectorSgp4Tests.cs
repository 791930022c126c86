using Handover.Core.Orbits.Sgp4;
using Handover.Formats.Elements;

namespace Handover.Core.Tests.Orbits;

public sealed class VectorSgp4Tests
{
    private const double DayS = 86_400;
    private const double MillimetreKm = 1e-6;
    private const int TimeCount = 16;

    [Fact]
    public void Random_orbits_are_within_a_millimetre_of_the_plain_theory_and_fail_as_it_does()
    {
        var random = new Random(1);

        var seen = Enumerable.Range(0, 3000).SelectMany(_ => AssertLikePlain(RandomOrbit(random), random)).ToHashSet();

        Assert.Equal(Enum.GetValues<OrbitFault>().Except([OrbitFault.OutsideEphemeris]), seen.Order());
    }

    [Fact]
    public void So_is_every_published_orbit_near_the_Earth()
    {
        var random = new Random(2);
        var orbits = Directory.GetFiles(SharedData.PathOf("elements"), "*", SearchOption.AllDirectories).Order()
            .SelectMany(path => ElementCatalog.Of([ElementFile.Read(path, File.ReadAllBytes(path))], null).Satellites)
            .Select(satellite => (Sgp4Orbit)satellite.Orbit)
            .Where(orbit => orbit.PeriodS < 60 * DeepSpace.ShortestPeriodMinutes);

        var seen = orbits.SelectMany(orbit => AssertLikePlain(orbit, random)).ToHashSet();

        Assert.Equal(Enum.GetValues<OrbitFault>().Except([OrbitFault.OutsideEphemeris]), seen.Order());
    }

    [Fact]
    public void A_time_gives_the_same_bits_alone_and_beside_any_others_in_a_vector_of_any_width()
    {
        var random = new Random(3);
        double[] wild = [double.NaN, double.PositiveInfinity, -1e300, 1e15, 0];
        var km = new Vec3[TimeCount];
        var faults = new OrbitFault[TimeCount];
        for (var round = 0; round < 1000; round++)
        {
            var orbit = RandomOrbit(random);
            var times = RandomTimes(orbit, random);
            times[random.Next(TimeCount)] = wild[round % wild.Length];

            orbit.LocateWholeVectors<Lanes512>(times, km, faults);
            AssertAsAlone(orbit, times, km, faults);

            random.Shuffle(times);
            orbit.LocateWholeVectors<Lanes>(times, km, faults);
            AssertAsAlone(orbit, times, km, faults);
        }
    }

    [Theory]
    [InlineData(15.1)]
    [InlineData(2.006)]
    [InlineData(1.0027)]
    [InlineData(0)]
    public void Any_number_of_times_may_be_asked_for_together_in_any_regime(double revPerDay)
    {
        var random = new Random(4);
        var orbit = new Sgp4Orbit(RandomOrbit(random).Elements with { MeanMotionRevPerDay = revPerDay, Eccentricity = 0.01 });
        for (var count = 0; count <= TimeCount; count++)
        {
            var times = RandomTimes(orbit, random)[..count];
            var km = new Vec3[count];
            var faults = new OrbitFault[count];

            ((IOrbit)orbit).Locate(times, km, faults);

            AssertAsAlone(orbit, times, km, faults);
        }
    }

    [Fact]
    public void The_sine_and_cosine_are_those_of_the_library()
    {
        var random = new Random(5);
        for (var i = 0; i < 20_000; i++)
        {
            var radians = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-3, 9));
            var phasor = Phasors<Lanes>.Of(radians);
            Assert.Equal(Math.Sin(radians), phasor.Sin.First, 1e-14);
            Assert.Equal(Math.Cos(radians), phasor.Cos.First, 1e-14);
        }
    }

    private static OrbitFault[] AssertLikePlain(Sgp4Orbit orbit, Random random)
    {
        var plain = new PlainSgp4(orbit.Elements);
        var times = RandomTimes(orbit, random);
        var km = new Vec3[TimeCount];
        var faults = new OrbitFault[TimeCount];
        ((IOrbit)orbit).Locate(times, km, faults);
        for (var i = 0; i < TimeCount; i++)
        {
            var fault = plain.Locate(times[i], out var plainKm);
            if (fault != faults[i] || (fault == OrbitFault.None && !((km[i] - plainKm).Length < MillimetreKm)))
            {
                Assert.Fail($"At {times[i]}: {faults[i]} {km[i]} and not {fault} {plainKm}, for {orbit.Elements}");
            }
        }

        return faults;
    }

    private static void AssertAsAlone(Sgp4Orbit orbit, double[] times, Vec3[] km, OrbitFault[] faults)
    {
        for (var i = 0; i < times.Length; i++)
        {
            Assert.Equal(orbit.Locate(times[i], out var aloneKm), faults[i]);
            Assert.True(faults[i] != OrbitFault.None || aloneKm == km[i], $"{km[i]} is {aloneKm} alone");
        }
    }

    // From minutes to two months from the epoch, so that one vector has lanes that fail and lanes that do not.
    private static double[] RandomTimes(Sgp4Orbit orbit, Random random) =>
    [
        .. Enumerable.Range(0, TimeCount).Select(_ =>
            Timeline.ToSeconds(orbit.Epoch) + (random.NextDouble() - 0.3) * DayS * Math.Pow(10, random.Next(-1, 3))),
    ];

    // Circular to very eccentric, equatorial to retrograde, with no drag to so much that it falls within hours.
    private static Sgp4Orbit RandomOrbit(Random random)
    {
        var isEccentric = random.Next(4) == 0;
        return new(new()
        {
            Epoch = Timeline.Origin.AddDays(Between(-10_000, 15_000)),
            MeanMotionRevPerDay = isEccentric ? Between(6.5, 12) : Between(11, 16.6),
            Eccentricity = isEccentric ? Between(0, 0.45) : OftenZero(Math.Pow(10, Between(-6, -1.5))),
            Inclination = Angle.FromDegrees(random.Next(20) == 0 ? 180 : OftenZero(Between(0, 180))),
            Node = Angle.Turn * random.NextDouble(),
            ArgumentOfPerigee = Angle.Turn * random.NextDouble(),
            MeanAnomaly = Angle.Turn * random.NextDouble(),
            BStarPerEarthRadius = OftenZero(Math.CopySign(Math.Pow(10, Between(-6, -1)), Between(-1, 4))),
        });

        double Between(double low, double high) => low + (high - low) * random.NextDouble();

        double OftenZero(double value) => random.Next(20) == 0 ? 0 : value;
    }
}
