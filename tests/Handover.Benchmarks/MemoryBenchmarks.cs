using Grpc.Core;
using Grpc.Net.Client;
using Handover.Server;
using Handover.Server.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using static Handover.V1.ConstellationService;
using static Handover.V1.HandoverService;
using static Handover.V1.VisibilityService;

namespace Handover.Benchmarks;

/// <summary>
/// What each kind of call reserves, beside the most live memory that repeated full collections find while it runs. The server
/// is in this process, and the client drops each part of a reply as it comes.
/// </summary>
internal static class MemoryBenchmarks
{
    private const int Count = 25_000;

    private static readonly V1.SummaryOptions Everything = new() { IncludeTerminals = true, IncludeSatellites = true };

    public static async Task EstimatesAsync()
    {
        var cities = new V1.Scenario(Workload.Scattered(Count)) { StepS = 60, DurationS = 180 };
        var random = new V1.Scenario
        {
            RandomTerminals = new() { Count = 4 * Count },
            TerminalsPerSatellite = Count,
            StepS = 60,
            DurationS = 300,
        };
        var few = new V1.Scenario(Workload.Scattered(1000)) { StepS = 10, DurationS = 600, Planning = new() { Effort = 1 } };
        var satellites = new V1.Scenario
        {
            Constellation = new() { Shells = { new V1.WalkerShell { SatelliteCount = 50_000, PlaneCount = 100 } } },
            RandomTerminals = new() { Count = 100 },
            StepS = 300,
            DurationS = 3000,
        };

        await SimulateAsync("100,000 random terminals, the paper's satellites", random);
        await SimulateAsync("50,000 satellites", satellites);
        await SimulateAsync("cities", cities);
        await SimulateAsync("cities, every decision", cities, V1.DecisionDetail.All);
        await SimulateAsync("cities, overload", new(cities) { TerminalsPerSatellite = 8 });
        await SimulateAsync("cities, signal-strength", new(cities) { Policy = V1.Policy.SignalStrength });
        await SimulateAsync("cities, hysteresis", new(cities) { Policy = V1.Policy.Hysteresis });
        await SimulateAsync("1,000 terminals, planned", new(few) { Policy = V1.Policy.Planned });
        await SimulateAsync("1,000 terminals, look-ahead", new(few) { Policy = V1.Policy.LookAhead, DurationS = 10 });
        var reported = new V1.Scenario(Workload.Scattered(500)) { StepS = 10, DurationS = 6000 };
        await MeasureAsync("Simulate, 500 terminals, with the report", channel =>
            DropAsync(new HandoverServiceClient(channel).Simulate(new() { Scenario = reported, IncludeReport = true })));
        await MeasureAsync("A live run, cities", channel => StreamAsync(channel, cities));
        await MeasureAsync("A live run, 100,000 random terminals", channel => StreamAsync(channel, random));
        await MeasureAsync("A live run with previews, cities", channel => StreamAsync(channel, cities, withPreviews: true));
        await MeasureAsync("ScoreSchedule, 1,000 terminals, 61,000 rows", channel =>
            DropAsync(new HandoverServiceClient(channel).ScoreSchedule(new() { Scenario = few, Schedule = NoService(few) })));
        var brief = new V1.Scenario(Workload.Scattered(2000)) { DurationS = 300 };
        await MeasureAsync("ListPasses, 2,000 terminals", channel =>
            DropAsync(new VisibilityServiceClient(channel).ListPasses(new() { Scenario = brief })));
        await MeasureAsync("ListLinks, 2,000 terminals", channel =>
            DropAsync(new VisibilityServiceClient(channel).ListLinks(new() { Scenario = brief, AllowedOnly = true })));
        await MeasureAsync("ListPositions, 50,000 satellites", channel =>
            DropAsync(new ConstellationServiceClient(channel).ListPositions(new() { Scenario = satellites })));
        var goal = new V1.DesignConstellationRequest { AltitudeKm = 550, ElevationDeg = 25, Method = V1.DesignMethod.Coverage };
        await MeasureAsync("DesignConstellation, coverage", async channel =>
            await new ConstellationServiceClient(channel).DesignConstellationAsync(goal));
    }

    private static Task SimulateAsync(string name, V1.Scenario scenario, V1.DecisionDetail decisions = default) =>
        MeasureAsync($"Simulate, {name}", channel => DropAsync(new HandoverServiceClient(channel).Simulate(
            new() { Scenario = scenario, Decisions = decisions, SummaryOptions = Everything, InParts = true })));

    private static V1.TableFile NoService(V1.Scenario scenario)
    {
        var rows = from step in Enumerable.Range(0, 1 + (int)(scenario.DurationS / scenario.StepS))
                   from terminal in scenario.Terminals
                   select FormattableString.Invariant($"{step * scenario.StepS},{terminal.Id},\n");
        return new() { Content = Google.Protobuf.ByteString.CopyFromUtf8($"elapsed_s,terminal,satellite\n{string.Concat(rows)}") };
    }

    private static async Task StreamAsync(GrpcChannel channel, V1.Scenario scenario, bool withPreviews = false)
    {
        var service = new HandoverServiceClient(channel);
        using var stream = service.StreamHandovers();
        var reading = stream.ResponseStream.ReadAllAsync().CountAsync();
        await stream.RequestStream.WriteAsync(new() { Create = new() { RunId = "r", Scenario = scenario }, InParts = true });
        for (var step = 0; step < 12; step++)
        {
            var next = new V1.Step { ElapsedS = 15 * step, IncludeUnchanged = true };
            if (withPreviews)
            {
                await stream.RequestStream.WriteAsync(new() { Preview = new() { Step = next } });
            }

            await stream.RequestStream.WriteAsync(new() { Step = next });
        }

        await stream.RequestStream.CompleteAsync();
        await reading;
        await DropAsync(service.ReadRun(new() { RunId = "r", SummaryOptions = Everything }));
    }

    private static async Task DropAsync<T>(AsyncServerStreamingCall<T> call) =>
        await call.ResponseStream.ReadAllAsync().CountAsync();

    private static async Task MeasureAsync(string name, Func<GrpcChannel, Task> call)
    {
        MemoryBudget budget = null!;
        await using var server = await HandoverServer.StartAsync(
            new() { GrpcPort = 0, HttpPort = null },
            builder => builder.Services.AddOptions<HostOptions>().Configure<MemoryBudget>((_, found) => budget = found));
        using var channel = GrpcChannel.ForAddress(
            server.GrpcUrl, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
        var baseline = LiveBytes();
        var reserved = 0L;
        var live = 0L;
        var calling = Task.Run(() => call(channel));
        while (!calling.IsCompleted)
        {
            var clock = Stopwatch.StartNew();
            live = Math.Max(live, LiveBytes() - baseline);
            reserved = Math.Max(reserved, budget.ReservedBytes);

            // The work gets as much time as the collections.
            await Task.WhenAny(calling, Task.Delay(clock.Elapsed));
        }

        await calling;
        Console.WriteLine($"{name}: reserves {reserved >> 20:N0} MiB, uses {live >> 20:N0} MiB ({(double)live / reserved:P0})");
    }

    private static long LiveBytes()
    {
        GC.Collect();
        var collection = GC.GetGCMemoryInfo(GCKind.FullBlocking);
        return collection.HeapSizeBytes - collection.FragmentedBytes;
    }
}
