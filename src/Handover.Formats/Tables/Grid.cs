namespace Handover.Formats.Tables;

/// <summary>A table as text, whatever format it came in.</summary>
/// <param name="UsualMark">The decimal mark that the format implies, for when the numbers themselves do not tell.</param>
internal sealed record Grid(Record Header, List<Record> Records, DecimalMark? UsualMark)
{
    /// <summary>
    /// A client's table in memory. Its text was never escaped for a spreadsheet, and it has rows, not lines.
    /// </summary>
    public bool IsFrame { get; init; }

    /// <summary>
    /// Whether a cell such as 1.234 may have been stored as a number, on which the marks in other cells have no bearing.
    /// </summary>
    public bool HasTypedNumbers { get; init; }

    /// <summary>A column's cells that state something.</summary>
    public IEnumerable<string> Values(int index) =>
        Records.Select(record => record.Value(index)).Where(text => text.Length > 0);
}

/// <summary>One row of cells, and the line on which it begins.</summary>
internal readonly record struct Record(int Line, string[] Cells)
{
    /// <summary>A cell, which is empty past the end of a short row.</summary>
    public string this[int index] => index < Cells.Length ? Cells[index] : "";

    /// <summary>A cell that holds a number or a time: trimmed, and empty where it is a word for "no value".</summary>
    public string Value(int index) => this[index].Trim() switch
    {
        [.., >= '0' and <= '9'] text => text,
        ['=', '"', .. var text, '"'] => text,
        var text => MeansNoValue(text) ? "" : text,
    };

    public UnreadableInputException Error(string message) => new($"line {Line}: {message}");

    /// <summary>Some of the user's text, short enough for a message.</summary>
    public static string Quote(string text)
    {
        var shown = text.Length > 60 ? text[..(char.IsHighSurrogate(text[56]) ? 56 : 57)] + "..." : text;
        return $"\"{shown.ReplaceLineEndings(" ")}\"";
    }

    private static bool MeansNoValue(string text) => text.Length <= 13 && text.ToLowerInvariant()
        is "na" or "n/a" or "n.a." or "#n/a" or "<na>" or "nan" or "nat" or "null" or "(null)" or "nil" or "none" or "\\n"
        or "-" or "--" or "---" or "–" or "—" or "?" or "unknown" or "missing" or "tbd" or "not available";
}
