using System.Runtime.CompilerServices;

namespace Handover.Core.Candidates;

/// <summary>
/// The terminals of one step, for the stages to read: the run's own columns, with the step's changes laid over them.
/// A terminal is its row. Rows are reused, so no decision may depend on a row's number, only on its place in
/// <see cref="Rows"/>.
/// </summary>
/// <param name="changeOfRow">One more than the row's index in <paramref name="changed"/>, or 0 if it has not changed.</param>
internal sealed class Terminals(
    ReadOnlyMemory<int> rows, int rowCount, long[] joinNumbers, Site[] sites, int[] changeOfRow, Site[] changed)
{
    // The map is cut into 2^Bits by 2^Bits cells, of under a degree.
    private const int Bits = 9;

    /// <summary>Those that are present, in the order in which they first joined.</summary>
    public ReadOnlyMemory<int> Rows => rows;

    /// <summary>The length that a column needs.</summary>
    public int RowCount => rowCount;

    public ref readonly Site this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref changeOfRow[row] == 0 ? ref sites[row] : ref changed[changeOfRow[row] - 1];
    }

    /// <summary>How many others joined the run before the terminal first did.</summary>
    public long JoinNumberOf(int row) => joinNumbers[row];

    /// <summary>Puts neighbours next to each other, along a Z-order curve. Those in one cell keep their order.</summary>
    public void SortByPlace(Span<int> someRows)
    {
        var keys = new long[someRows.Length];
        for (var i = 0; i < keys.Length; i++)
        {
            var place = this[someRows[i]].Trajectory.Place;
            var north = SpreadBits(place.Latitude.Radians / Math.PI + 0.5);
            var east = SpreadBits(place.Longitude.Radians / Math.Tau + 0.5);
            keys[i] = (east << 1 | north) << 32 | (uint)i;
        }

        Array.Sort(keys);
        foreach (ref var key in keys.AsSpan())
        {
            key = someRows[(int)key];
        }

        for (var i = 0; i < keys.Length; i++)
        {
            someRows[i] = (int)keys[i];
        }
    }

    // The cell's number, with a zero between each two of its bits.
    private static long SpreadBits(double fraction)
    {
        long bits = Math.Clamp((int)(fraction * (1 << Bits)), 0, (1 << Bits) - 1);
        bits = (bits | bits << 8) & 0x00FF00FF;
        bits = (bits | bits << 4) & 0x0F0F0F0F;
        bits = (bits | bits << 2) & 0x33333333;
        return (bits | bits << 1) & 0x55555555;
    }
}
