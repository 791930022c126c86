using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;

namespace Handover.Benchmarks;

/// <summary>
/// Two runs of one scenario take turns on one server, and one of them has 100 watchers, each on a connection of its own:
/// 60 read every result, 20 are displays, and 20 have stalled. They share the server's cores, so they parse nothing.
/// </summary>
internal static class WatchersBenchmark
{
    private const int TurnCount = 12;
    private const int WarmUpTurnCount = 2;

    private static readonly Marshaller<byte[]> Bytes = Marshallers.Create(message => message, message => message);

    private static readonly Method<byte[], byte[]> WatchRun =
        new(MethodType.ServerStreaming, "handover.v1.HandoverService", "WatchRun", Bytes, Bytes);

    public static async Task RunAsync()
    {
        var paper = Workload.Paper("paper-150", 1);
        var many = Workload.Scattered(33_369);
        await MeasureAsync("paper-150, a step every 20 ms", paper, stepsPerTurn: 100, periodMs: 20);
        await MeasureAsync("33,369 terminals, a step every 200 ms", many, stepsPerTurn: 10, periodMs: 200);
        await MeasureAsync("paper-150, flat out", paper, stepsPerTurn: 3000, periodMs: 0);
        await MeasureAsync("33,369 terminals, flat out", many, stepsPerTurn: 50, periodMs: 0);
    }

    private static async Task MeasureAsync(string name, V1.Scenario scenario, int stepsPerTurn, int periodMs)
    {
        using var node = await Node.StartAsync();
        using var client = new HandoverClient(node.GrpcUrl);
        await using var alone = await client.StartRunAsync(scenario);
        await using var watched = await client.StartRunAsync(scenario);
        using var stop = new CancellationTokenSource();
        var watching = Task.WhenAll(Enumerable.Range(0, 100).Select(i => WatchAsync(node.GrpcUrl, watched.Run.RunId, i % 5, stop.Token)));
        while (await node.MetricAsync("handover_watchers") < 100 && !watching.IsCompleted)
        {
            await Task.Delay(100);
        }

        var (without, with) = (new Turns(alone, node), new Turns(watched, node));
        for (var turn = 0; turn < TurnCount; turn++)
        {
            var isTimed = turn >= WarmUpTurnCount;
            var expected = await without.TakeAsync(stepsPerTurn, periodMs, isTimed);
            var actual = await with.TakeAsync(stepsPerTurn, periodMs, isTimed);
            if (!expected.SequenceEqual(actual))
            {
                throw new InvalidOperationException("The watched run has decided differently.");
            }
        }

        await stop.CancelAsync();
        var messageCount = (await watching).Sum();
        Console.WriteLine($"{name}: the same decisions, and {messageCount:N0} messages read");
        Console.WriteLine($"  alone: {without}");
        Console.WriteLine($"  watched: {with}");
        Console.WriteLine($"  added: {with.Steps.MedianMs / without.Steps.MedianMs - 1:P1} to the median, "
            + $"{with.Steps.Ms.Average() / without.Steps.Ms.Average() - 1:P1} to the mean");
    }

    /// <param name="kind">0 stalls, 1 is a display, and any other reads every result.</param>
    /// <returns>How many messages it has read.</returns>
    private static async Task<int> WatchAsync(string url, string runId, int kind, CancellationToken stop)
    {
        var request = kind == 1
            ? new V1.WatchRunRequest { RunId = runId, IntervalS = 1, AssignmentOptions = new() { MaxTerminalCount = 1000 } }
            : new V1.WatchRunRequest { RunId = runId };
        using var channel = GrpcChannel.ForAddress(url, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
        using var call = channel.CreateCallInvoker().AsyncServerStreamingCall(WatchRun, null, new(cancellationToken: stop), request.ToByteArray());
        var count = 0;
        try
        {
            await Task.Delay(kind == 0 ? Timeout.Infinite : 0, stop);
            while (await call.ResponseStream.MoveNext(CancellationToken.None))
            {
                count++;
            }
        }
        catch (Exception e) when (e is OperationCanceledException or RpcException && stop.IsCancellationRequested)
        {
            return count;
        }

        throw new InvalidOperationException("A watch ended before its run.");
    }

    private sealed class Turns(LiveRun run, Node node)
    {
        private TimeSpan serverTime;

        public Timings Steps { get; } = new();

        public async Task<List<V1.StepResult>> TakeAsync(int stepCount, int periodMs, bool isTimed)
        {
            var timings = isTimed ? Steps : new();
            var before = node.Process.ProcessorTime;
            using var pace = periodMs > 0 ? new PeriodicTimer(TimeSpan.FromMilliseconds(periodMs)) : null;
            List<V1.StepResult> results = [];
            while (results.Count < stepCount && (pace is null || await pace.WaitForNextTickAsync()))
            {
                results.Add(await timings.TimeAsync(() => run.StepAsync(new() { ElapsedS = run.LastSequence })));
                results[^1].SolveTimeMs = 0;
            }

            // The watchers' work must not spill into the other run's turn.
            await Task.Delay(1200);
            serverTime += isTimed ? node.Process.ProcessorTime - before : default;
            return results;
        }

        public override string ToString() => $"{Steps}, mean {Steps.Ms.Average():0.000} ms; "
            + $"{serverTime.TotalMilliseconds / Steps.Ms.Count:0.000} ms of the server's processor time a step";
    }
}
