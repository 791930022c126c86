using Handover.Core.Assignment;
using Handover.Core.Candidates;

namespace Handover.Core.Runs;

/// <summary>
/// Gives satellites their gateways. A satellite keeps its gateway while that sees it, and then takes the one with most time
/// left. Where antennas are short they go to the satellites in use, and then to those that most terminals could use.
/// It keeps memory between steps, and nothing else.
/// </summary>
internal sealed class FeederAssignment(Workers workers)
{
    // Keeping a gateway is worth 1, and the longest time left this much, so that no satellite moves just to give another time.
    private const double TimeLeftWorth = 1.0 / 64;

    private readonly AssignmentSolver solver = new(workers);

    /// <summary>Each satellite's gateway, or none.</summary>
    /// <param name="direct">The links that terminals would have if satellites needed no gateway.</param>
    /// <param name="candidates">Of the satellites that may serve.</param>
    /// <param name="serving">By row: the satellites after the last step.</param>
    public int[] Assign(
        LinkFinder direct,
        List<FeederCandidate> candidates,
        FeederLinks before,
        ReadOnlyMemory<int> serving,
        CancellationToken cancellation)
    {
        int[] antennas = [.. direct.Fleet.Gateways.Select(gateway => gateway.AntennaCount ?? int.MaxValue)];
        FeederCandidate[][] satellites =
            [.. candidates.GroupBy(link => link.Satellite).OrderBy(links => links.Key).Select(links => links.ToArray())];
        if (candidates.CountBy(link => link.Gateway).Any(seen => seen.Value > antennas[seen.Key]))
        {
            var isInUse = InUse(serving.Span, direct.Fleet.Count);
            var userCounts = UserCounts(direct, cancellation);
            var connected = Solve(satellite => isInUse[satellite] ? 1 : 0, link => -userCounts[link.Satellite]);
            satellites = [.. satellites.Where((_, row) => connected[row] != FeederLinks.NoGateway)];
        }

        var gateways = Column.Filled(direct.Fleet.Count, FeederLinks.NoGateway);
        foreach (var (links, gateway) in satellites.Zip(Solve(_ => 0, CostOf)))
        {
            gateways[links[0].Satellite] = gateway;
        }

        return gateways;

        bool IsHeld(FeederCandidate link) => before.GatewayOf(link.Satellite) == link.Gateway;

        double CostOf(FeederCandidate link) => IsHeld(link) ? -1 : -TimeLeftWorth * link.TimeLeftS / direct.Rules.TimeLeftCapS;

        int[] Solve(Func<int, int> priorityOf, Func<FeederCandidate, double> costOf)
        {
            var rows = Array.ConvertAll(satellites, links => new ListedProblem.Row(
                links.Any(IsHeld) ? before.GatewayOf(links[0].Satellite) : AssignmentProblem.None,
                priorityOf(links[0].Satellite),
                Array.ConvertAll(links, link => new Arc(link.Gateway, (float)costOf(link)))));
            return solver.Solve(new ListedProblem(rows, antennas), cancellation)[..rows.Length].ToArray();
        }
    }

    /// <summary>By satellite: whether any row has it.</summary>
    public static bool[] InUse(ReadOnlySpan<int> serving, int satelliteCount)
    {
        var isInUse = new bool[satelliteCount];
        foreach (var satellite in serving)
        {
            if (satellite != Fleet.NoSatellite)
            {
                isInUse[satellite] = true;
            }
        }

        return isInUse;
    }

    private int[] UserCounts(LinkFinder direct, CancellationToken cancellation)
    {
        var totals = new int[direct.Fleet.Count];
        workers.ForRanges(direct.Terminals.Rows.Length, 2048, CountRange, cancellation);
        return totals;

        void CountRange(int start, int end)
        {
            var counts = new int[totals.Length];
            foreach (var row in direct.Terminals.Rows.Span[start..end])
            {
                var links = direct.Find(row, withTimeLeft: false);
                foreach (var satellite in links.Satellites.AsSpan(0, links.Count))
                {
                    counts[satellite]++;
                }
            }

            lock (totals)
            {
                for (var satellite = 0; satellite < totals.Length; satellite++)
                {
                    totals[satellite] += counts[satellite];
                }
            }
        }
    }
}
