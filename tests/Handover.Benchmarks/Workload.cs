using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Handover.Server.Requests;

namespace Handover.Benchmarks;

/// <summary>Starlink over the world's cities; without that data, a Walker shell of about its size over seeded terminals.</summary>
internal static class Workload
{
    public static string? StarlinkPath { get; } = Repository.FindSharedData("elements/starlink-2026-08-22.tle");

    public static string? CitiesPath { get; } = Repository.FindSharedData("terminals/cities.csv");

    public static bool IsReal => StarlinkPath is not null && CitiesPath is not null;

    public static string Description => IsReal
        ? "Workload: Starlink of 2026-08-22 over GeoNames' cities."
        : "Workload: the starlink and kuiper presets over seeded terminals, because ../shared/data is not there.";

    public static List<V1.Terminal> Cities { get; } = IsReal ? Sites.Read(CitiesPath!) : Seeded(33_369);

    public static Scenario CitiesInCore => field ??= Starlink(Cities, 64).ToCore();

    /// <summary>The paper's constellation and link, for one period.</summary>
    public static V1.Scenario Paper(string example, double stepS) => new() { Terminals = { Sites.Example(example) }, StepS = stepS };

    public static V1.Scenario Starlink(IEnumerable<V1.Terminal> terminals, int perSatellite) => new()
    {
        Constellation = IsReal ? FromFile(StarlinkPath!) : new() { Presets = { "starlink", "kuiper" } },
        StartTime = new DateTime(2026, 8, 22, 0, 0, 0, DateTimeKind.Utc).ToTimestamp(),
        MinElevationDeg = 25,
        TerminalsPerSatellite = perSatellite,
        Terminals = { terminals },
    };

    /// <summary>Seeded terminals within 50 km of the cities, with 64 places on a satellite for every 33,369 of them.</summary>
    public static V1.Scenario Scattered(int count)
    {
        var random = new Random(1);
        var terminals = Enumerable.Range(0, count).Select(i =>
        {
            var city = Cities[random.Next(Cities.Count)];
            var (bearing, distanceKm) = (Angle.Turn * random.NextDouble(), 50 * Math.Sqrt(random.NextDouble()));
            var course = new Course(GeodeticPoint.FromDegrees(city.LatitudeDeg, city.LongitudeDeg), new(bearing.Sin, bearing.Cos, 0));
            return At($"t{i}", course.PlaceAt(distanceKm));
        });
        return Starlink(terminals, (int)Math.Round(64.0 * count / Cities.Count));
    }

    public static V1.Constellation FromFile(string path) =>
        new() { ElementFiles = { new V1.ElementFile { Name = Path.GetFileName(path), Content = ByteString.CopyFrom(File.ReadAllBytes(path)) } } };

    public static Scenario ToCore(this V1.Scenario scenario) => ScenarioReader.Read(scenario, new());

    public static V1.Terminal At(string id, GeodeticPoint place) => Sites.At(id, place.Latitude.Degrees, place.Longitude.Degrees);

    private static List<V1.Terminal> Seeded(int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(i => Sites.At($"c{i}", 100 * random.NextDouble() - 45, 360 * random.NextDouble() - 180))];
    }
}
