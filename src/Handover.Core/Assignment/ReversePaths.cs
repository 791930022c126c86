namespace Handover.Core.Assignment;

/// <summary>
/// The mirror of <see cref="ForwardPaths"/>: fills each place that must not stay empty, along the cheapest chain of moves.
/// A chain ends with a row that was unserved, or at a column whose price falls to 0, which may then have room.
/// Prices only fall, so no closed row is ever tempted, and every row stays on its cheapest arc.
/// </summary>
internal sealed class ReversePaths(PricedAssignment assignment)
{
    private const double WindowGrowth = 4;

    // Of the search under way, by column: the cost of the cheapest chain that takes a row from it, and that move.
    private readonly double[] distances = Column.Filled(assignment.ColumnCount + 1, double.PositiveInfinity);
    private readonly Move[] departures = new Move[assignment.ColumnCount + 1];
    private readonly PriorityQueue<int, double> frontier = new();
    private readonly List<int> reached = [];

    // The arcs by column, but only those that can be tight while the column's price stays above its floor.
    private readonly double[] floors = new double[assignment.ColumnCount];
    private readonly int[] starts = new int[assignment.ColumnCount + 2];
    private readonly List<int> movable = [];
    private Incoming[] incoming = [];

    /// <param name="window">A guess of how far prices will fall, which decides only how many arcs are looked at.</param>
    public void FillAll(double window, CancellationToken cancellation)
    {
        var isIndexed = false;
        var isUsed = assignment.IsScarce ? UsedColumns() : null;
        for (var column = 0; column < assignment.ColumnCount; column++)
        {
            while (assignment.Room[column] > 0 && (isUsed?[column] ?? assignment.Prices[column] > 0))
            {
                cancellation.ThrowIfCancellationRequested();
                if (!isIndexed)
                {
                    Index(window);
                }

                isIndexed = TryFill(column);
                if (!isIndexed && double.IsInfinity(window))
                {
                    throw new InvalidOperationException("A place that a largest assignment fills has no way to a row.");
                }

                window *= isIndexed ? 1 : WindowGrowth;
            }
        }
    }

    private bool[] UsedColumns()
    {
        var isUsed = new bool[assignment.ColumnCount];
        foreach (var row in assignment.Rows.AsSpan(0, assignment.RowCount))
        {
            foreach (var arc in row.Arcs.AsSpan())
            {
                isUsed[arc.Column] = true;
            }
        }

        return isUsed;
    }

    // A counting sort. What a row pays only falls, so an arc that is too dear at the floor now always will be.
    private void Index(double window)
    {
        for (var column = 0; column < floors.Length; column++)
        {
            floors[column] = double.MaxNative(assignment.LeastPrice, assignment.Prices[column] - window);
        }

        // A row whose other arcs are all dearer by more than the window will not move.
        movable.Clear();
        for (var row = 0; row < assignment.RowCount; row++)
        {
            ref var reservationPrice = ref assignment.ReservationPrices[row];
            reservationPrice = double.IsInfinity(window) ? double.NegativeInfinity : reservationPrice - window;
            if (!assignment.IsContent(row))
            {
                movable.Add(row);
            }
        }

        Array.Clear(starts);
        foreach (var row in movable)
        {
            var paid = Paid(row);
            foreach (var arc in assignment.Rows[row].Arcs.AsSpan())
            {
                starts[arc.Column + 2] += arc.Cost + floors[arc.Column] <= paid ? 1 : 0;
            }
        }

        for (var i = 2; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        Column.Reserve(ref incoming, starts[^1]);
        foreach (var row in movable)
        {
            var paid = Paid(row);
            foreach (var arc in assignment.Rows[row].Arcs.AsSpan())
            {
                if (arc.Cost + floors[arc.Column] <= paid)
                {
                    incoming[starts[arc.Column + 1]++] = new(row, arc.Cost);
                }
            }
        }
    }

    private double Paid(int row) => assignment.Choices[row].Cost + assignment.Prices[assignment.Choices[row].Column];

    /// <summary>Returns false, having changed nothing, if a price would fall through its floor.</summary>
    private bool TryFill(int target)
    {
        var prices = assignment.Prices;
        var (endDistance, end) = Search(target);
        var staysAboveFloors = double.IsFinite(endDistance)
            && reached.TrueForAll(column => PriceAfter(column) >= floors[column]);
        if (staysAboveFloors)
        {
            reached.ForEach(column => prices[column] = PriceAfter(column));
            prices[end] = 0;
            assignment.Room[target]--;
            assignment.Room[end]++;
            for (var column = end; column != target; column = departures[column].To.Column)
            {
                var (row, arc) = departures[column];
                assignment.Choices[row] = arc;
                assignment.ReservationPrices[row] = double.NegativeInfinity;
            }
        }

        reached.ForEach(column => distances[column] = double.PositiveInfinity);
        distances[assignment.Unserved] = double.PositiveInfinity;
        reached.Clear();
        frontier.Clear();
        return staysAboveFloors;

        double PriceAfter(int column)
        {
            var price = prices[column] - double.MaxNative(0, endDistance - distances[column]);
            return assignment.IsScarce ? price : double.MaxNative(0, price);
        }
    }

    /// <summary>The cost of the cheapest chain, and the column that it takes its last row from.</summary>
    private (double Distance, int Column) Search(int target)
    {
        var prices = assignment.Prices;
        var choices = assignment.Choices;
        var mayEndAnywhere = !assignment.IsScarce;
        var unserved = assignment.Unserved;
        var endDistance = mayEndAnywhere ? prices[target] : double.PositiveInfinity;
        var end = target;
        distances[target] = 0;
        reached.Add(target);
        frontier.Enqueue(target, 0);
        while (frontier.TryDequeue(out var column, out var least) && least < endDistance)
        {
            if (least > distances[column])
            {
                continue;
            }

            var offset = least + prices[column];
            foreach (var (row, cost) in incoming.AsSpan(starts[column], starts[column + 1] - starts[column]))
            {
                var (left, paid) = choices[row];
                var distance = double.MaxNative(least, offset + cost - paid - prices[left]);
                if (distance >= double.MinNative(endDistance, distances[left]))
                {
                    continue;
                }

                if (left != unserved)
                {
                    frontier.Enqueue(left, distance);
                    if (double.IsInfinity(distances[left]))
                    {
                        reached.Add(left);
                    }
                }

                distances[left] = distance;
                departures[left] = new(row, new(column, cost));
                if ((mayEndAnywhere || left == unserved) && distance + prices[left] < endDistance)
                {
                    endDistance = distance + prices[left];
                    end = left;
                }
            }
        }

        return (endDistance, end);
    }

    private readonly record struct Incoming(int Row, float Cost);

    private readonly record struct Move(int Row, Arc To);
}
