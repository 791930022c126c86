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
    private ReadOnlyMemory<int> rows;
    private int[] capacities = [];
    private Holding[] holdings = [];
    private byte[] outageReasons = [];

    public override ReadOnlyMemory<int> Rows => rows;

    public override ReadOnlyMemory<Holding> Holdings => holdings;

    public override int[] Capacities => capacities;

    /// <summary>Why a terminal with these links has no satellite, if it ends up with none.</summary>
    public static OutageReason OutageWith(CandidateList candidates) =>
        candidates.Count > 0 ? OutageReason.AllFull
        : candidates.LacksGateway ? OutageReason.NoGateway
        : candidates.SeesAny ? OutageReason.NothingMeetsDemand
        : OutageReason.NothingVisible;

    /// <summary>For a row that ends up unserved. One whose arcs were never asked for had a link that it could keep.</summary>
    public OutageReason OutageOf(int row) =>
        holdings[row].Held == Fleet.NoSatellite ? (OutageReason)outageReasons[row] : OutageReason.AllFull;

    /// <summary>The problem is that of the terminals and the places that the choices leave.</summary>
    public void Pose(LinkFinder finder, ServingLinks serving, StepCosts stepCosts, CheckedChoices choices)
    {
        links = finder;
        costs = stepCosts;
        rows = choices.FreeRows;
        capacities = choices.Satellites.Count == 0
            ? finder.Fleet.Capacities
            : [.. Enumerable.Range(0, finder.Fleet.Count).Select(choices.Loads.Room)];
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
