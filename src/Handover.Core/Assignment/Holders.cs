using System.Runtime.CompilerServices;

namespace Handover.Core.Assignment;

/// <summary>
/// By column: the open rows on it, each under a price up to which it is content. Most columns are never contested, so a
/// column's rows are a plain list until one must leave, and a binary heap from then on.
/// </summary>
internal sealed class Holders(int columnCount)
{
    private readonly Entry[]?[] lists = new Entry[]?[columnCount];
    private readonly int[] counts = new int[columnCount];
    private readonly bool[] isHeap = new bool[columnCount];
    private readonly double[] lowestPrices = new double[columnCount];

    public void Clear()
    {
        Array.Clear(counts);
        Array.Clear(isHeap);
        Array.Fill(lowestPrices, double.PositiveInfinity);
    }

    /// <summary>Infinity for a column with no row.</summary>
    public double LowestPrice(int column) => lowestPrices[column];

    public void Add(int column, int row, double price)
    {
        var at = counts[column]++;
        var list = lists[column];
        if (list is null || at == list.Length)
        {
            Array.Resize(ref list, 2 * at + 2);
            lists[column] = list;
        }

        if (isHeap[column])
        {
            for (; at > 0 && list[(at - 1) / 2].Price > price; at = (at - 1) / 2)
            {
                list[at] = list[(at - 1) / 2];
            }
        }

        list[at] = new(price, row);
        lowestPrices[column] = double.MinNative(lowestPrices[column], price);
    }

    /// <summary>Removes the row with the <see cref="LowestPrice"/>.</summary>
    public int TakeLowest(int column)
    {
        var heap = lists[column].AsSpan(0, counts[column]--);
        if (!isHeap[column])
        {
            for (var at = heap.Length / 2 - 1; at >= 0; at--)
            {
                SiftDown(heap, at, heap[at]);
            }

            isHeap[column] = true;
        }

        var row = heap[0].Row;
        lowestPrices[column] = double.PositiveInfinity;
        if (heap.Length > 1)
        {
            SiftDown(heap[..^1], 0, heap[^1]);
            lowestPrices[column] = heap[0].Price;
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SiftDown(Span<Entry> heap, int at, Entry entry)
    {
        for (var child = 2 * at + 1; child < heap.Length; child = 2 * at + 1)
        {
            if (child + 1 < heap.Length)
            {
                child += heap[child + 1].Price < heap[child].Price ? 1 : 0;
            }

            if (heap[child].Price >= entry.Price)
            {
                break;
            }

            heap[at] = heap[child];
            at = child;
        }

        heap[at] = entry;
    }

    private readonly record struct Entry(double Price, int Row);
}
