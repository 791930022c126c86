using System.Numerics;
using Handover.Core.Assignment;
using Handover.Core.Candidates;
using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <summary>
/// A step's links and a policy's costs, as rows, columns and arcs. Its memory serves one step after another.
/// </summary>
internal sealed class StepProblem : AssignmentProblem
{
    [ThreadStatic]
    private static double[]? threadCosts;

    private LinkFinder links = null!;
    private StepCosts costs = null!;
    private Holding[] holdings = [];
    private byte[] outageReasons = [];

    public override ReadOnlyMemory<int> Rows => links.Terminals.Rows;

    public override ReadOnlyMemory<Holding> Holdings => holdings;

    public override int[] Capacities => links.Fleet.Capacities;

    /// <summary>Why a terminal with these links has no satellite, if it ends up with none.</summary>
    public static OutageReason OutageWith(CandidateList candidates) =>
        candidates.Count > 0 ? OutageReason.AllFull
        : candidates.SeesAny ? OutageReason.NothingMeetsDemand
        : OutageReason.NothingVisible;

    /// <summary>For a row that the solver left unserved, whose arcs it must so have asked for.</summary>
    public OutageReason OutageOf(int row) => (OutageReason)outageReasons[row];

    public void Pose(LinkFinder finder, ServingLinks serving, StepCosts stepCosts)
    {
        links = finder;
        costs = stepCosts;
        Column.Reserve(ref holdings, finder.Terminals.RowCount);
        Column.Reserve(ref outageReasons, finder.Terminals.RowCount);
        foreach (var row in Rows.Span)
        {
            var held = serving.HeldBy(row);
            holdings[row] = new(held, held == Fleet.NoSatellite ? -1 : (float)stepCosts.LeadOfHeld(row));
        }
    }

    public override int PriorityOf(int row) => links.Terminals[row].Priority;

    public override ArraySegment<Arc> ArcsOf(int row, ArcStore.Writer writer)
    {
        var candidates = links.Find(row, costs.WeighsTimeLeft);
        outageReasons[row] = (byte)OutageWith(candidates);
        var values = threadCosts ?? [];
        Column.Reserve(ref values, candidates.Count + Vector<double>.Count);
        threadCosts = values;
        costs.Fill(row, candidates, values);

        var arcs = writer.Take(candidates.Count);
        var span = arcs.AsSpan();
        var satellites = candidates.Satellites;
        for (var i = 0; i < span.Length; i++)
        {
            span[i] = new(satellites[i], (float)values[i]);
        }

        return arcs;
    }

    public override void Arrange(Span<int> rows) => links.Terminals.SortByPlace(rows);
}
