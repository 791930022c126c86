using System.Text.Json.Nodes;
using Grpc.Net.Client;
using Handover.Cli.Tests.Released;
using StackExchange.Redis;

namespace Handover.Cli.Tests.Cluster;

/// <summary>
/// A run that a release stored must open in every later one. Each file in Stored/ has the Redis hash of a run, and its
/// namesake in Stored/Told/ has what that release told the run's client. tests/Released/record_runs.py makes both. Never
/// change one; add files when the format changes. Nothing here depends on how today's engine breaks a tie or plans.
/// </summary>
public sealed class StoredFormatTests(StoredFormatTests.OneNode node) : IClassFixture<StoredFormatTests.OneNode>
{
    private static readonly string Folder = Repository.PathOf("tests/Handover.Cli.Tests/Cluster/Stored");

    public static TheoryData<string> Samples => [.. Directory.GetFiles(Folder, "*.json").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task A_stored_run_opens_with_all_its_figures(string name)
    {
        var runId = await node.StoreAsync(Read(name));
        var options = new SummaryOptions { IncludeTerminals = true, IncludeSatellites = true };

        var opened = await node.Service.GetRunAsync(new() { RunId = runId, SummaryOptions = options }, cancellationToken: Cancellation);

        Assert.Equal((int)Read(name)["last_sequence"]!, opened.Run.LastSequence);
        Figures.AssertSame(ById(Parse<Summary>(Read($"Told/{name}")["summary"])), ById(opened.Summary));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task A_step_sent_again_gives_the_links_that_were_told(string name)
    {
        var runId = await node.StoreAsync(Read(name));

        foreach (var recent in Read($"Told/{name}")["recent"]!.AsArray())
        {
            var result = await StepAsync(runId, recent!);

            Figures.AssertSame(Links(Parse<StepResult>(recent!["result"])), Links(result));
        }
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task The_next_step_goes_on_from_the_links_that_were_told(string name)
    {
        var runId = await node.StoreAsync(Read(name));
        var told = Read($"Told/{name}");
        var released = Parse<StepResult>(told["next"]!["result"]);

        var result = await StepAsync(runId, told["next"]!);

        Assert.Equal(released.Sequence, result.Sequence);
        Assert.Equal(PreviousSatellites(released), PreviousSatellites(result));
        if (Parse<Summary>(told["summary"]).Policy == Policy.DemandAware)
        {
            Assert.Equal(released.ServedCount, result.ServedCount);
            Assert.Equal(released.Objective, result.Objective, Figures.Tolerance * Math.Abs(released.Objective));
        }

        // The same satellite gives the same link only if the terminal's course, antenna and weather came back too.
        var alike = released.Decisions.Where(decision => decision.Link is not null).Join(
            result.Decisions, EndsOf, EndsOf, (before, after) => (Before: before.Link, After: after.Link)).ToList();
        Assert.NotEmpty(alike);
        alike.ForEach(link => Figures.AssertSame(link.Before, link.After));

        static (string, string) EndsOf(Decision decision) => (decision.TerminalId, decision.SatelliteId);

        static Dictionary<string, string> PreviousSatellites(StepResult step) =>
            step.Decisions.ToDictionary(decision => decision.TerminalId, decision => decision.PreviousSatelliteId);
    }

    private static JsonNode Read(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, name)))!;

    private static T Parse<T>(JsonNode? json)
        where T : IMessage, new() => JsonParser.Default.Parse<T>(json!.ToJsonString());

    // The other side of a tie was recorded with its terminals joining in another order.
    private static Summary ById(Summary summary)
    {
        var terminals = summary.Terminals.OrderBy(terminal => terminal.TerminalId, StringComparer.Ordinal).ToList();
        summary.Terminals.Clear();
        summary.Terminals.Add(terminals);
        return summary;
    }

    // A journal has the links, but not the plan behind them.
    private static StepResult Links(StepResult result) => new()
    {
        Sequence = result.Sequence,
        Time = result.Time,
        ServedCount = result.ServedCount,
        OutageCount = result.OutageCount,
        HandoverCount = result.HandoverCount,
        Decisions =
        {
            result.Decisions.OrderBy(decision => decision.TerminalId, StringComparer.Ordinal).Select(decision => new Decision
            {
                TerminalId = decision.TerminalId,
                SatelliteId = decision.SatelliteId,
                PreviousSatelliteId = decision.PreviousSatelliteId,
                Event = decision.Event,
                OutageReason = decision.OutageReason,
                Link = decision.Link,
            }),
        },
    };

    private async Task<StepResult> StepAsync(string runId, JsonNode exchange)
    {
        var request = new StepRunRequest { RunId = runId, Step = Parse<Step>(exchange["step"]) };
        return (await node.Service.StepRunAsync(request, cancellationToken: Cancellation)).Result;
    }

    public sealed class OneNode : IAsyncLifetime
    {
        private TestCluster cluster = null!;
        private ConnectionMultiplexer redis = null!;
        private GrpcChannel channel = null!;

        public HandoverService.HandoverServiceClient Service => new(channel);

        public async ValueTask InitializeAsync()
        {
            cluster = await TestCluster.StartAsync(1, fsync: "no");
            redis = await ConnectionMultiplexer.ConnectAsync(cluster.RedisAddress);
            channel = GrpcChannel.ForAddress(cluster.Urls, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
        }

        /// <summary>Puts a sample into Redis, under a new id.</summary>
        public async Task<string> StoreAsync(JsonNode sample)
        {
            var runId = Guid.NewGuid().ToString("N");
            var fields = sample["hash"]!.AsObject().Select(field => new HashEntry(field.Key, Convert.FromBase64String((string)field.Value!)));
            await redis.GetDatabase().HashSetAsync($"handover:run::{runId}", [.. fields]);
            return runId;
        }

        public async ValueTask DisposeAsync()
        {
            channel.Dispose();
            await redis.DisposeAsync();
            cluster.Dispose();
        }
    }
}
