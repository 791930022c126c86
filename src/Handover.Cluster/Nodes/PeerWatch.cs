using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;

namespace Handover.Cluster.Nodes;

/// <summary>
/// Declares a node dead as soon as its port refuses a connection. That takes the end of its process: a node that is busy or
/// frozen still has its connections accepted, and is left to Orleans's probes, which can thus be patient. An idle connection
/// to each node tells when to look.
/// </summary>
internal sealed class PeerWatch(IClusterMembershipService members, SiloAddress own, ILogger log)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    public async Task RunAsync(CancellationToken stop)
    {
        HashSet<SiloAddress> known = [own];
        await foreach (var snapshot in members.MembershipUpdates.WithCancellation(stop))
        {
            var active = snapshot.Members.Values.Where(member => member.Status == SiloStatus.Active);
            foreach (var peer in active.Select(member => member.SiloAddress).Where(known.Add))
            {
                _ = WatchAsync(peer, stop);
            }
        }
    }

    private static async Task<bool> IsRefusedAsync(IPEndPoint address, CancellationToken stop)
    {
        try
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            await socket.ConnectAsync(address, stop);
            var greeting = new byte[256];
            while (await socket.ReceiveAsync(greeting, stop) > 0)
            {
            }

            return false;
        }
        catch (SocketException e)
        {
            return e.SocketErrorCode == SocketError.ConnectionRefused;
        }
    }

    private async Task WatchAsync(SiloAddress peer, CancellationToken stop)
    {
        // Another machine's loopback address would lead to this one.
        if (IPAddress.IsLoopback(peer.Endpoint.Address) != IPAddress.IsLoopback(own.Endpoint.Address))
        {
            log.NodeOutOfReach(peer.Endpoint);
            return;
        }

        while (IsAlive(peer))
        {
            if (await IsRefusedAsync(peer.Endpoint, stop) && IsAlive(peer))
            {
                await TryDeclareDeadAsync(peer);
            }

            await Task.Delay(Pause, stop);
        }
    }

    private bool IsAlive(SiloAddress peer) =>
        members.CurrentSnapshot.GetSiloStatus(peer) is not (SiloStatus.Dead or SiloStatus.None);

    private async Task TryDeclareDeadAsync(SiloAddress peer)
    {
        var declaring = members.TryKill(peer);
        await ((Task)declaring).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (declaring is { IsCompletedSuccessfully: true, Result: true })
        {
            log.NodeGone(peer.Endpoint);
        }
    }
}
