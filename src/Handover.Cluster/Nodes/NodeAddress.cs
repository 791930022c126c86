using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Handover.Cluster.Nodes;

/// <summary>Where the other nodes reach this one.</summary>
internal static partial class NodeAddress
{
    /// <param name="text">A name or an address, with or without a port, which is 0 if there is none.</param>
    /// <param name="isRedisLocal">
    /// If it is not, other machines may take part, and a name's loopback address will not do.
    /// </param>
    /// <exception cref="ArgumentException">Its message follows the text.</exception>
    public static async Task<IPEndPoint> ResolveAsync(string text, bool isRedisLocal, Func<string, Task<IPAddress[]>> lookUp)
    {
        var parts = HostAndPort().Match(text);
        var host = parts.Groups["host"].Value;
        var port = parts.Groups["port"].Success ? int.Parse(parts.Groups["port"].Value, CultureInfo.InvariantCulture) : 0;
        if (!parts.Success || port > IPEndPoint.MaxPort)
        {
            throw new ArgumentException("it must be an address or a name of this machine, with or without a port");
        }

        if (IPAddress.TryParse(host, out var stated))
        {
            return stated.Equals(IPAddress.Any) || stated.Equals(IPAddress.IPv6Any)
                ? throw new ArgumentException("it must be the one address at which the other nodes reach this one")
                : new(stated, port);
        }

        var address = (await LookUpAsync(host, lookUp))
            .Where(found => !found.IsIPv6LinkLocal)
            .OrderBy(IPAddress.IsLoopback)
            .ThenBy(found => found.AddressFamily)
            .FirstOrDefault() ?? throw new ArgumentException(
                "it must be an address or a name of this machine, but no such name is known");
        return IPAddress.IsLoopback(address) && !isRedisLocal && !host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            ? throw new ArgumentException(
                $"that name stands for {address} here, which no other machine can reach; give an address")
            : new(address, port);
    }

    /// <summary>Makes sure that the address can be listened on, and picks a port in place of 0.</summary>
    /// <exception cref="IOException">It cannot.</exception>
    public static IPEndPoint Claim(IPEndPoint address)
    {
        try
        {
            using var probe = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(address);
            probe.Listen();
            return (IPEndPoint)probe.LocalEndPoint!;
        }
        catch (SocketException e)
        {
            var cause = e.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => "the port is taken",
                SocketError.AddressNotAvailable =>
                    "it is no address of this machine; an IPv6 one takes a port as [ADDRESS]:PORT",
                _ => e.Message,
            };
            throw new IOException($"cannot listen for the other nodes at {address} (--node-address): {cause}", e);
        }
    }

    private static async Task<IPAddress[]> LookUpAsync(string host, Func<string, Task<IPAddress[]>> lookUp)
    {
        try
        {
            return await lookUp(host);
        }
        catch (SocketException)
        {
            return [];
        }
    }

    // Five digits cannot be a group of an IPv6 address, so they are a port even without brackets, as in $(POD_IP):11111.
    [GeneratedRegex("""
        ^(\[(?<host>[^\]]+)\](:(?<port>[0-9]{1,5}))?
        | (?<host>[^:\[\]/@\s]+)(:(?<port>[0-9]{1,5}))?
        | (?<host>[0-9a-f:.]+):(?<port>[0-9]{5})
        | (?<host>[0-9a-f.]*:[0-9a-f.]*:[0-9a-f:.]*))$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex HostAndPort();
}
