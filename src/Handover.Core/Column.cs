namespace Handover.Core;

/// <summary>Arrays by row number, which are kept from step to step and grow with the rows.</summary>
internal static class Column
{
    private const int ShortLength = 16_384;

    /// <summary>
    /// Makes room for some rows, keeping the values. A short column doubles, and a long one grows by an eighth.
    /// </summary>
    /// <param name="blank">The value of the rows that are added.</param>
    public static void Reserve<T>(ref T[] column, int rowCount, T blank = default!)
    {
        var oldLength = column.Length;
        if (oldLength >= rowCount)
        {
            return;
        }

        var grown = new T[Math.Max(rowCount, oldLength + Math.Max(oldLength / 8, Math.Min(oldLength, ShortLength)))];
        column.CopyTo(grown, 0);
        if (!EqualityComparer<T>.Default.Equals(blank, default!))
        {
            grown.AsSpan(oldLength).Fill(blank);
        }

        column = grown;
    }

    public static T[] Filled<T>(int length, T value)
    {
        var column = new T[length];
        Array.Fill(column, value);
        return column;
    }
}
