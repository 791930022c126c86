using Handover.Core.Assignment.Packing;
using Handover.Core.Candidates;
using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <summary>A step in which L7 binds, as a packing problem: a link's size is the bandwidth that it needs.</summary>
internal static class BandwidthPacking
{
    /// <summary>Each row's satellite.</summary>
    /// <param name="unlimited">By row: the policy's answer without L7, with the choices.</param>
    public static int[] Solve(
        PolicyInput input,
        StepCosts costs,
        CheckedChoices choices,
        ReadOnlyMemory<int> unlimited,
        Workers workers,
        CancellationToken cancellation)
    {
        var rows = choices.FreeRows.ToArray();
        var loads = choices.Loads;
        var satellites = unlimited.ToArray();
        var problem = new PackingProblem(
            [.. Enumerable.Range(0, input.Links.Fleet.Count).Select(loads.Room)],
            [.. Enumerable.Range(0, input.Links.Fleet.Count).Select(loads.FreeMhz)],
            Array.ConvertAll(rows, row => input.Terminals[row].Priority),
            Array.ConvertAll(rows, HeldArc),
            Array.ConvertAll(rows, Preferred),
            index => ArcsOf(rows[index], input, loads));
        foreach (var (row, satellite) in rows.Zip(Repacking.Solve(problem, workers, cancellation)))
        {
            satellites[row] = satellite;
        }

        return satellites;

        SizedArc HeldArc(int row) => input.Serving.HeldBy(row) is var held and not Fleet.NoSatellite
            ? new(held, 0, loads.NeedMhz(row, input.Serving[row].Snr))
            : SizedArc.None;

        // Only a plan is a reason to leave a link that could be kept, or to pass over the packer's own costs.
        int Preferred(int row) => costs.NamesSwitches ? satellites[row] : Fleet.NoSatellite;
    }

    // The cost counts handovers: one for a link that is not the held one, less the share of the next that it puts off.
    private static SizedArc[] ArcsOf(int row, PolicyInput input, Loads loads)
    {
        var links = input.Links.Find(row, withTimeLeft: true);
        var held = input.Serving.HeldBy(row);
        var longestS = double.Epsilon;
        var arcs = new SizedArc[links.Count];
        for (var i = 0; i < arcs.Length; i++)
        {
            arcs[i] = new(links.Satellites[i], 0, loads.NeedMhz(row, input.Links.SnrOf(row, links.Satellites[i])));
            longestS = Math.Max(longestS, links.TimesLeftS[i]);
        }

        for (var i = 0; i < arcs.Length; i++)
        {
            arcs[i] = arcs[i] with { Cost = (float)((arcs[i].Column == held ? 0 : 1) - links.TimesLeftS[i] / longestS) };
        }

        return arcs;
    }
}
