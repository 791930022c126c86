using System.Runtime.InteropServices;

namespace Handover.Core.Assignment;

/// <summary>
/// As much of a problem's bipartite graph as has been asked for. Its memory serves one problem after another.
/// </summary>
internal sealed class Graph(int columnCount, Workers workers)
{
    // Fewer rows than this fit in the processor's cache in any order.
    private const int FewestToArrange = 1000;

    private readonly List<int> toOpen = [];
    private readonly List<OpenRow> rows = [];

    public int ColumnCount => columnCount;

    public AssignmentProblem Problem { get; private set; } = null!;

    public ArcStore Store { get; } = new();

    public ClosedRows Closed { get; } = new(columnCount);

    /// <summary>In the order in which they were opened. Opening more may move them.</summary>
    public Span<OpenRow> Rows => CollectionsMarshal.AsSpan(rows);

    /// <summary>Opens the rows that cannot stay closed.</summary>
    /// <param name="columns">Each row's held column is written here.</param>
    public void Reset(AssignmentProblem problem, Span<int> columns, CancellationToken cancellation)
    {
        Problem = problem;
        rows.Clear();
        toOpen.Clear();
        Closed.Reset(problem, columns, toOpen);
        OpenListed(cancellation);
    }

    /// <summary>Opens every row that is closed on some columns.</summary>
    public void OpenHolders(ReadOnlySpan<int> columns, CancellationToken cancellation)
    {
        toOpen.Clear();
        foreach (var column in columns)
        {
            Closed.TakeAll(column, toOpen);
        }

        OpenListed(cancellation);
    }

    private void OpenListed(CancellationToken cancellation)
    {
        if (toOpen.Count >= FewestToArrange)
        {
            Problem.Arrange(CollectionsMarshal.AsSpan(toOpen));
        }

        var first = rows.Count;
        CollectionsMarshal.SetCount(rows, first + toOpen.Count);
        workers.ForRanges(toOpen.Count, Math.Clamp(toOpen.Count / 32, 24, 4096), OpenRange, cancellation);

        void OpenRange(int start, int end)
        {
            var writer = new ArcStore.Writer(Store);
            for (var i = start; i < end; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                Rows[first + i] = OpenRow.Of(Problem, toOpen[i], writer);
            }
        }
    }
}
