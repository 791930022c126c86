using Grpc.Net.Client;
using Handover.Server;
using Handover.Server.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Handover.Benchmarks;

/// <summary>
/// What each kind of call reserves, beside the most live memory that repeated full collections find while it runs. Each has
/// a process of its own, since what an earlier call is slow to let go of would be taken off its figure.
/// </summary>
internal static class MemoryBenchmarks
{
    private const string CaseVariable = "HANDOVER_MEMORY_CASE";

    public static async Task EstimatesAsync()
    {
        if (Environment.GetEnvironmentVariable(CaseVariable) is { } chosen)
        {
            await MeasureAsync(chosen, MemoryCases.All[chosen]());
            return;
        }

        foreach (var name in MemoryCases.All.Keys)
        {
            using var child = new Child([Environment.ProcessPath!, "memory"], null, (CaseVariable, name));
            var (exitCode, output, errors) = await child.FinishAsync();
            Console.WriteLine(exitCode == 0 ? output.TrimEnd().Split('\n')[^1] : throw new InvalidOperationException(errors));
        }
    }

    private static async Task MeasureAsync(string name, Func<GrpcChannel, Task> call)
    {
        MemoryBudget budget = null!;
        await using var server = await HandoverServer.StartAsync(
            new() { GrpcPort = 0, HttpPort = null },
            builder => builder.Services.AddOptions<HostOptions>().Configure<MemoryBudget>((_, found) => budget = found));
        using var channel = GrpcChannel.ForAddress(
            server.GrpcUrl, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
        await MemoryCases.Simulate(new() { RandomTerminals = new() { Count = 1 }, DurationS = 1 })(channel);
        var baseline = LiveBytes();
        var reserved = 0L;
        var live = 0L;
        var calling = Task.Run(() => call(channel));
        while (!calling.IsCompleted)
        {
            var clock = Stopwatch.StartNew();
            reserved = Math.Max(reserved, budget.ReservedBytes);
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
