using System.Runtime.CompilerServices;

namespace Handover.Core.Assignment;

/// <summary>
/// One part's assignment under way, with a dual price for each column. Going unserved is one more column, which is free
/// and never full. The assignment is optimal when each row has an arc that is its cheapest with the price added, and each
/// column is full or, unless the part is scarce, has the price 0 and room.
/// </summary>
internal sealed class PricedAssignment(Graph graph, LargestAssignment largest)
{
    private readonly Holders holders = new(graph.ColumnCount);
    private ArcStore.Writer? writer;
    private OpenRow[] rows = [];
    private Arc[] choices = [];
    private double[] reservationPrices = [];

    public bool IsScarce { get; private set; }

    public int ColumnCount => graph.ColumnCount;

    /// <summary>The column of the rows that go unserved.</summary>
    public int Unserved => graph.ColumnCount;

    /// <summary>Of the open rows. It grows as closed ones are opened.</summary>
    public int RowCount { get; private set; }

    public OpenRow[] Rows => rows;

    /// <summary>By row: its arc, or the one that it last had.</summary>
    public Arc[] Choices => choices;

    /// <summary>
    /// By row: up to this price on the column of its choice, no other arc is cheaper. Rising prices keep that true.
    /// </summary>
    public double[] ReservationPrices => reservationPrices;

    /// <summary>By column.</summary>
    public double[] Prices { get; } = new double[graph.ColumnCount + 1];

    /// <summary>By column: its free places.</summary>
    public int[] Room { get; } = new int[graph.ColumnCount + 1];

    /// <summary>No price is lower.</summary>
    public double LeastPrice => IsScarce ? double.NegativeInfinity : 0;

    /// <summary>Starts with no prices. <see cref="Vacate"/> must come before any row is placed.</summary>
    public void Reset(Part part)
    {
        IsScarce = part.IsScarce;
        writer = new(graph.Store);
        RowCount = 0;
        Reserve(part.Rows.Count);
        foreach (var row in part.Rows)
        {
            rows[RowCount] = graph.Rows[row];
            choices[RowCount] = new(rows[RowCount].Held == AssignmentProblem.None ? Unserved : rows[RowCount].Held, 0);
            reservationPrices[RowCount++] = double.NegativeInfinity;
        }

        Array.Clear(Prices);
    }

    /// <summary>Leaves only the closed rows in their places.</summary>
    public void Vacate()
    {
        holders.Clear();
        graph.Problem.Capacities.CopyTo(Room, 0);
        Room[Unserved] = int.MaxValue;
        var closedCounts = IsScarce ? [] : graph.Closed.Counts;
        for (var column = 0; column < closedCounts.Length; column++)
        {
            Room[column] -= closedCounts[column];
        }
    }

    /// <summary>Lowers all prices, and those of the columns with room by more.</summary>
    public void Discount(double amount, double amountWithRoom)
    {
        for (var column = 0; column < ColumnCount; column++)
        {
            Prices[column] = double.MaxNative(LeastPrice, Prices[column] - (Room[column] > 0 ? amountWithRoom : amount));
        }

        foreach (ref var price in reservationPrices.AsSpan(0, RowCount))
        {
            price -= amountWithRoom;
        }
    }

    /// <summary>Whether a row's choice is known to be its cheapest, without looking at the others.</summary>
    public bool IsContent(int row) => reservationPrices[row] >= Prices[choices[row].Column];

    /// <summary>Makes a row's cheapest arc its choice, and returns its column. It takes no place.</summary>
    public int Choose(int row)
    {
        var arcs = rows[row].Arcs.AsSpan();
        var prices = Prices;
        var best = -1;
        var lowest = rows[row].MayGoUnserved ? 0 : double.PositiveInfinity;
        var second = double.PositiveInfinity;

        // Most of the solver's time is spent here, where a branch would be mispredicted.
        for (var i = 0; i < arcs.Length; i++)
        {
            var total = arcs[i].Cost + prices[arcs[i].Column];
            best ^= (best ^ i) & -(total < lowest ? 1 : 0);
            second = double.MinNative(second, double.MaxNative(lowest, total));
            lowest = double.MinNative(lowest, total);
        }

        var column = best < 0 ? Unserved : arcs[best].Column;
        choices[row] = best < 0 ? new(Unserved, 0) : arcs[best];
        reservationPrices[row] = prices[column] + (second - lowest);
        return column;
    }

    /// <summary>Lists a row on the column of its choice, to leave at some price. The caller counts the place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(int row, double leavingPrice)
    {
        if (choices[row].Column != Unserved)
        {
            holders.Add(choices[row].Column, row, leavingPrice);
        }
    }

    /// <summary>No row leaves the column below this price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LowestLeavingPrice(int column) =>
        double.MinNative(holders.LowestPrice(column), graph.Closed.LowestPrice(column));

    /// <summary>
    /// Takes the row with the <see cref="LowestLeavingPrice"/> off the list, opening it if need be. It keeps its place.
    /// </summary>
    public int TakeFirstToLeave(int column) =>
        holders.LowestPrice(column) <= graph.Closed.LowestPrice(column) ? holders.TakeLowest(column) : Open(column);

    private int Open(int column)
    {
        Reserve(RowCount + 1);
        var opened = OpenRow.Of(graph.Problem, graph.Closed.TakeLowest(column), writer!);
        rows[RowCount] = largest.HasScarcity ? Decomposition.Restrict(opened, largest.Scarcities) : opened;
        choices[RowCount] = rows[RowCount].Arcs.First(arc => arc.Column == column);
        reservationPrices[RowCount] = double.NegativeInfinity;
        return RowCount++;
    }

    private void Reserve(int rowCount)
    {
        Column.Reserve(ref rows, rowCount);
        Column.Reserve(ref choices, rowCount);
        Column.Reserve(ref reservationPrices, rowCount);
    }
}
