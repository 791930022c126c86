namespace Handover.Core.Assignment.Packing;

/// <summary>A packing under way: where each row is, and what each column has left. Arcs are asked for only when needed.</summary>
internal sealed class Placement(PackingProblem problem, Workers workers)
{
    private const int None = AssignmentProblem.None;

    private readonly SizedArc[]?[] arcs = new SizedArc[]?[problem.Held.Length];
    private readonly List<int>?[] holders = new List<int>?[problem.Capacities.Length];

    /// <summary>By row.</summary>
    public int[] Columns { get; } = Column.Filled(problem.Held.Length, None);

    /// <summary>By row, on its column.</summary>
    public double[] Sizes { get; } = new double[problem.Held.Length];

    /// <summary>By column: the volume that is not used.</summary>
    public double[] Free { get; } = [.. problem.Volumes];

    /// <summary>By column: the places that are not taken.</summary>
    public int[] Room { get; } = [.. problem.Capacities];

    /// <summary>Those whose arcs have been asked for, and that have any.</summary>
    public IEnumerable<int> OpenRows => Enumerable.Range(0, arcs.Length).Where(row => arcs[row] is [_, ..]);

    /// <summary>By row: the arc that it has, or none, without its cost.</summary>
    public SizedArc[] Arcs() => [.. Columns.Select((column, row) => new SizedArc(column, 0, Sizes[row]))];

    public bool IsOpen(int row) => arcs[row] is not null;

    public List<int> HoldersOf(int column) => holders[column] ??= [];

    /// <summary>For a row that has been opened.</summary>
    public SizedArc[] ArcsOf(int row) => arcs[row]!;

    /// <summary>Asks for the arcs of some rows. Those to a column that could not hold the row alone are left out.</summary>
    public void Open(List<int> rows, CancellationToken cancellation)
    {
        var closed = rows.FindAll(row => arcs[row] is null);
        workers.ForRanges(closed.Count, 128, OpenRange, cancellation);

        void OpenRange(int start, int end)
        {
            foreach (var row in closed[start..end])
            {
                var all = problem.ArcsOf(row);
                arcs[row] = Array.TrueForAll(all, IsPossible) ? all : Array.FindAll(all, IsPossible);
            }
        }

        bool IsPossible(SizedArc arc) => problem.Capacities[arc.Column] > 0 && arc.Size <= problem.Volumes[arc.Column];
    }

    public bool Fits(in SizedArc arc) => arc.Size <= Free[arc.Column] && Room[arc.Column] > 0;

    public bool IsOverfull(int column) => Free[column] < 0 || Room[column] < 0;

    /// <summary>Moves a row to an arc's column, or to none, whether it fits or not.</summary>
    public void Move(int row, in SizedArc arc)
    {
        if (Columns[row] is var left and not None)
        {
            HoldersOf(left).Remove(row);
            Free[left] += Sizes[row];
            Room[left]++;
        }

        Columns[row] = arc.Column;
        Sizes[row] = arc.Size;
        if (arc.Column != None)
        {
            HoldersOf(arc.Column).Add(row);
            Free[arc.Column] -= arc.Size;
            Room[arc.Column]--;
        }
    }
}
