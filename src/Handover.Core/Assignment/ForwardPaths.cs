namespace Handover.Core.Assignment;

/// <summary>
/// Places rows one at a time, each along the cheapest chain of moves that ends in a free place: successive shortest paths,
/// by Dijkstra's search on costs that the prices make non-negative. Prices only rise, and every row that has been placed
/// stays on its cheapest arc. A column's holders are asked to move only when the search has come as far as they might.
/// </summary>
internal sealed class ForwardPaths(PricedAssignment assignment)
{
    // Of the search under way, by column: the cost of the cheapest chain that ends there, and its last move.
    private readonly double[] distances = Column.Filled(assignment.ColumnCount + 1, double.PositiveInfinity);
    private readonly Move[] arrivals = new Move[assignment.ColumnCount + 1];

    private readonly PriorityQueue<int, double> frontier = new();
    private readonly List<int> reached = [];
    private readonly List<int> asked = [];
    private readonly List<int> waiting = [];
    private double endDistance;
    private Move endMove;

    /// <summary>Places every open row, starting from any prices.</summary>
    public void PlaceAll(CancellationToken cancellation)
    {
        assignment.Vacate();
        waiting.Clear();
        for (var row = 0; row < assignment.RowCount; row++)
        {
            // Those that keep their column go first, so that it is the others that search.
            var column = assignment.Choices[row].Column;
            if (!((assignment.IsContent(row) || assignment.Choose(row) == column) && TryTakePlace(row)))
            {
                waiting.Add(row);
            }
        }

        foreach (var row in waiting)
        {
            cancellation.ThrowIfCancellationRequested();
            Place(row);
        }
    }

    private bool TryTakePlace(int row)
    {
        ref var room = ref assignment.Room[assignment.Choices[row].Column];
        if (room == 0)
        {
            return false;
        }

        room--;
        assignment.Hold(row, assignment.ReservationPrices[row]);
        return true;
    }

    private void Place(int start)
    {
        var prices = assignment.Prices;
        var wanted = assignment.IsContent(start) ? assignment.Choices[start].Column : assignment.Choose(start);
        if (TryTakePlace(start))
        {
            return;
        }

        var lowest = assignment.Choices[start].Cost + prices[wanted];
        endDistance = double.PositiveInfinity;
        assignment.Choices[start] = new(AssignmentProblem.None, 0);
        Explore(start, -lowest, 0);
        while (frontier.TryDequeue(out var column, out var distance) && distance < endDistance)
        {
            // An entry is stale if a cheaper chain to its column was found after it.
            if (distance == NextDeparture(column))
            {
                var holder = assignment.TakeFirstToLeave(column);
                Explore(holder, distances[column] - prices[column] - assignment.Choices[holder].Cost, distance);
                Schedule(column);
            }
        }

        if (double.IsInfinity(endDistance))
        {
            throw new InvalidOperationException("A row that a largest assignment serves has no way to a free place.");
        }

        foreach (var column in reached)
        {
            prices[column] += double.MaxNative(0, endDistance - distances[column]);
            distances[column] = double.PositiveInfinity;
        }

        Shift();
        frontier.Clear();
        reached.Clear();
    }

    // No chain through the column's remaining holders is cheaper than this.
    private double NextDeparture(int column) =>
        distances[column] + double.MaxNative(0, assignment.LowestLeavingPrice(column) - assignment.Prices[column]);

    private void Schedule(int column)
    {
        var departure = NextDeparture(column);
        if (departure < endDistance)
        {
            frontier.Enqueue(column, departure);
        }
    }

    /// <param name="offset">What turns an arc's cost and price into the cost of the whole chain.</param>
    /// <param name="least">
    /// How far the search has come. Rounding must not lead back before it, or chains could run in circles.
    /// </param>
    private void Explore(int row, double offset, double least)
    {
        var prices = assignment.Prices;
        if (assignment.Rows[row].MayGoUnserved)
        {
            Reach(new(row, new(assignment.Unserved, 0)), double.MaxNative(least, offset));
        }

        foreach (var arc in assignment.Rows[row].Arcs.AsSpan())
        {
            var distance = offset + arc.Cost + prices[arc.Column];
            if (distance < double.MinNative(endDistance, distances[arc.Column]))
            {
                Reach(new(row, arc), double.MaxNative(least, distance));
            }
        }

        asked.Add(row);
    }

    private void Reach(Move move, double distance)
    {
        var column = move.To.Column;
        if (distance >= endDistance || distance >= distances[column])
        {
            return;
        }

        if (assignment.Room[column] > 0)
        {
            endDistance = distance;
            endMove = move;
            return;
        }

        if (double.IsInfinity(distances[column]))
        {
            reached.Add(column);
        }

        distances[column] = distance;
        arrivals[column] = move;
        Schedule(column);
    }

    // Makes the chain's moves, from its last back to that of the row that had no place. Then all that were asked are
    // listed again.
    private void Shift()
    {
        var choices = assignment.Choices;
        assignment.Room[endMove.To.Column]--;
        var move = endMove;
        while (true)
        {
            var left = choices[move.Row].Column;
            choices[move.Row] = move.To;
            if (left == AssignmentProblem.None)
            {
                break;
            }

            move = arrivals[left];
        }

        // A row's own arc is among its cheapest, so the gap to the next is the same whichever of them it is measured from.
        foreach (var row in asked)
        {
            var own = choices[row];
            var cheapest = assignment.Choose(row);
            assignment.ReservationPrices[row] += assignment.Prices[own.Column] - assignment.Prices[cheapest];
            choices[row] = own;
            assignment.Hold(row, assignment.ReservationPrices[row]);
        }

        asked.Clear();
    }

    private readonly record struct Move(int Row, Arc To);
}
