using System.Buffers;

namespace Handover.Formats;

/// <summary>
/// How much a file holds, told without parsing it and in no memory to speak of, so that memory can be set aside first.
/// </summary>
/// <param name="Length">Unpacked.</param>
/// <param name="CellCount">At least as many as it has, if it is a table.</param>
/// <param name="RowCount">About as many as it has, or more.</param>
internal readonly record struct FileExtent(long Length, long CellCount, long RowCount)
{
    private const int TagsPerRow = 8;

    private static readonly SearchValues<byte> Separators = SearchValues.Create(",;|\t\n\r<"u8);

    public static FileExtent Of(ReadOnlyMemory<byte> bytes)
    {
        var length = 0L;
        var cells = 0L;
        var lines = 0L;
        var returns = 0L;
        var brackets = 0L;
        var tags = 0L;
        Archive.Scan(bytes, block =>
        {
            length += block.Length;
            cells += block.CountAny(Separators) + block.Count((byte)' ') / 2;
            lines += block.Count((byte)'\n');
            returns += block.Count((byte)'\r');
            brackets += block.Count((byte)'{') + block.Count((byte)'[');
            tags += block.Count((byte)'<');
        });

        // JSON and XML may have any number of lines to a row.
        var structures = Math.Max(brackets, tags / TagsPerRow);
        var lineCount = Math.Max(lines, returns);
        return new(length, cells, structures > lineCount / 50 ? Math.Max(structures, lineCount / 4) : lineCount);
    }
}
