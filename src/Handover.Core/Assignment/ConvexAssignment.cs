namespace Handover.Core.Assignment;

/// <summary>
/// Solves exactly an <see cref="AssignmentProblem"/> in which each further row on a column costs at least as much as the
/// one before. Rows are added one by one, each along a shortest path between columns (successive shortest paths for convex
/// costs: Ahuja, Magnanti and Orlin, Network Flows, chapter 14). A search is short, as it may end on any column with room.
/// </summary>
/// <remarks>
/// Every placed row is on a column where its cost plus the price is least, and a column's price lies between the costs
/// of its last place that is taken and its first that is free. One more column, of any size, holds the unserved rows.
/// </remarks>
internal sealed class ConvexAssignment
{
    private const double UnitsPerCost = 1L << 28;

    // What one priority is worth: more than any path costs.
    private const long PriorityUnits = 1L << 52;
    private const long Unreached = long.MaxValue;
    private const int None = AssignmentProblem.None;

    private readonly int[] capacities;
    private readonly Func<int, int, double> placeCost;
    private readonly int unserved;

    // By the place of a row in the order of adding.
    private readonly ArraySegment<Arc>[] arcs;
    private readonly long[] outageCosts;

    // By column. The exchanges are null while they are out of date.
    private readonly List<Holder>[] holders;
    private readonly Exchange[]?[] exchanges;
    private readonly long[] prices;
    private readonly long[] nextPlaceCosts;

    // Of one search, by column.
    private readonly long[] distances;
    private readonly (int From, int Row)[] entries;
    private readonly List<int> reached = [];
    private readonly PriorityQueue<int, long> frontier = new();
    private (int Column, long Distance) end;

    // Scratch memory of ExchangesOf.
    private readonly int[] exchangeIndexes;
    private readonly List<Exchange> found = [];

    private ConvexAssignment(int[] capacities, Func<int, int, double> placeCost, ArraySegment<Arc>[] arcs, long[] outageCosts)
    {
        this.capacities = capacities;
        this.placeCost = placeCost;
        this.arcs = arcs;
        this.outageCosts = outageCosts;
        unserved = capacities.Length;
        var count = unserved + 1;
        holders = [.. Enumerable.Range(0, count).Select(_ => new List<Holder>())];
        exchanges = new Exchange[]?[count];
        prices = new long[count];
        nextPlaceCosts = [.. Enumerable.Range(0, count).Select(NextPlaceCost)];
        distances = Column.Filled(count, Unreached);
        entries = new (int, int)[count];
        exchangeIndexes = Column.Filled(count, None);
    }

    /// <summary>Each row's column, or none.</summary>
    /// <param name="placeCost">By column and by place, from 1. It is not negative.</param>
    public static int[] Solve(
        AssignmentProblem problem, Func<int, int, double> placeCost, Workers workers, CancellationToken cancellation)
    {
        var arranged = problem.Rows.ToArray();
        problem.Arrange(arranged);

        // A row never takes the place of one of a higher priority, so it is least work to add those first.
        int[] rows = [.. arranged.OrderByDescending(problem.PriorityOf)];
        var store = new ArcStore();
        var arcs = new ArraySegment<Arc>[rows.Length];
        workers.ForRanges(rows.Length, 1024, OpenRange, cancellation);

        var outageCosts = Array.ConvertAll(rows, row => (problem.PriorityOf(row) + 1) * PriorityUnits);
        var assignment = new ConvexAssignment(problem.Capacities, placeCost, arcs, outageCosts);
        for (var row = 0; row < rows.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            assignment.Add(row);
        }

        store.Clear();
        var columns = Column.Filled(problem.Holdings.Length, None);
        for (var column = 0; column < assignment.unserved; column++)
        {
            assignment.holders[column].ForEach(holder => columns[rows[holder.Row]] = column);
        }

        return columns;

        void OpenRange(int start, int end)
        {
            var writer = new ArcStore.Writer(store);
            for (var i = start; i < end; i++)
            {
                arcs[i] = problem.ArcsOf(rows[i], writer);
            }
        }
    }

    private static long Units(double cost) => (long)(cost * UnitsPerCost);

    private long NextPlaceCost(int column) =>
        column == unserved ? 0
        : holders[column].Count < capacities[column] ? Units(placeCost(column, holders[column].Count + 1))
        : Unreached;

    // Dijkstra's search, on costs that the prices keep from being negative.
    private void Add(int row)
    {
        end = (None, Unreached);
        Reach(unserved, outageCosts[row], None, row);
        foreach (var arc in arcs[row].AsSpan())
        {
            Reach(arc.Column, Units(arc.Cost) + prices[arc.Column], None, row);
        }

        while (frontier.TryDequeue(out var column, out var distance) && distance < end.Distance)
        {
            foreach (var exchange in distance == distances[column] ? ExchangesOf(column) : [])
            {
                Reach(exchange.To, distance + exchange.Cost + prices[exchange.To] - prices[column], column, exchange.Row);
            }
        }

        foreach (var column in reached)
        {
            prices[column] += Math.Max(0, end.Distance - distances[column]);
            distances[column] = Unreached;
        }

        reached.Clear();
        frontier.Clear();
        Augment();
    }

    private void Reach(int column, long distance, int from, int row)
    {
        if (distance >= end.Distance || distance >= distances[column])
        {
            return;
        }

        if (distances[column] == Unreached)
        {
            reached.Add(column);
        }

        distances[column] = distance;
        entries[column] = (from, row);
        frontier.Enqueue(column, distance);

        // Rounding may leave a place a hair cheaper than the one before.
        var surcharge = Math.Max(0, nextPlaceCosts[column] - prices[column]);
        if (nextPlaceCosts[column] != Unreached && distance + surcharge < end.Distance)
        {
            end = (column, distance + surcharge);
        }
    }

    private void Augment()
    {
        for (var column = end.Column; column != None; column = entries[column].From)
        {
            var (from, row) = entries[column];
            holders[column].Add(new(row, CostOf(row, column)));
            exchanges[column] = null;
            if (from != None)
            {
                holders[from].Remove(new(row, CostOf(row, from)));
            }
        }

        nextPlaceCosts[end.Column] = NextPlaceCost(end.Column);
    }

    private long CostOf(int row, int column)
    {
        foreach (var arc in arcs[row].AsSpan())
        {
            if (arc.Column == column)
            {
                return Units(arc.Cost);
            }
        }

        return outageCosts[row];
    }

    // For each column that a holder could move to, the holder for which that costs least.
    private Exchange[] ExchangesOf(int column)
    {
        if (exchanges[column] is { } known)
        {
            return known;
        }

        found.Clear();
        foreach (var (row, cost) in holders[column])
        {
            Offer(new(unserved, row, outageCosts[row] - cost));
            foreach (var arc in arcs[row].AsSpan())
            {
                Offer(new(arc.Column, row, Units(arc.Cost) - cost));
            }
        }

        found.ForEach(exchange => exchangeIndexes[exchange.To] = None);
        return exchanges[column] = [.. found];

        void Offer(Exchange exchange)
        {
            ref var index = ref exchangeIndexes[exchange.To];
            if (index == None)
            {
                index = found.Count;
                found.Add(exchange);
            }
            else if (exchange.Cost < found[index].Cost)
            {
                found[index] = exchange;
            }
        }
    }

    /// <param name="Cost">Of its arc to the column.</param>
    private readonly record struct Holder(int Row, long Cost);

    /// <param name="Cost">What the move adds to the row's cost.</param>
    private readonly record struct Exchange(int To, int Row, long Cost);
}
