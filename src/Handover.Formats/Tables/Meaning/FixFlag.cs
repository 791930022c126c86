namespace Handover.Formats.Tables.Meaning;

/// <summary>A column in which a receiver says that it had no fix, so that the row's position is old or made up.</summary>
/// <param name="CountsZero">Whether 0 means no fix. Under a header such as "fix" it may only number the first row.</param>
internal sealed record FixFlag(int Index, bool CountsZero)
{
    public static FixFlag? Find(Layout layout)
    {
        foreach (var index in layout.Undecided)
        {
            var flag = layout.Names[index] switch
            {
                "valid" or "isvalid" or "validity" or "fixvalid" or "gpsvalid" or "positionvalid" or "hasfix" or "gpsfix"
                    or "fixquality"
                    or "fixtype" or "fixmode" => new FixFlag(index, CountsZero: true),
                "fix" or "fixstatus" or "gpsstatus" => new(index, CountsZero: false),
                "status" when layout.Grid.Values(index).All(text => text is "A" or "V") => new(index, CountsZero: false),
                _ => null,
            };
            if (flag is not null && !layout.Grid.Records.TrueForAll(flag.Denies))
            {
                layout.Take(index, "position", "whether the row has a fix");
                return flag;
            }
        }

        return null;
    }

    public bool Denies(Record record) => record[Index].Trim().ToLowerInvariant() switch
    {
        "0" => CountsZero,
        "v" or "void" or "false" or "no" or "none" or "invalid" or "no fix" or "nofix" or "no_fix" => true,
        _ => false,
    };
}
