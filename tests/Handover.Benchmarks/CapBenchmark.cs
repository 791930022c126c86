using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;

namespace Handover.Benchmarks;

/// <summary>
/// Twenty requests at once that are too large, alone or together, for a server with the heap that a container of 2 GiB gives.
/// Each must be served or refused, while a bystander's stream makes the decisions of an undisturbed run.
/// </summary>
internal static class CapBenchmark
{
    private static readonly (string, string) Cap = ("DOTNET_GCHeapHardLimit", $"0x{1536L << 20:X}");
    private static readonly V1.Scenario Bystander = new() { RandomTerminals = new() { Count = 150 }, StepS = 10 };

    public static async Task RunAsync()
    {
        var listed = Request(new(Workload.Scattered(500_000)) { DurationS = 0 });
        await RoundAsync("2,000,000 random terminals each", (url, _) => SimulateAsync(url, Request(Random(2_000_000))));
        await RoundAsync("300,000 random terminals each", (url, _) => SimulateAsync(url, Request(Random(300_000))));
        await RoundAsync("Live runs of 100,000 to 2,000,000", (url, i) => StepAsync(url, Random(100_000 * (i + 1))));
        await RoundAsync("500,000 listed terminals each, on Starlink", (url, _) => SimulateAsync(url, listed));

        // The last resort, for an estimate that is wrong.
        await RoundAsync(
            "With admission off, 2,000,000 random terminals each",
            (url, _) => SimulateAsync(url, Request(Random(2_000_000))),
            ["--max-memory-mib", "1000000", "--max-solves", "2"]);
    }

    private static V1.Scenario Random(int count) =>
        new() { RandomTerminals = new() { Count = count }, TerminalsPerSatellite = count, DurationS = 1 };

    private static byte[] Request(V1.Scenario scenario) => new V1.SimulateRequest { Scenario = scenario }.ToByteArray();

    // The request is serialised beforehand, because the clients share the server's cores.
    private static async Task SimulateAsync(string url, byte[] request)
    {
        var bytes = Marshallers.Create(message => message, message => message);
        var method = new Method<byte[], byte[]>(
            MethodType.ServerStreaming, "handover.v1.HandoverService", "Simulate", bytes, bytes);
        using var channel = GrpcChannel.ForAddress(url, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
        using var call = channel.CreateCallInvoker().AsyncServerStreamingCall(method, null, default, request);
        await call.ResponseStream.ReadAllAsync().LastAsync();
    }

    private static async Task StepAsync(string url, V1.Scenario scenario)
    {
        using var client = new HandoverClient(url);
        await using var run = await client.StartRunAsync(scenario);
        await run.StepAsync(new() { ElapsedS = 0 });
    }

    private static async Task RoundAsync(string name, Func<string, int, Task> call, string[]? flags = null)
    {
        using var node = await Node.StartAsync(flags ?? ["--max-solves", "32"], environment: Cap);
        using var client = new HandoverClient(node.GrpcUrl);
        var expected = await client.SimulateAsync(new() { Scenario = Bystander, Decisions = V1.DecisionDetail.All })
            .Select(reply => reply.Result).OfType<V1.StepResult>().ToListAsync();
        await using var run = await client.StartRunAsync(Bystander);
        var calls = Task.WhenAll(Enumerable.Range(0, 20).Select(i => Task.Run(() => TimeRefusalAsync(i))));
        var steps = new Timings();
        foreach (var wanted in expected)
        {
            var result = await steps.TimeAsync(() => StepAsync(wanted));
            if (!result.Decisions.Equals(wanted.Decisions))
            {
                throw new InvalidOperationException($"The bystander's step {wanted.Sequence} is wrong.");
            }

            await Task.WhenAny(calls, Task.Delay(50));
        }

        var refusals = (await calls).OfType<TimeSpan>().ToList();
        var failureCount = node.Process.Errors.Split('\n')
            .Count(line => line.Contains("OutOfMemoryException", StringComparison.Ordinal));
        Console.WriteLine(
            $"{name}: {20 - refusals.Count} served, {refusals.Count} refused within {refusals.DefaultIfEmpty().Max().TotalSeconds:F2} s, "
            + $"{failureCount} out of memory; peak {node.Process.PeakMemoryMib:N0} MiB; "
            + $"the bystander's {expected.Count} steps are right, the slowest in {steps.Ms.Max():N0} ms");

        async Task<V1.StepResult> StepAsync(V1.StepResult wanted)
        {
            try
            {
                return await run.StepAsync(new() { Time = wanted.Time, IncludeUnchanged = true });
            }
            catch (RpcException e) when (flags is not null && e.StatusCode == StatusCode.ResourceExhausted)
            {
                // Without admission memory can run out in anyone's call, which then must have changed nothing.
                return await StepAsync(wanted);
            }
        }

        async Task<TimeSpan?> TimeRefusalAsync(int index)
        {
            var clock = Stopwatch.StartNew();
            try
            {
                await call(node.GrpcUrl, index);
                return null;
            }
            catch (RpcException e) when (e.StatusCode == StatusCode.ResourceExhausted)
            {
                return clock.Elapsed;
            }
        }
    }
}
