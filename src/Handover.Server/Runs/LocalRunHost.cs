using Handover.Server.Watching;

namespace Handover.Server.Runs;

/// <summary>Keeps runs in this process, and sweeps out those that have expired.</summary>
internal sealed class LocalRunHost : IRunHost, IDisposable
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    // Its lock also guards each slot's count of calls.
    private readonly Dictionary<RunKey, Slot> slots = [];
    private readonly RunServices services;
    private readonly ITimer sweeper;

    public LocalRunHost(RunServices services)
    {
        this.services = services;
        sweeper = services.Clock.CreateTimer(_ => Sweep(), null, SweepInterval, SweepInterval);
    }

    public IRunKeeper this[RunKey key] => new Lookup(this, key);

    public Task<IReadOnlyCollection<string>> ListIdsAsync(string owner, CancellationToken cancellation)
    {
        lock (slots)
        {
            var owned = slots.Where(slot => slot.Key.Owner == owner && slot.Value.Keeper.Listing is not null);
            return Task.FromResult<IReadOnlyCollection<string>>([.. owned.Select(slot => slot.Key.RunId)]);
        }
    }

    public Task<V1.ListedRun?> FindAsync(RunKey key)
    {
        lock (slots)
        {
            return Task.FromResult(slots.GetValueOrDefault(key)?.Keeper.Listing);
        }
    }

    public void Dispose() => sweeper.Dispose();

    private void Sweep()
    {
        try
        {
            lock (slots)
            {
                foreach (var (key, slot) in slots)
                {
                    slot.Keeper.Expire();
                    RemoveIfVacant(key, slot);
                }
            }
        }
        catch (OutOfMemoryException)
        {
            // On a timer's thread it would end the process. The next sweep does the work.
        }
    }

    private async Task<T> CallAsync<T>(RunKey key, Func<RunKeeper, Task<T>> call)
    {
        Slot? slot;
        lock (slots)
        {
            if (!slots.TryGetValue(key, out slot))
            {
                slot = slots[key] = new(new(key.RunId, new NoStore(), services));
            }

            slot.CallCount++;
        }

        try
        {
            return await call(slot.Keeper);
        }
        finally
        {
            lock (slots)
            {
                slot.CallCount--;
                RemoveIfVacant(key, slot);
            }
        }
    }

    private Task<bool> CallAsync(RunKey key, Func<RunKeeper, Task> call) => CallAsync(key, async keeper =>
    {
        await call(keeper);
        return true;
    });

    private void RemoveIfVacant(RunKey key, Slot slot)
    {
        if (slot.CallCount == 0 && slot.Keeper.IsVacant)
        {
            slots.Remove(key);
        }
    }

    private sealed record Slot(RunKeeper Keeper)
    {
        public int CallCount { get; set; }
    }

    private sealed class Lookup(LocalRunHost host, RunKey key) : IRunKeeper
    {
        public Task<V1.Run> CreateAsync(V1.CreateRunRequest request, Caller caller) =>
            host.CallAsync(key, run => run.CreateAsync(request, caller));

        public Task<V1.Run> AttachAsync(Caller caller) => host.CallAsync(key, run => run.AttachAsync(caller));

        public Task RenewAsync(bool isAttached, Caller caller) =>
            host.CallAsync(key, run => run.RenewAsync(isAttached, caller));

        public Task<byte[][]> StepAsync(V1.Step step, Caller caller) => host.CallAsync(key, run => run.StepAsync(step, caller));

        public Task<byte[][]> PreviewAsync(V1.PreviewStepRequest request, Caller caller) =>
            host.CallAsync(key, run => run.PreviewAsync(request, caller));

        public Task<RunReport> GetAsync(V1.SummaryOptions? options, V1.AssignmentOptions? assignment, Caller caller) =>
            host.CallAsync(key, run => run.GetAsync(options, assignment, caller));

        public Task<RunNews> WatchAsync(V1.WatchRunRequest request, Caller caller) =>
            host.CallAsync(key, run => run.WatchAsync(request, caller));

        public Task DeleteAsync(Caller caller) => host.CallAsync(key, run => run.DeleteAsync(caller));
    }
}
