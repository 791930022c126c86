namespace Handover.Core.Assignment.Packing;

/// <summary>
/// Places a row on a column that lacks room by moving one of its holders to another, and one of that column's holders on
/// again, until one fits (Glover's ejection chains). The search is Dijkstra's, on the cost of the moves. It enters a
/// column again only with a smaller deficit, and not at all with one that an earlier search failed to clear.
/// </summary>
internal sealed class EjectionChains(Placement placement, CancellationToken cancellation)
{
    private const int NoMove = -1;

    // In the units of the arcs' costs: what each move adds, and the most that placing one row is worth.
    private const double MoveCost = 0.01;
    private const double MostCost = 6;

    // A search gives up after entering so many columns, which bounds a step's work in a large region that is full.
    private const int MostEntries = 60;

    // By how much a deficit must fall before a column is entered again, as a share of the row that entered it.
    private const double LeastProgress = 0.01;

    // By column: the least deficit that this search, or one that failed, has tried to clear.
    private readonly double[] triedDeficits = new double[placement.Free.Length];
    private readonly List<(int Column, double Deficit)> triedBefore = [];

    // By column: the last move to it in this search, which spares the queue most of those that are no better.
    private readonly int[] lastMoves = Column.Filled(placement.Free.Length, NoMove);
    private readonly List<Move> moves = [];
    private readonly PriorityQueue<int, double> frontier = new();

    // The last move of the cheapest chain so far that ends in a fit.
    private Move? end;

    private double Bound => end?.Cost ?? MostCost;

    public void ForgetFailures() => Array.Fill(triedDeficits, double.PositiveInfinity);

    /// <param name="row">It is open, and has no column.</param>
    public bool TryPlace(int row)
    {
        end = null;
        Offer(row, NoMove, placement.ArcsOf(row).Min(arc => arc.Cost));
        while (triedBefore.Count < MostEntries && frontier.TryDequeue(out var index, out var cost) && cost < Bound)
        {
            Eject(index);
        }

        if (end is { } last)
        {
            Apply(last);
        }

        foreach (var move in moves)
        {
            lastMoves[move.To.Column] = NoMove;
        }

        moves.Clear();
        frontier.Clear();
        triedBefore.Clear();
        return end is not null;
    }

    // Tries each holder whose leaving would make room for a move.
    private void Eject(int index)
    {
        var column = moves[index].To.Column;
        var deficit = moves[index].Deficit;
        if (deficit >= triedDeficits[column])
        {
            return;
        }

        triedBefore.Add((column, triedDeficits[column]));
        triedDeficits[column] = deficit - LeastProgress * moves[index].To.Size;
        var holders = placement.HoldersOf(column);
        placement.Open(holders, cancellation);
        foreach (var holder in holders)
        {
            if (placement.Sizes[holder] >= deficit && !HasMoved(holder, index))
            {
                Offer(holder, index, CostOf(holder, column));
            }
        }
    }

    private float CostOf(int row, int column)
    {
        foreach (var arc in placement.ArcsOf(row))
        {
            if (arc.Column == column)
            {
                return arc.Cost;
            }
        }

        return 0;
    }

    /// <param name="previous">The move that ejects the row.</param>
    /// <param name="presentCost">What the row's new cost is measured from.</param>
    private void Offer(int row, int previous, double presentCost)
    {
        var costSoFar = previous == NoMove ? 0 : moves[previous].Cost;
        foreach (var arc in placement.ArcsOf(row))
        {
            var cost = costSoFar + MoveCost + Math.Max(0, arc.Cost - presentCost);
            if (arc.Column == placement.Columns[row] || cost >= Bound)
            {
                continue;
            }

            var freed = FreedOn(arc.Column, previous, row);
            var move = new Move(row, arc, arc.Size - placement.Free[arc.Column] - freed, cost, previous);
            if (move.Deficit <= 0 && placement.Room[arc.Column] > 0)
            {
                end = move;
            }
            else if (move.Deficit < triedDeficits[arc.Column] && !IsDominated(move))
            {
                lastMoves[arc.Column] = moves.Count;
                frontier.Enqueue(moves.Count, cost);
                moves.Add(move);
            }
        }
    }

    // The volume that a chain has freed on a column, if it has passed it.
    private double FreedOn(int column, int last, int ejected)
    {
        var freed = 0.0;
        for (var index = last; index != NoMove; index = moves[index].Previous)
        {
            freed += moves[index].To.Column == column ? placement.Sizes[ejected] - moves[index].To.Size : 0;
            ejected = moves[index].Row;
        }

        return freed;
    }

    private bool HasMoved(int row, int last)
    {
        while (last != NoMove && moves[last].Row != row)
        {
            last = moves[last].Previous;
        }

        return last != NoMove;
    }

    private bool IsDominated(in Move move) => lastMoves[move.To.Column] is var last and not NoMove
        && moves[last].Deficit <= move.Deficit
        && moves[last].Cost <= move.Cost;

    // What a search that succeeded has tried says nothing against the next.
    private void Apply(Move move)
    {
        placement.Move(move.Row, move.To);
        for (var index = move.Previous; index != NoMove; index = moves[index].Previous)
        {
            placement.Move(moves[index].Row, moves[index].To);
        }

        for (var i = triedBefore.Count - 1; i >= 0; i--)
        {
            triedDeficits[triedBefore[i].Column] = triedBefore[i].Deficit;
        }
    }

    /// <param name="Deficit">The volume that the column lacks for it.</param>
    /// <param name="Cost">Of the chain up to and including it.</param>
    private readonly record struct Move(int Row, SizedArc To, double Deficit, double Cost, int Previous);
}
