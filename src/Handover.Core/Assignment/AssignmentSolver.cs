using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Handover.Core.Assignment;

/// <summary>
/// Solves one <see cref="AssignmentProblem"/> after another, exactly. It finds a largest assignment, splits the problem
/// where that shows places to be scarce, and finds the cheapest assignment of each part. It keeps memory from one
/// problem to the next, and nothing else, so an answer depends on its problem alone.
/// </summary>
internal sealed class AssignmentSolver(Workers workers)
{
    // The memory for more open rows than this is given back, because a run mostly needs it for its first step alone.
    private const int MostRowsToKeepMemory = 200_000;

    // Fewer open rows than this are not worth waking a thread for.
    private const int FewestRowsForThreads = 200;

    private Workspace? spare;
    private int[] columns = [];

    /// <summary>Each row's column, or none. The answer lasts until the next problem.</summary>
    public ReadOnlyMemory<int> Solve(AssignmentProblem problem, CancellationToken cancellation)
    {
        Assign(problem, cancellation);
        if (spare is null)
        {
            // The arcs of so many rows are hundreds of megabytes. What the caller makes next takes their place in memory.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        }

        return columns;
    }

    /// <summary>Finds a largest assignment, with no regard to cost. Both results last until the next problem.</summary>
    /// <returns>Each row's column or none, and each column's scarcity: see <see cref="LargestAssignment"/>.</returns>
    public (
        ReadOnlyMemory<int> Columns, int[] Scarcities) ServeMost(AssignmentProblem problem, CancellationToken cancellation)
    {
        var workspace = Begin(problem, cancellation);
        for (var row = 0; row < workspace.Graph.Rows.Length; row++)
        {
            columns[workspace.Graph.Rows[row].Id] = workspace.Largest.Columns[row];
        }

        End(workspace);
        return (columns, workspace.Largest.Scarcities);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Assign(AssignmentProblem problem, CancellationToken cancellation)
    {
        var (graph, largest, solvers) = Begin(problem, cancellation);
        foreach (var row in graph.Rows)
        {
            columns[row.Id] = AssignmentProblem.None;
        }

        if (graph.Rows.Length > 0)
        {
            var parts = Decomposition.Of(graph, largest, workers, cancellation);
            (graph.Rows.Length < FewestRowsForThreads ? Workers.One : workers).ForEach(parts, SolvePart, cancellation);
        }

        End(new(graph, largest, solvers));

        void SolvePart(Part part)
        {
            var solver = solvers.TryPop(out var idle) ? idle : new(graph, largest);
            solver.Solve(part, columns, cancellation);
            solvers.Push(solver);
        }
    }

    // A workspace is out of reach while it is in use, so one that an exception leaves in disorder is never used again.
    private Workspace Begin(AssignmentProblem problem, CancellationToken cancellation)
    {
        var workspace = spare;
        spare = null;
        if (workspace?.Graph.ColumnCount != problem.Capacities.Length)
        {
            var graph = new Graph(problem.Capacities.Length, workers);
            workspace = new(graph, new(graph), []);
        }

        Column.Reserve(ref columns, problem.Holdings.Length);
        workspace.Graph.Reset(problem, columns, cancellation);
        workspace.Largest.Find(cancellation);
        return workspace;
    }

    private void End(Workspace workspace)
    {
        if (workspace.Graph.Rows.Length <= MostRowsToKeepMemory)
        {
            workspace.Graph.Store.Clear();
            spare = workspace;
        }
    }

    private sealed record Workspace(Graph Graph, LargestAssignment Largest, ConcurrentStack<PartSolver> Solvers);
}
