using Handover.Core.Runs;

namespace Handover.Server.Runs;

/// <summary>
/// Where one run is kept safe from the death of its process. A write is whole or not at all, and one that fails may have
/// been made.
/// </summary>
internal interface IRunStore
{
    Task<(HostedRun Run, Lease Lease)?> LoadAsync();

    /// <summary>Without loading the run; null if there is none.</summary>
    Task<string?> FindIncarnationAsync();

    Task CreateAsync(HostedRun run, V1.CreateRunRequest request, Lease lease);

    /// <summary>Stores the step that the run has just taken.</summary>
    Task AppendAsync(HostedRun run, V1.Step step, StepResult result, Lease lease);

    Task RenewAsync(Lease lease);

    Task DeleteAsync();
}

/// <summary>The store of a single process, whose runs live in memory alone.</summary>
internal sealed class NoStore : IRunStore
{
    public Task<(HostedRun Run, Lease Lease)?> LoadAsync() => Task.FromResult<(HostedRun, Lease)?>(null);

    public Task<string?> FindIncarnationAsync() => Task.FromResult<string?>(null);

    public Task CreateAsync(HostedRun run, V1.CreateRunRequest request, Lease lease) => Task.CompletedTask;

    public Task AppendAsync(HostedRun run, V1.Step step, StepResult result, Lease lease) => Task.CompletedTask;

    public Task RenewAsync(Lease lease) => Task.CompletedTask;

    public Task DeleteAsync() => Task.CompletedTask;
}
