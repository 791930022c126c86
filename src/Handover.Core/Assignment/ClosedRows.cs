namespace Handover.Core.Assignment;

/// <summary>
/// The rows that keep their column unless its price passes their reservation price. They are listed by column only when
/// one must be opened, and a column's are put in order only when one of its own must.
/// </summary>
internal sealed class ClosedRows(int columnCount)
{
    private readonly int[] counts = new int[columnCount];
    private readonly float[] lowestPrices = new float[columnCount];

    // A column's rows end at ends[column]. They are taken from the front, in order once isSorted says so.
    private readonly int[] ends = new int[columnCount];
    private readonly bool[] isSorted = new bool[columnCount];
    private int[] ids = [];
    private float[] prices = [];
    private bool isListed;
    private AssignmentProblem? problem;

    /// <summary>By column.</summary>
    public ReadOnlySpan<int> Counts => counts;

    /// <summary>Sorts a problem's rows into closed ones, which it keeps, and those that must be opened.</summary>
    /// <param name="columns">Each row's held column is written here.</param>
    public void Reset(AssignmentProblem next, Span<int> columns, List<int> toOpen)
    {
        problem = next;
        isListed = false;
        Array.Clear(counts);
        Array.Fill(lowestPrices, float.PositiveInfinity);
        var holdings = next.Holdings.Span;
        foreach (var row in next.Rows.Span)
        {
            var (held, price) = holdings[row];
            columns[row] = held;
            if (holdings[row].IsFirm)
            {
                counts[held]++;
                lowestPrices[held] = float.MinNative(lowestPrices[held], price);
            }
            else
            {
                toOpen.Add(row);
            }
        }

        var capacities = next.Capacities;
        for (var column = 0; column < counts.Length; column++)
        {
            if (counts[column] > capacities[column])
            {
                TakeAll(column, toOpen);
            }
        }
    }

    /// <summary>The lowest reservation price on a column; infinity if it has no closed row.</summary>
    public double LowestPrice(int column) => lowestPrices[column];

    /// <summary>Removes the row with the <see cref="LowestPrice"/>.</summary>
    public int TakeLowest(int column)
    {
        var range = RangeOf(column);
        if (!isSorted[column])
        {
            prices.AsSpan(range).Sort(ids.AsSpan(range));
            isSorted[column] = true;
        }

        var first = range.Start.Value;
        counts[column]--;
        lowestPrices[column] = counts[column] > 0 ? prices[first + 1] : float.PositiveInfinity;
        return ids[first];
    }

    public void TakeAll(int column, List<int> taken)
    {
        if (counts[column] > 0)
        {
            var range = RangeOf(column);
            taken.AddRange(ids.AsSpan(range));
            counts[column] = 0;
            lowestPrices[column] = float.PositiveInfinity;
        }
    }

    private Range RangeOf(int column)
    {
        if (!isListed)
        {
            ListByColumn(problem!);
        }

        return (ends[column] - counts[column])..ends[column];
    }

    // A counting sort.
    private void ListByColumn(AssignmentProblem listed)
    {
        var total = 0;
        for (var column = 0; column < counts.Length; column++)
        {
            ends[column] = total;
            total += counts[column];
        }

        Column.Reserve(ref ids, total);
        Column.Reserve(ref prices, total);
        var holdings = listed.Holdings.Span;
        foreach (var row in listed.Rows.Span)
        {
            if (holdings[row].IsFirm)
            {
                var at = ends[holdings[row].Held]++;
                ids[at] = row;
                prices[at] = holdings[row].ReservationPrice;
            }
        }

        Array.Clear(isSorted);
        isListed = true;
    }
}
