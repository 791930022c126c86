using Handover.Formats.Tables.Meaning;

namespace Handover.Formats.Tables;

/// <summary>Turns a grid's records into rows, and checks each on its own.</summary>
internal sealed class RowReader
{
    private const int MaxIdLength = 256;
    private const int MaxHorizonCorners = 3600;

    private readonly Layout layout;
    private readonly Column[] numberColumns;
    private readonly NumberReader numbers;
    private readonly TableOptions options;
    private readonly IdSpellings spellings;

    // A terminal's many rows share one id.
    private readonly Dictionary<string, string> knownIds = [];

    public RowReader(Layout layout, TableOptions options, IdSpellings spellings)
    {
        this.layout = layout;
        this.options = options;
        this.spellings = spellings;
        numberColumns = [.. layout.Columns.Where(column => column.Field.Quantity is not null)];
        numbers = new(layout.Grid, numberColumns, options.DecimalMark);
    }

    public List<TerminalRow> ReadAll()
    {
        SuspectIds.RemoveSummary(layout);
        var records = layout.Kind == TableKind.Tracks ? MissingValues.WithFixes(layout) : layout.Grid.Records;
        var times = layout.Times?.ReadAll(records, options.DateOrder);
        var idColumn = layout[Field.Id];
        var horizonColumn = layout[Field.Horizon];
        var satelliteColumn = layout[Field.Satellite];
        var valueCount = numberColumns.Select(column => (int)column.Field.Quantity! + 1).DefaultIfEmpty().Max();
        var missing = new MissingValues();
        var rows = new List<TerminalRow>(records.Count);
        foreach (var record in records)
        {
            var values = new double[valueCount];
            Array.Fill(values, double.NaN);
            foreach (var column in numberColumns)
            {
                values[(int)column.Field.Quantity!] = missing.IsIn(record, column)
                    ? double.NaN
                    : numbers.Read(record, column);
            }

            var id = idColumn is not null ? ReadId(record, idColumn) : layout.Kind == TableKind.Tracks
                ? "track"
                : $"{layout.Kind.Subject[0]}{rows.Count + 1}";
            var horizon = horizonColumn is null ? null : ReadHorizon(record, horizonColumn);
            var satellite = satelliteColumn is null ? "" : ReadSatellite(record, satelliteColumn);
            rows.Add(new(record.Line, id, times?[rows.Count], values, horizon) { Satellite = satellite });
            CheckComplete(record, rows[^1]);
        }

        layout.Warnings.AddRange(missing.Warnings);
        return rows;
    }

    private string ReadId(Record record, Column column)
    {
        var cell = record[column.Index] is [_, ..] text ? text : column.SoleId;
        var id = layout.Grid.IsFrame ? cell : CsvCell.Unescape(cell);
        return id.Length switch
        {
            0 => throw record.Error($"{column.Header} is empty; give the {layout.Kind.Subject} an id, or delete the row"),
            > MaxIdLength when id.EnumerateRunes().Count() > MaxIdLength =>
                throw record.Error($"{column.Header} has {id.Length} characters; an id may have {MaxIdLength}"),
            _ when !layout.Kind.HasTimes => spellings.Of(id),
            _ => knownIds.TryGetValue(id, out var known) ? known : knownIds[id] = spellings.Of(id),
        };
    }

    private string ReadSatellite(Record record, Column column) =>
        layout.Grid.IsFrame ? record.Value(column.Index) : CsvCell.Unescape(record.Value(column.Index));

    private static List<HorizonCorner>? ReadHorizon(Record record, Column column)
    {
        // A comma is a decimal mark within one pair, and a separator between two.
        var pairs = record.Value(column.Index)
            .Split([' ', ';', '|', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(word => word.AsSpan().Count(':') > 1 ? word.Split(',') : [word.TrimEnd(',')]);
        var corners = pairs.Select(pair => pair.Split(':').Select(NumberReader.ParsePlain).ToList()
            is [>= 0 and <= 360 and { } azimuth, >= -90 and <= 90 and { } elevation]
                ? new HorizonCorner(azimuth, elevation)
                : throw record.Error(
                    $"{column.Header} has {Record.Quote(pair)}; write azimuth:elevation pairs such as 0:10 90:25.5, "
                    + "with azimuths from 0 to 360 and elevations from -90 to 90")).ToList();
        return corners.Count switch
        {
            0 => null,
            > MaxHorizonCorners =>
                throw record.Error($"{column.Header} has {corners.Count} points; it may have {MaxHorizonCorners}"),
            _ => corners,
        };
    }

    private void CheckComplete(Record record, TerminalRow row)
    {
        var (latitude, longitude) = (row[Quantity.LatitudeDeg], row[Quantity.LongitudeDeg]);
        if (layout.Kind.NeedsPosition ? latitude is null || longitude is null : latitude is null != longitude is null)
        {
            var empty = Field.Of(latitude is null ? Quantity.LatitudeDeg : Quantity.LongitudeDeg);
            var word = layout[empty] is { } column ? record[column.Index].Trim() : "";
            var state = word.Length == 0 ? "empty" : $"{Record.Quote(word)}, which is not a number";
            throw record.Error($"{layout[empty]?.Header ?? empty.Name} is {state}; fill it in, or delete the row");
        }

        foreach (var column in layout.Kind == TableKind.Modcods ? numberColumns : [])
        {
            if (row[column.Field.Quantity!.Value] is null)
            {
                throw record.Error($"{column.Header} has no value; fill it in, or delete the row");
            }
        }

        if (row[Quantity.RainRateMmPerH] > 0 && row[Quantity.RainHeightKm] is null)
        {
            throw record.Error("there is a rain rate but no rain_height_km; give the height of the top of the rain");
        }

        if (row.Time is null && row[Quantity.ElapsedS] is null && layout[Field.Elapsed] is not null)
        {
            throw record.Error("elapsed_s is empty; fill it in, or delete the row");
        }
    }
}
