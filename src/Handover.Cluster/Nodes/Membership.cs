using System.Net;
using Grpc.Core;
using Handover.Cluster.Storage;
using Handover.Server;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Handover.Cluster.Nodes;

/// <summary>
/// Keeps this node in the cluster for as long as the server runs, and says whether it is. A node that was declared dead, or
/// that Redis has forgotten, joins again as a new member.
/// </summary>
internal sealed class Membership(RedisConnection redis, IPEndPoint address, IServiceProvider server)
    : IHostedService, IHealthCheck, IDisposable
{
    private const string Outside = "this node is not in the cluster just now";

    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(0.5);

    private readonly ILogger log = server.GetRequiredService<ILogger<Membership>>();
    private readonly CancellationTokenSource stopping = new();
    private Task staying = Task.CompletedTask;
    private volatile Member? member;
    private volatile string? fault;

    /// <exception cref="Refusal">The node is between two stays.</exception>
    public Member Current => member ?? throw new Refusal(StatusCode.Unavailable, $"{Outside}; try again");

    public int UnsavedRunCount { get; private set; }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await JoinAsync(cancellationToken);
        staying = StayAsync(stopping.Token);
    }

    /// <param name="cancellationToken">The end of the time for calls, which the runs' snapshots do not share.</param>
    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await stopping.CancelAsync();
        await staying.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (Interlocked.Exchange(ref member, null) is { } last)
        {
            var hasLeft = await last.TryLeaveAsync();
            UnsavedRunCount = last.Residents.UnsavedCount;
            var disposing = last.DisposeAsync().AsTask();
            await (hasLeft ? disposing : Task.CompletedTask);
        }

        if (UnsavedRunCount > 0)
        {
            log.RunsUnsaved(UnsavedRunCount);
        }
    }

    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(fault is { } cause ? HealthCheckResult.Unhealthy(cause) : HealthCheckResult.Healthy());

    public void Dispose() => stopping.Dispose();

    private async Task JoinAsync(CancellationToken cancellation)
    {
        member = await Member.JoinAsync(redis, address, server, cancellation);
        log.Joined(address);
    }

    private async Task StayAsync(CancellationToken stop)
    {
        while (true)
        {
            await Task.Delay(CheckInterval, stop);
            try
            {
                await CheckAsync(stop);
            }
            catch (Exception e) when (!stop.IsCancellationRequested)
            {
                if (member is null)
                {
                    log.JoinFailed(e.Message);
                }

                Report(member is null ? Outside : $"the table of members cannot be read from Redis ({e.GetType().Name})");
            }
        }
    }

    private async Task CheckAsync(CancellationToken stop)
    {
        if (member is { } present && await present.FindEvictionAsync(stop) is { } cause)
        {
            log.Evicted(cause);
            Report(Outside);
            member = null;
            await present.DisposeAsync().AsTask().WaitAsync(stop);
        }

        if (member is null)
        {
            await JoinAsync(stop);
        }

        Report(redis.IsConnected ? null : "Redis, which stores the runs, does not answer");
    }

    private void Report(string? cause)
    {
        if (Interlocked.Exchange(ref fault, cause) == cause)
        {
            return;
        }

        if (cause is null)
        {
            log.Ready();
        }
        else
        {
            log.NotReady(cause);
        }
    }
}
