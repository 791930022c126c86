namespace Handover.Core.Assignment;

/// <summary>A small problem whose arcs are all known in advance. Its rows are numbered from 0.</summary>
internal sealed class ListedProblem(IReadOnlyList<ListedProblem.Row> rows, int[] capacities) : AssignmentProblem
{
    public override ReadOnlyMemory<int> Rows { get; } = Enumerable.Range(0, rows.Count).ToArray();

    public override ReadOnlyMemory<Holding> Holdings { get; } = rows.Select(row => new Holding(row.Held, -1)).ToArray();

    public override int[] Capacities => capacities;

    public override int PriorityOf(int row) => rows[row].Priority;

    public override ArraySegment<Arc> ArcsOf(int row, ArcStore.Writer writer)
    {
        var arcs = writer.Take(rows[row].Arcs.Length);
        rows[row].Arcs.CopyTo(arcs.AsSpan());
        return arcs;
    }

    /// <param name="Held">The column of one of its arcs, or none.</param>
    internal readonly record struct Row(int Held, int Priority, Arc[] Arcs);
}
