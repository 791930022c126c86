using System.Runtime.InteropServices;

namespace Handover.Core.Assignment;

/// <summary>
/// Serves as many rows as can be served, the highest priority first and with no regard to cost, by Hopcroft and Karp's
/// phases of shortest augmenting paths. It starts from the held columns, and opens only the rows that a search reaches.
/// </summary>
/// <remarks>
/// What matters is the split that it leaves (Dulmage and Mendelsohn). A column is <i>scarce</i> if an unserved row can
/// reach it by a chain of moves. By complementary slackness, an assignment is a largest one exactly when every scarce
/// column is full, each row uses one of its least scarce columns and none that is scarcer than its priority, and a row
/// goes unserved only if all its columns are at least that scarce.
/// </remarks>
internal sealed class LargestAssignment(Graph graph)
{
    /// <summary>The scarcity of a column that no unserved row is waiting for.</summary>
    public const int Plentiful = -1;

    private const int None = AssignmentProblem.None;
    private const int Unreached = -1;

    // By column. A scarce one has no room, and no search enters it again.
    private readonly int[] scarcities = new int[graph.ColumnCount];
    private readonly int[] room = new int[graph.ColumnCount];
    private readonly int[] depths = new int[graph.ColumnCount];
    private readonly int[] firstHolders = new int[graph.ColumnCount];

    private readonly List<int> unserved = [];
    private readonly List<int> reached = [];
    private readonly List<(int Row, int Arc)> path = [];

    // By open row.
    private int[] columns = [];
    private int[] nextHolders = [];

    /// <summary>By column: the highest priority of an unserved row that one more place there would serve.</summary>
    public int[] Scarcities => scarcities;

    /// <summary>By open row: its column in one largest assignment. Closed rows keep theirs.</summary>
    public ReadOnlySpan<int> Columns => columns.AsSpan(0, graph.Rows.Length);

    public bool HasScarcity { get; private set; }

    public void Find(CancellationToken cancellation)
    {
        var capacities = graph.Problem.Capacities;
        var closedCounts = graph.Closed.Counts;
        for (var column = 0; column < room.Length; column++)
        {
            room[column] = capacities[column] - closedCounts[column];
        }

        Array.Fill(scarcities, Plentiful);
        Column.Reserve(ref columns, graph.Rows.Length);
        unserved.Clear();
        for (var row = 0; row < graph.Rows.Length; row++)
        {
            columns[row] = graph.Rows[row].Held;
            unserved.Add(row);
        }

        // Priorities matter only where not everybody can be served, so the first search ignores them.
        Serve(scarcity: 0, cancellation);
        HasScarcity = unserved.Count > 0;
        if (HasScarcity)
        {
            ServeByPriority(cancellation);
        }
    }

    // The sets of rows that can be served together form a matroid, so serving each class in turn serves the most of each.
    private void ServeByPriority(CancellationToken cancellation)
    {
        var classes = Enumerable.Range(0, graph.Rows.Length)
            .Where(row => columns[row] == None || scarcities[columns[row]] != Plentiful)
            .GroupBy(row => graph.Rows[row].Priority)
            .OrderByDescending(members => members.Key)
            .ToList();
        if (classes is [{ Key: 0 }])
        {
            return;
        }

        for (var column = 0; column < room.Length; column++)
        {
            room[column] = scarcities[column] == Plentiful ? 0 : graph.Problem.Capacities[column];
        }

        Array.Fill(scarcities, Plentiful);
        var wanted = Columns.ToArray();
        foreach (var row in classes.SelectMany(members => members))
        {
            columns[row] = None;
        }

        foreach (var members in classes)
        {
            unserved.Clear();
            unserved.AddRange(members);
            unserved.ForEach(row => columns[row] = wanted[row]);
            Serve(members.Key, cancellation);
        }
    }

    /// <summary>
    /// Serves all it can of the listed rows, trying the column that each is set to first. The rest stay listed.
    /// </summary>
    /// <param name="scarcity">For the columns that the rest can reach.</param>
    private void Serve(int scarcity, CancellationToken cancellation)
    {
        unserved.RemoveAll(row => Take(row, columns[row]) || graph.Rows[row].Arcs.Count == 0);
        unserved.RemoveAll(row => Take(row, Roomiest(row)));
        while (unserved.Count > 0 && Layer(cancellation))
        {
            unserved.RemoveAll(Augment);
        }

        if (unserved.Count > 0)
        {
            reached.ForEach(column => scarcities[column] = scarcity);
        }
    }

    private bool Take(int row, int column)
    {
        var fits = column != None && room[column] > 0;
        columns[row] = fits ? column : None;
        if (fits)
        {
            room[column]--;
        }

        return fits;
    }

    private int Roomiest(int row)
    {
        var best = 0L;
        foreach (var arc in graph.Rows[row].Arcs.AsSpan())
        {
            best = Math.Max(best, (long)room[arc.Column] << 32 | (uint)arc.Column);
        }

        return best >> 32 > 0 ? (int)best : None;
    }

    /// <summary>
    /// Numbers the columns by their distance from an unserved row, until there is room for all. Returns whether it found
    /// any.
    /// </summary>
    private bool Layer(CancellationToken cancellation)
    {
        Array.Fill(firstHolders, None);
        ListHolders(0);
        for (var column = 0; column < depths.Length; column++)
        {
            depths[column] = scarcities[column] == Plentiful ? Unreached : int.MaxValue;
        }

        reached.Clear();
        var roomFound = unserved.Sum(row => Reach(row, 0));
        List<int> layer = [];
        for (int depth = 1, layerStart = 0; layerStart < reached.Count && roomFound < unserved.Count; depth++)
        {
            layer.Clear();
            layer.AddRange(reached[layerStart..].Where(column => room[column] == 0));
            layerStart = reached.Count;
            OpenHolders(layer, cancellation);
            foreach (var column in layer)
            {
                cancellation.ThrowIfCancellationRequested();
                for (var row = firstHolders[column]; row != None; row = nextHolders[row])
                {
                    roomFound += Reach(row, depth);
                }
            }
        }

        return roomFound > 0;
    }

    private long Reach(int row, int depth)
    {
        var roomFound = 0L;
        foreach (var arc in graph.Rows[row].Arcs.AsSpan())
        {
            if (depths[arc.Column] == Unreached)
            {
                depths[arc.Column] = depth;
                reached.Add(arc.Column);
                roomFound += room[arc.Column];
            }
        }

        return roomFound;
    }

    private void OpenHolders(List<int> layer, CancellationToken cancellation)
    {
        var first = graph.Rows.Length;
        graph.OpenHolders(CollectionsMarshal.AsSpan(layer), cancellation);
        Column.Reserve(ref columns, graph.Rows.Length);
        for (var row = first; row < graph.Rows.Length; row++)
        {
            columns[row] = graph.Rows[row].Held;
        }

        ListHolders(first);
    }

    private void ListHolders(int firstRow)
    {
        Column.Reserve(ref nextHolders, graph.Rows.Length);
        for (var row = graph.Rows.Length - 1; row >= firstRow; row--)
        {
            if (columns[row] != None)
            {
                nextHolders[row] = firstHolders[columns[row]];
                firstHolders[columns[row]] = row;
            }
        }
    }

    // Depth first through the layers. A holder is asked to move once in a phase, which so takes each arc once.
    private bool Augment(int start)
    {
        var rows = graph.Rows;
        path.Clear();
        path.Add((start, 0));
        while (path.Count > 0)
        {
            var depth = path.Count - 1;
            var (row, next) = path[depth];
            var arcs = rows[row].Arcs.AsSpan();
            while (next < arcs.Length && !LeadsOn(arcs[next].Column, depth))
            {
                next++;
            }

            if (next == arcs.Length)
            {
                path.RemoveAt(depth);
                continue;
            }

            path[depth] = (row, next);
            var column = arcs[next].Column;
            if (room[column] > 0)
            {
                room[column]--;
                foreach (var move in path)
                {
                    columns[move.Row] = rows[move.Row].Arcs[move.Arc].Column;
                }

                return true;
            }

            path.Add((firstHolders[column], 0));
            firstHolders[column] = nextHolders[firstHolders[column]];
        }

        return false;
    }

    private bool LeadsOn(int column, int depth) =>
        depths[column] == depth && (room[column] > 0 || firstHolders[column] != None);
}
