using System.Globalization;
using System.Text.RegularExpressions;
using Grpc.Net.Client;

namespace Handover.Server.Tests;

/// <summary>A server that may use 64 MiB, of which 56 are for work.</summary>
public sealed partial class MemoryTests : ServerTest
{
    private static readonly Scenario Small = new() { RandomTerminals = new() { Count = 50 }, StepS = 60, DurationS = 600 };

    protected override ServerOptions Options => new() { Limits = new() { MaxMemoryMib = 64, MaxRuns = 10_000 } };

    [Theory]
    [InlineData("HandoverService/Simulate", "")]
    [InlineData("HandoverService/Sweep", ", 'variants': [{}]")]
    [InlineData("HandoverService/CreateRun", "")]
    [InlineData("VisibilityService/ListPasses", "")]
    [InlineData("VisibilityService/ListLinks", "")]
    [InlineData("ConstellationService/DescribeConstellation", "")]
    [InlineData("ConstellationService/ListPositions", "")]
    public async Task Every_call_refuses_what_does_not_fit_and_gives_the_figures(string method, string rest)
    {
        var (status, body) = await PostAsync(method, $"{{'scenario': {{'random_terminals': {{'count': 2000000}}}}{rest}}}");

        Assert.Equal(429, status);
        Assert.Matches(
            @"needs about \d{3,} MiB of memory, but the server has 56 MiB for all its work \(--max-memory-mib\)", body);
        await UntilAsync("handover_memory_reserved_bytes", 0);
    }

    [Fact]
    public async Task Links_count_as_well_as_terminals()
    {
        var scenario = Json<Scenario>("""
            {'random_terminals': {'count': 5000}, 'duration_s': 0, 'policy': 'POLICY_SIGNAL_STRENGTH',
             'constellation': {'shells': [{'satellite_count': 4000, 'altitude_km': 30000}]}}
            """);

        await NoRoomAsync("the simulation", () => Client.SummaryAsync(scenario));
    }

    [Fact]
    public async Task What_cannot_fit_is_refused_before_its_terminals_are_parsed_or_read()
    {
        // Reading these would find that they have no ids and no positions.
        var unparsed = new Scenario { Terminals = { Enumerable.Repeat(new Terminal(), 100_000) } };
        var unread = Json<Scenario>("{'constellation': {'shells': [{'satellite_count': 1000, 'altitude_km': 30000}]}}");
        unread.Terminals.Add(Enumerable.Repeat(new Terminal(), 10_000));

        await NoRoomAsync("the work on 100000 terminals", () => Client.SummaryAsync(unparsed));
        Assert.StartsWith("the simulation", (await NoRoomAsync("the simulation", () => Client.SummaryAsync(unread))).Status.Detail);
        await NoRoomAsync("the run", () => Client.CreateRunAsync(new() { Scenario = unread }, Cancellation));
        await UntilAsync("handover_memory_reserved_bytes", 0);
    }

    [Fact]
    public async Task A_large_request_is_refused_before_it_is_parsed_however_it_comes()
    {
        var service = new HandoverService.HandoverServiceClient(Channel);
        var file = new ElementFile { Content = ByteString.CopyFrom(new byte[20 << 20]) };
        var large = new CreateRunRequest { Scenario = new() { Constellation = new() { ElementFiles = { file } } } };
        var many = new CreateRunRequest { Scenario = new() { Terminals = { Enumerable.Repeat(new Terminal(), 1_000_000) } } };
        var gzip = new Metadata { { "grpc-internal-encoding-request", "gzip" } };

        await NoRoomAsync("the request", () => Client.CreateRunAsync(large, Cancellation));
        await NoRoomAsync("the request", () => Client.StartRunAsync(large.Scenario, Cancellation));
        await NoRoomAsync("the request", () => Client.CreateRunAsync(many, Cancellation));
        await NoRoomAsync(
            "the request", async () => await service.CreateRunAsync(large, gzip, cancellationToken: Cancellation));
        var json = $"{{'scenario': {{'terminals': [{string.Join(',', Enumerable.Repeat("{}", 500_000))}]}}}}";
        Assert.Contains("the request needs", (await PostAsync("HandoverService/CreateRun", json)).Body);
        await UntilAsync("handover_memory_reserved_bytes", 0);
    }

    [Fact]
    public Task A_table_counts_by_its_rows()
    {
        var rows = ByteString.CopyFromUtf8("lat,lon\n" + string.Concat(Enumerable.Repeat("1,2\n", 200_000)));

        return RefusedAsync(StatusCode.ResourceExhausted, "needs about", () =>
            Client.DescribeConstellationAsync(new() { Scenario = new() { TerminalTable = new() { Content = rows } } }, Cancellation));
    }

    [Fact]
    public async Task A_file_counts_by_its_bytes_and_more_if_it_is_compressed()
    {
        var content = new byte[2 << 20];
        var scenario = new Scenario { Constellation = new() { ElementFiles = { new ElementFile() } } };
        scenario.Constellation.ElementFiles[0].Content = UnsafeByteOperations.UnsafeWrap(content);
        await RefusedAsync(StatusCode.InvalidArgument, "cannot be used", () => Client.SummaryAsync(scenario));

        content[0] = 0x1F;
        content[1] = 0x8B;
        await NoRoomAsync("the simulation", () => Client.SummaryAsync(scenario));
    }

    [Fact]
    public async Task Runs_fill_the_server_together_and_a_bystander_decides_as_before()
    {
        var expected = await Client.StepsAsync(Small);
        await using var bystander = await Client.StartRunAsync(Small, Cancellation);

        var runIds = await FillAsync(2000);
        await FillAsync(0);

        await RefusedAsync(StatusCode.ResourceExhausted, "try again later", () => Client.SummaryAsync(Of(2000)));
        foreach (var step in expected)
        {
            Assert.Equal(step, Untimed(
                await bystander.StepAsync(new() { Time = step.Time, IncludeUnchanged = true }, Cancellation)));
        }

        Assert.Equal(expected.Count, (await bystander.GetSummaryAsync(null, Cancellation)).StepCount);
        await Client.DeleteRunAsync(new() { RunId = runIds[0] }, Cancellation);
        Assert.Equal(2000, (await Client.SummaryAsync(Of(2000))).TerminalCount);
    }

    [Fact]
    public async Task A_run_grows_until_its_next_terminals_do_not_fit_and_then_goes_on_without_them()
    {
        await using var run = await Client.StartRunAsync(new() { TerminalsPerSatellite = 100_000 }, Cancellation);

        await NoRoomAsync("the run", async () =>
        {
            for (var step = 0; step < 100; step++)
            {
                var joining = Enumerable.Range(0, 2000).Select(i => Sites.At($"{step}-{i}", i % 80, i % 359));
                await run.StepAsync(new() { ElapsedS = step, Terminals = { joining } }, Cancellation);
            }
        });

        var admittedCount = 2000 * run.LastSequence;
        Assert.InRange(admittedCount, 2000, 100_000);
        Assert.Equal(admittedCount, (await run.StepAsync(new() { ElapsedS = 100 }, Cancellation)).ServedCount);
    }

    [Fact]
    public async Task Horizons_count_and_one_that_is_stated_again_counts_once()
    {
        var horizon = new Horizon
        {
            Points = { Enumerable.Range(0, 3600).Select(i => new HorizonPoint { AzimuthDeg = i / 10.0 }) },
        };
        await using var run = await Client.StartRunAsync(Of(10), Cancellation);
        List<double> reserved = [await MetricAsync("handover_memory_reserved_bytes")];

        for (var step = 0; step < 3; step++)
        {
            var terminals = Enumerable.Range(0, 10).Select(i => new Terminal { Id = $"r{i}", Horizon = horizon });
            await run.StepAsync(new() { ElapsedS = step, Terminals = { terminals } }, Cancellation);

            // An empty step's reply shows that the large request before it has been let go of.
            await run.StepAsync(new() { ElapsedS = step + 0.5 }, Cancellation);
            reserved.Add(await MetricAsync("handover_memory_reserved_bytes"));
        }

        Assert.True(reserved[1] - reserved[0] > 10 * 3600 * 2 * sizeof(double));
        Assert.Equal(reserved[1], reserved[3], tolerance: 10_000);
    }

    [Fact]
    public async Task A_reply_that_is_left_unread_keeps_its_memory()
    {
        var terminals = Enumerable.Range(0, 4000).Select(i => Sites.At($"{i:D250}", 0, 0));
        await Client.CreateRunAsync(
            new() { RunId = "r", Scenario = new() { Terminals = { terminals }, MinElevationDeg = 60 } }, Cancellation);
        await Client.StepRunAsync(new() { RunId = "r", Step = new() { ElapsedS = 0 } }, Cancellation);
        var request = new ReadRunRequest { RunId = "r", SummaryOptions = new() { IncludeTerminals = true } };
        var narrow = new SocketsHttpHandler { UseProxy = false, InitialHttp2StreamWindowSize = 65_535 };
        using var channel = GrpcChannel.ForAddress(Server.GrpcUrl, new() { HttpHandler = narrow, DisposeHttpClient = true });

        // After a small call, the large request before it has been let go of.
        await Client.GetRunAsync(new() { RunId = "r" }, Cancellation);
        var before = await MetricAsync("handover_memory_reserved_bytes");

        var service = new HandoverService.HandoverServiceClient(channel);
        using (var unread = service.ReadRun(request, cancellationToken: Cancellation))
        {
            await unread.ResponseHeadersAsync;
            Assert.True(await MetricAsync("handover_memory_reserved_bytes") > before + 4000 * 250);
        }

        await Calls.UntilAsync(async () => await MetricAsync("handover_memory_reserved_bytes") < before + 4000 * 250);
    }

    [Fact]
    public async Task A_sweep_whose_simulations_fit_only_one_at_a_time_takes_them_so()
    {
        var refusal = await NoRoomAsync("the simulation", () => Client.SummaryAsync(Of(1_000_000)));
        var mibPerMillion = double.Parse(Need().Match(refusal.Status.Detail).Value, CultureInfo.InvariantCulture);
        var request = new SweepRequest
        {
            Scenario = new(Of((int)(29e6 / mibPerMillion))) { MinElevationDeg = 60 },
            Variants = { Enumerable.Range(0, 3).Select(seed => new Variant { Seed = seed }) },
        };

        var results = await Client.SweepAsync(request, Cancellation)
            .Select(reply => reply.Result).OfType<VariantResult>().ToListAsync(Cancellation);

        Assert.Equal([0, 1, 2], results.Select(result => result.Index).Order());
    }

    private static Scenario Of(int count) =>
        new() { RandomTerminals = new() { Count = count }, TerminalsPerSatellite = count, DurationS = 0 };

    private static Task<RpcException> NoRoomAsync(string what, Func<Task> call) =>
        RefusedAsync(StatusCode.ResourceExhausted, $"{what} needs about", call);

    [GeneratedRegex(@"\d+")]
    private static partial Regex Need();

    private async Task<List<string>> FillAsync(int terminalCount)
    {
        List<string> runIds = [];
        await NoRoomAsync("the run", async () =>
        {
            while (runIds.Count < 1000)
            {
                runIds.Add((await Client.CreateRunAsync(new() { Scenario = Of(terminalCount) }, Cancellation)).Run.RunId);
            }
        });
        return runIds;
    }
}
