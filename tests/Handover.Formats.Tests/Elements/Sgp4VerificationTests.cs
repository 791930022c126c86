using System.Globalization;
using System.Text;
using Handover.Core.Geometry;
using Handover.Core.Orbits;
using Handover.Core.Orbits.Sgp4;
using Handover.Formats.Elements;

namespace Handover.Formats.Tests.Elements;

/// <summary>The verification sets of Vallado, Crawford, Hujsak and Kelso (2006).</summary>
public class Sgp4VerificationTests
{
    // Its mean motion is 0.00001 revolutions a day. The published program fails on it at once; the reader refuses it.
    private const string Motionless = "33334";

    [Fact]
    public void Every_published_state_is_matched_to_a_millimetre()
    {
        var (count, worstKm, worstKmPerS) = (0, 0.0, 0.0);
        foreach (var (set, states) in Cases())
        {
            var orbit = new Sgp4Orbit(set.Elements);
            foreach (var state in states)
            {
                Assert.Equal(OrbitFault.None, orbit.Propagate(state[0], out var km, out var kmPerS));
                worstKm = Math.Max(worstKm, (km - new Vec3(state[1], state[2], state[3])).Length);
                worstKmPerS = Math.Max(worstKmPerS, (kmPerS - new Vec3(state[4], state[5], state[6])).Length);
                count++;
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{count} states, worst {worstKm:E1} km and {worstKmPerS:E1} km/s");
        Assert.Equal(666, count);
        Assert.InRange(worstKm, 0, 1e-6);
        Assert.InRange(worstKmPerS, 0, 1e-8);
    }

    // Each time is the step after the last one that the published program printed.
    [Theory]
    [InlineData("22312", 494.2028672, OrbitFault.ElementsOutOfRange)]
    [InlineData("28350", 1560, OrbitFault.ElementsOutOfRange)]
    [InlineData("28872", 55, OrbitFault.Decayed)]
    [InlineData("29141", 440, OrbitFault.Decayed)]
    [InlineData("33333", 25, OrbitFault.ElementsOutOfRange)]
    [InlineData("20413", 1844345, OrbitFault.Decayed)]
    public void An_orbit_fails_where_the_published_one_does(string id, double minutes, OrbitFault fault) =>
        Assert.Equal(fault, new Sgp4Orbit(Cases().Last(c => c.Set.Id == id).Set.Elements).Propagate(minutes, out _, out _));

    private static string Published(string name)
    {
        var path = $"/usr/lib/python3/dist-packages/sgp4/{name}";
        Assert.SkipUnless(File.Exists(path), "needs Debian's python3-sgp4, which scripts/install-test-tools.sh installs");
        return path;
    }

    private static List<(ElementSet Set, double[][] States)> Cases()
    {
        var file = ElementFile.Read("SGP4-VER.TLE", File.ReadAllBytes(Published("SGP4-VER.TLE")));
        Assert.Equal(Motionless, Assert.Single(file.Notices, notice => notice.Kind == Core.NoticeKind.UnreadableRecord).SatelliteId);

        List<(string Id, List<double[]> States)> published = [];
        foreach (var line in File.ReadLines(Published("tcppver.out"), Encoding.ASCII))
        {
            var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (words is [var id, "xx"])
            {
                published.Add((id, []));
            }
            else
            {
                published[^1].States.Add([.. words.Take(7).Select(word => double.Parse(word, CultureInfo.InvariantCulture))]);
            }
        }

        published.RemoveAll(c => c.Id == Motionless);
        Assert.Equal(published.Select(c => c.Id), file.Sets.Select(set => set.Id));
        return [.. file.Sets.Zip(published, (set, c) => (set, c.States.ToArray()))];
    }
}
