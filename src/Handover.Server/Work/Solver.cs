using Grpc.Core;
using Handover.Server.Memory;

namespace Handover.Server.Work;

/// <summary>Does a call's long work within the limit on solves.</summary>
internal sealed class Solver(SolveQuota quota, MemoryBudget memory, Limits limits, Drain drain)
{
    /// <summary>Reserves what a request's scenario shows that it needs. Admit the scenario too, once it is read.</summary>
    public Admission Expect(V1.Scenario? given, Func<ScenarioSize, long> estimate)
    {
        var admission = new Admission(memory, "the listing", estimate);
        admission.Expect(given, limits);
        return admission;
    }

    public async Task<T> SolveAsync<T>(Func<T> work, ServerCallContext context)
    {
        using var place = quota.Take();
        return await OwnThread.RunAsync(work, context.CancellationToken);
    }

    public Task SendAsync<T>(Func<CancellationToken, IEnumerable<T>> work, IServerStreamWriter<T> responses, ServerCallContext context) =>
        SendAsync(OwnThread.StreamAsync(work, null, context.CancellationToken), responses, context);

    public async Task SendAsync<T>(IAsyncEnumerable<T> messages, IServerStreamWriter<T> responses, ServerCallContext context)
    {
        using var place = quota.Take();
        await foreach (var message in messages)
        {
            await drain.SendAsync([message], responses, context);
        }
    }
}
