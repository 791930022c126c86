namespace Handover.Formats.Tables.Meaning;

/// <summary>One reading of a column, with the other columns that belong to its value.</summary>
/// <param name="Stem">The one of the field's stems that the header has.</param>
/// <param name="Rank">Of several columns for one field, the lowest is preferred.</param>
internal sealed record Column(Field Field, int Index, string Header, string Stem, int Rank)
{
    /// <summary>Takes the column's unit to the field's.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>Empty if the header names none.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The time zone that the header names; empty if it names none.</summary>
    public string Zone { get; init; } = "";

    /// <summary>A coordinate that is counted southwards or westwards.</summary>
    public bool IsReversed { get; init; }

    /// <summary>A coordinate in NMEA's form, in which 4807.038 is 48° 07.038′.</summary>
    public bool IsPacked { get; init; }

    /// <summary>The id of a row that has none, where the others all have this one.</summary>
    public string SoleId { get; init; } = "";

    /// <summary>Which of the values in the cell is this field's, where a cell holds a whole position.</summary>
    public int? PlaceInCell { get; init; }

    public int? MinutesIndex { get; init; }

    public int? SecondsIndex { get; init; }

    public int? HemisphereIndex { get; init; }

    public int? UnitIndex { get; init; }

    /// <summary>Whether other words come before the name, as in "received_time".</summary>
    public bool IsLoose { get; init; }

    public string Quoted => Record.Quote(Header);

    /// <summary>Empty if the row states nothing.</summary>
    public string TextIn(Record record)
    {
        var text = record.Value(Index);
        return PlaceInCell is not { } place || text.Length == 0 ? text
            : Coordinates.Split(text) is [_, ..] parts ? parts.ElementAtOrDefault(place) ?? ""
            : throw record.Error($"{Header} is {Record.Quote(text)}, which is not a latitude and a longitude");
    }
}
