using System.Text;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;
using static Handover.V1.ConstellationService;
using static Handover.V1.HandoverService;
using static Handover.V1.VisibilityService;
using Call = System.Func<Grpc.Net.Client.GrpcChannel, System.Threading.Tasks.Task>;

namespace Handover.Benchmarks;

/// <summary>A call for each kind of estimate. Each builds its request beforehand, and drops each part of a reply as it comes.</summary>
internal static class MemoryCases
{
    private const int Count = 25_000;

    private static readonly V1.SummaryOptions Everything = new() { IncludeTerminals = true, IncludeSatellites = true };

    public static Dictionary<string, Func<Call>> All { get; } = new()
    {
        ["Simulate, 100,000 random terminals, the paper's satellites"] = () => Simulate(Random),
        ["Simulate, 50,000 satellites"] = () => Simulate(Shell(50_000, 1200)),
        ["Simulate, 5,000 satellites at 8,000 km"] = () => Simulate(new(Shell(5000, 8000)) { DurationS = 60_000 }),
        ["Simulate, cities"] = () => Simulate(Cities),
        ["Simulate, cities, every decision"] = () => Simulate(Cities, V1.DecisionDetail.All),
        ["Simulate, cities, overload"] = () => Simulate(new(Cities) { TerminalsPerSatellite = 8 }),
        ["Simulate, cities, signal-strength"] = () => Simulate(new(Cities) { Policy = V1.Policy.SignalStrength }),
        ["Simulate, cities, hysteresis"] = () => Simulate(new(Cities) { Policy = V1.Policy.Hysteresis }),
        ["Simulate, cities, shared bandwidth"] = () => Simulate(Sharing(V1.Policy.DemandAware)),
        ["Simulate, cities, fair-share"] = () => Simulate(Sharing(V1.Policy.FairShare)),
        ["Simulate, cities, 300 gateways"] = () => Simulate(new(Cities) { Gateways = { Gateways(300) } }),
        ["Simulate, cities, with the report"] = () => Simulate(Cities, withReport: true),
        ["Simulate, 500 terminals, with the report"] = () =>
            Simulate(new(Workload.Scattered(500)) { StepS = 10, DurationS = 6000 }, withReport: true),
        ["Simulate, a table of 100,000 terminals"] = () => Simulate(new(Random) { RandomTerminals = null, TerminalTable = Sites() }),
        ["Simulate, a table of 200,000 fixes"] = () => Simulate(new() { TrackTable = Tracks(), StepS = 600 }),
        ["Simulate, 1,000 terminals, planned"] = () => Simulate(new(Few) { Policy = V1.Policy.Planned }),
        ["Simulate, 1,000 terminals, look-ahead"] = () => Simulate(new(Few) { Policy = V1.Policy.LookAhead, DurationS = 10 }),
        ["A live run, cities"] = () => Stream(Cities),
        ["A live run, 100,000 random terminals"] = () => Stream(Random),
        ["A live run, cities, with previews"] = () => Stream(Cities, withPreviews: true),
        ["ScoreSchedule, 1,000 terminals, 61,000 rows"] = () => Read(
            new V1.ScoreScheduleRequest { Scenario = Few, Schedule = NoService(Few) },
            (channel, request) => new HandoverServiceClient(channel).ScoreSchedule(request)),
        ["ListPasses, 2,000 terminals"] = () => Read(
            new V1.ListPassesRequest { Scenario = Brief }, (channel, request) => new VisibilityServiceClient(channel).ListPasses(request)),
        ["ListLinks, 2,000 terminals"] = () => Read(
            new V1.ListLinksRequest { Scenario = Brief }, (channel, request) => new VisibilityServiceClient(channel).ListLinks(request)),
        ["ListPositions, 50,000 satellites"] = () => Read(
            new V1.ListPositionsRequest { Scenario = Shell(50_000, 1200) },
            (channel, request) => new ConstellationServiceClient(channel).ListPositions(request)),
        ["DesignConstellation, coverage"] = () => async channel => await new ConstellationServiceClient(channel)
            .DesignConstellationAsync(new() { AltitudeKm = 550, ElevationDeg = 25, Method = V1.DesignMethod.Coverage }),
    };

    private static V1.Scenario Cities => new(Workload.Scattered(Count)) { StepS = 60, DurationS = 180 };

    private static V1.Scenario Few => new(Workload.Scattered(1000)) { StepS = 10, DurationS = 600, Planning = new() { Effort = 1 } };

    private static V1.Scenario Brief => new(Workload.Scattered(2000)) { DurationS = 300 };

    private static V1.Scenario Random =>
        new() { RandomTerminals = new() { Count = 4 * Count }, TerminalsPerSatellite = Count, StepS = 60, DurationS = 300 };

    public static Call Simulate(V1.Scenario scenario, V1.DecisionDetail decisions = default, bool withReport = false) => Read(
        new V1.SimulateRequest
        {
            Scenario = scenario,
            Decisions = decisions,
            SummaryOptions = Everything,
            InParts = true,
            IncludeReport = withReport,
        },
        (channel, request) => new HandoverServiceClient(channel).Simulate(request));

    private static V1.Scenario Shell(int satelliteCount, double altitudeKm) => new()
    {
        Constellation = new() { Shells = { new V1.WalkerShell { SatelliteCount = satelliteCount, PlaneCount = 100, AltitudeKm = altitudeKm } } },
        RandomTerminals = new() { Count = 100 },
        StepS = 300,
        DurationS = 3000,
    };

    private static V1.Scenario Sharing(V1.Policy policy)
    {
        var scenario = new V1.Scenario(Cities)
        {
            Policy = policy,
            SatelliteBandwidthMhz = 500,
            StepS = 60,
            DurationS = 60,
        };
        scenario.ClearTerminalsPerSatellite();
        return scenario;
    }

    private static IEnumerable<V1.Gateway> Gateways(int count) => Workload.Scattered(count).Terminals
        .Select(site => new V1.Gateway { Id = site.Id, LatitudeDeg = site.LatitudeDeg, LongitudeDeg = site.LongitudeDeg, AntennaCount = 8 });

    private static V1.TableFile Sites() =>
        Table("id,lat,lon", Workload.Scattered(4 * Count).Terminals.Select(one => $"{one.Id},{one.LatitudeDeg:F4},{one.LongitudeDeg:F4}"));

    private static V1.TableFile Tracks() => Table("time,id,lat,lon", Enumerable.Range(0, 8 * Count)
        .Select(i => $"{DateTime.UnixEpoch.AddYears(56).AddMinutes(i / 1000):O},t{i % 1000},{1 + i % 1000 * 0.05:F2},{i * 1e-5:F5}"));

    private static V1.TableFile NoService(V1.Scenario scenario) => Table(
        "elapsed_s,terminal,satellite",
        from step in Enumerable.Range(0, 1 + (int)(scenario.DurationS / scenario.StepS))
        from terminal in scenario.Terminals
        select $"{step * scenario.StepS},{terminal.Id},");

    private static V1.TableFile Table(string header, IEnumerable<string> rows) =>
        new() { Name = "table.csv", Content = ByteString.CopyFrom(string.Join('\n', rows.Prepend(header)), Encoding.UTF8) };

    private static Call Stream(V1.Scenario scenario, bool withPreviews = false) => async channel =>
    {
        var service = new HandoverServiceClient(channel);
        using var stream = service.StreamHandovers();
        var reading = stream.ResponseStream.ReadAllAsync().CountAsync();
        await stream.RequestStream.WriteAsync(new() { Create = new() { RunId = "r", Scenario = scenario }, InParts = true });
        for (var number = 0; number < (withPreviews ? 3 : 18); number++)
        {
            var step = new V1.Step { ElapsedS = 15 * number, IncludeUnchanged = true };
            if (withPreviews)
            {
                await stream.RequestStream.WriteAsync(new() { Preview = new() { Step = step } });
            }

            await stream.RequestStream.WriteAsync(new() { Step = step });
        }

        await stream.RequestStream.CompleteAsync();
        await reading;
        using var report = service.ReadRun(new() { RunId = "r", SummaryOptions = Everything, AssignmentOptions = new() });
        await report.ResponseStream.ReadAllAsync().CountAsync();
    };

    private static Call Read<TRequest, TReply>(TRequest request, Func<GrpcChannel, TRequest, AsyncServerStreamingCall<TReply>> start) =>
        async channel => await start(channel, request).ResponseStream.ReadAllAsync().CountAsync();
}
