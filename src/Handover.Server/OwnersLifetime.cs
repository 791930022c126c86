using Microsoft.Extensions.Hosting;

namespace Handover.Server;

/// <summary>Leaves signals to whoever owns the host, where the default would take Ctrl-C and SIGTERM for itself.</summary>
internal sealed class OwnersLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
