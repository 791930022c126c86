namespace Handover.Formats.Tables.Meaning;

/// <summary>
/// What each column of a grid means, decided from its header, its cells and its neighbours, with a record of how it was taken
/// or why it was left out. Rows are read through this alone.
/// </summary>
internal sealed class Layout
{
    private readonly Dictionary<Field, Column> chosen = [];
    private readonly ColumnReading?[] readings;
    private readonly List<Column> candidates;

    private Layout(Grid grid, TableKind kind, List<string> warnings)
    {
        Grid = grid;
        Kind = kind;
        Warnings = warnings;
        Names = Array.ConvertAll(grid.Header.Cells, Headers.Plain);
        readings = new ColumnReading?[Names.Length];
        candidates = [.. Headers.Recognise(grid.Header.Cells)];
    }

    public Grid Grid { get; }

    public TableKind Kind { get; }

    public List<string> Warnings { get; }

    /// <summary>Each header in lower-case letters and figures alone.</summary>
    public string[] Names { get; }

    /// <summary>Null if the table has no times.</summary>
    public TimeSource? Times { get; private set; }

    /// <summary>The column that says whether a receiver had a fix.</summary>
    public FixFlag? FixFlag { get; private set; }

    public IEnumerable<Column> Columns => chosen.Values;

    public IReadOnlyList<ColumnReading> Readings => readings!;

    /// <summary>The indexes of the columns that have no meaning yet.</summary>
    public IEnumerable<int> Undecided => Enumerable.Range(0, readings.Length).Where(index => readings[index] is null);

    public Column? this[Field field] => chosen.GetValueOrDefault(field);

    /// <param name="warnings">Takes what is assumed, and what is passed over but may have been meant to count.</param>
    public static Layout Of(Grid grid, TableKind kind, List<string> warnings)
    {
        var layout = new Layout(grid, kind, warnings);
        if (kind.Uses(Field.Position))
        {
            CoordinateColumns.Choose(layout);
        }

        layout.Times = kind.HasTimes ? TimeColumns.Choose(layout) : null;
        layout.FixFlag = kind == TableKind.Tracks ? FixFlag.Find(layout) : null;
        if (kind.Uses(Field.Id))
        {
            IdColumns.Choose(layout);
        }

        SatelliteColumns.Choose(layout);
        ValueColumns.Choose(layout);
        if (kind.MissingAmong(layout.chosen.Keys.Concat(layout.Times is null ? [] : [Field.Time])) is [_, ..] missing)
        {
            throw TableKind.Lacking(grid.Header, missing);
        }

        layout.LeaveTheRest();
        return layout;
    }

    public string Quoted(int index) => Record.Quote(Grid.Header[index]);

    /// <summary>
    /// The undecided columns that a field's name fits, the preferred first, and those without any value last.
    /// </summary>
    public List<Column> Candidates(Field field) =>
    [
        .. candidates.Where(column => column.Field == field && readings[column.Index] is null)
            .OrderBy(column => !Grid.Values(column.Index).Any())
            .ThenBy(column => column.Rank),
    ];

    public void Take(Column column, string note = "")
    {
        chosen[column.Field] = column;
        Take(column.Index, column.Field.Name, note);
    }

    public void Take(int index, string field, string note) => readings[index] = new(Grid.Header[index], field, note);

    public void Leave(int index, string reason, bool warns = false)
    {
        readings[index] = new(Grid.Header[index], "", reason);
        if (warns)
        {
            Warnings.Add($"the column {Quoted(index)} was ignored, because {reason}");
        }
    }

    /// <summary>Refuses a second column that has as good a claim to a field as the best, and other values.</summary>
    public void RefuseTie(Column best, IEnumerable<Column> rivals)
    {
        var equal = rivals.FirstOrDefault(rival =>
            rival.Index != best.Index && rival.Rank == best.Rank && readings[rival.Index] is null
            && Grid.Values(rival.Index).Any() && Grid.Records.Exists(record => record[rival.Index] != record[best.Index]));
        if (equal is not null)
        {
            throw Grid.Header.Error(
                $"the columns {best.Quoted} and {equal.Quoted} both give {best.Field.Name}; remove or rename one");
        }
    }

    private void LeaveTheRest()
    {
        var unfilled = Field.All.Except(Kind.Unused)
            .Where(field => field == Field.Time ? Times is null : this[field] is null).ToList();
        var fieldsByIndex = candidates.ToLookup(column => column.Index, column => column.Field);
        List<string> unknown = [];
        foreach (var index in Undecided)
        {
            var field = fieldsByIndex[index].FirstOrDefault();
            if (field is not null && Kind == TableKind.Tracks && Field.Velocity.Contains(field))
            {
                Leave(index, "a track's velocity follows from its fixes", warns: true);
            }
            else if (field is null && Headers.Doubt(Grid.Header[index], unfilled) is { } doubt)
            {
                Leave(index, doubt[(doubt.LastIndexOf("; if it is", StringComparison.Ordinal) + 2)..]);
                Warnings.Add(doubt);
            }
            else
            {
                Leave(index, field is null ? $"it is no field of a {Kind.Subject}" : "this table has no use for it");
                unknown.Add($"'{Quoted(index)[1..^1]}'");
            }
        }

        // A file has whatever its writer put in it, but a program chose the columns that it passes. A schedule is
        // often a table of decisions, with all their figures.
        if (Grid.IsFrame && unknown.Count > 0 && Kind != TableKind.Schedule)
        {
            Warnings.Add($"these columns are not fields, and are not used: {string.Join(", ", unknown.Take(20))}");
        }
    }
}
