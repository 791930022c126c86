namespace Handover.Formats.Tables.Containers;

/// <summary>Gathers rows that name their own cells. The grid stays in proportion to the file, however sparse it is.</summary>
internal sealed class GridBuilder(long fileLength)
{
    public const int MaxColumns = 2000;

    private readonly OrderedDictionary<string, int> columns = [];
    private readonly List<Record> records = [];
    private long room = MaxCells(fileLength);

    public int Count => records.Count;

    public static long MaxCells(long fileLength) => 100_000 + fileLength;

    public static UnreadableInputException TooLarge() =>
        new($"the file has more than {MaxColumns} columns, or far more cells than its size accounts for; save the "
            + "table as CSV");

    /// <summary>Of two cells with one name, the later counts.</summary>
    public void Add(int line, IEnumerable<(string Name, string Text)> cells)
    {
        var placed = cells.Select(cell => (Index: IndexOf(cell.Name), cell.Text)).ToList();
        room -= Math.Max(columns.Count, placed.Count);
        if (room < 0 || columns.Count > MaxColumns)
        {
            throw TooLarge();
        }

        var row = new string[columns.Count];
        Array.Fill(row, "");
        placed.ForEach(cell => row[cell.Index] = cell.Text);
        records.Add(new(line, row));
    }

    public int IndexOf(string name) => columns.TryAdd(name, columns.Count) ? columns.Count - 1 : columns[name];

    public Grid Build() => new(new(1, [.. columns.Keys]), records, DecimalMark.Point);
}
