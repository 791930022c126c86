using Handover.Server.Replies;

namespace Handover.Server.Tests;

/// <summary>The plain stub here takes 4 MiB, as generated stubs do. Long ids make a reply large with few terminals.</summary>
public sealed class PartsTests : ServerTest
{
    private static readonly string[] Ids = [.. Enumerable.Range(0, 17_000).Select(i => $"{i:D250}")];
    private static readonly SummaryOptions Everything = new() { IncludeTerminals = true, IncludeSatellites = true };

    private static readonly Scenario Large = new()
    {
        Terminals = { Ids.Select((id, i) => Sites.At(id, i % 120 - 60, i % 359)) },
        TerminalsPerSatellite = Ids.Length,
        DurationS = 0,
    };

    private HandoverService.HandoverServiceClient Plain => new(Channel);

    [Fact]
    public async Task A_live_step_and_its_summary_come_in_parts_that_merge_into_the_whole()
    {
        using var stream = Plain.StreamHandovers(cancellationToken: Cancellation);
        var step = new Step { Sequence = 1, ElapsedS = 0 };
        await stream.RequestStream.WriteAsync(
            new() { Create = new() { RunId = "r", Scenario = Large }, InParts = true }, Cancellation);
        await stream.RequestStream.WriteAsync(new() { Step = step }, Cancellation);
        await stream.RequestStream.CompleteAsync();

        var parts = (await ReadAsync(stream.ResponseStream))[1..];
        var report = await ReadAsync(
            Plain.ReadRun(new() { RunId = "r", SummaryOptions = Everything }, cancellationToken: Cancellation).ResponseStream);

        Assert.Equal([.. Enumerable.Repeat(true, parts.Count - 1), false], parts.Select(part => part.More));
        Assert.Equal(Ids, Merge(parts).Result.Decisions.Select(decision => decision.TerminalId));
        Assert.Equal((await Client.StepRunAsync(new() { RunId = "r", Step = step }, Cancellation)).Result, Merge(parts).Result);
        Assert.Equal(Ids, Merge(report).Summary.Terminals.Select(terminal => terminal.TerminalId));
        var joined = await Client.GetRunAsync(new() { RunId = "r", SummaryOptions = Everything }, Cancellation);
        Assert.Equal(Merge(report).Summary, joined.Summary);
        await RefusedAsync(StatusCode.ResourceExhausted, "exceeds the maximum", async () =>
            await Plain.GetRunAsync(new() { RunId = "r", SummaryOptions = Everything }, cancellationToken: Cancellation));
    }

    [Fact]
    public async Task Simulations_and_sweeps_come_in_parts_only_on_request()
    {
        var simulate = new SimulateRequest { Scenario = Large, Decisions = DecisionDetail.All, SummaryOptions = Everything };
        var sweep = new SweepRequest
        {
            Scenario = Large,
            Variants = { new Variant(), new Variant() },
            SummaryOptions = Everything,
            InParts = true,
        };

        var simulated = await ReadAsync(
            Plain.Simulate(new(simulate) { InParts = true }, cancellationToken: Cancellation).ResponseStream);
        var swept = await ReadAsync(Plain.Sweep(sweep, cancellationToken: Cancellation).ResponseStream);
        var joined = await Client.SweepAsync(sweep, Cancellation)
            .Where(reply => reply.Result is not null).ToListAsync(Cancellation);

        Assert.Equal(Ids, simulated.SelectMany(part => part.Result?.Decisions ?? []).Select(decision => decision.TerminalId));
        Assert.Equal(Ids, simulated.SelectMany(part => part.Summary?.Terminals ?? []).Select(terminal => terminal.TerminalId));
        Assert.Equal(
            [.. Ids, .. Ids],
            swept.SelectMany(part => part.Result?.Summary.Terminals ?? []).Select(terminal => terminal.TerminalId));
        Assert.Equal(
            [(0, Ids.Length, false), (1, Ids.Length, false)],
            joined.Select(reply => (reply.Result.Index, reply.Result.Summary.Terminals.Count, reply.HasMore)).Order());
        await RefusedAsync(StatusCode.ResourceExhausted, "exceeds the maximum", () =>
            ReadAsync(Plain.Simulate(simulate, cancellationToken: Cancellation).ResponseStream));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Any_message_is_the_merger_of_its_parts(int seed)
    {
        var random = new Random(seed);
        var notices = Enumerable.Range(0, random.Next(300, 3000))
            .Select(i => new Notice { Line = i, Message = new('x', random.Next(4000)) });
        var run = new Run { RunId = "r", Notices = { notices }, Incarnation = "i" };
        byte[][] built = [.. Parts.Of(new Run { RunId = "r", Incarnation = "i" }, (Run.NoticesFieldNumber, run.Notices))];

        foreach (var parts in new[] { Parts.Split(run.ToByteArray()), built })
        {
            Assert.Equal(run, Merge([.. parts.Select(Run.Parser.ParseFrom)]));
            Assert.All(parts, part => Assert.InRange(part.Length, 1, 600_000));
        }
    }

    private static async Task<List<T>> ReadAsync<T>(IAsyncStreamReader<T> stream) =>
        await stream.ReadAllAsync(Cancellation).ToListAsync(Cancellation);

    private static T Merge<T>(List<T> parts)
        where T : IMessage<T>, new()
    {
        var whole = new T();
        parts.ForEach(whole.MergeFrom);
        return whole;
    }
}
