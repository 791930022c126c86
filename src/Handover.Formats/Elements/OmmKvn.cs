namespace Handover.Formats.Elements;

/// <summary>Reads OMM as lines of <c>KEYWORD = value</c>.</summary>
internal static class OmmKvn
{
    private const string Opening = "CCSDS_OMM_VERS";

    public static bool IsEntry(TextLine line) =>
        line.Span.IndexOf('=') is > 0 and var equals && line.Span[0] != '#' && OmmRecord.KeywordOf(line.Span[..equals].TrimEnd()) is not null;

    public static void Read(string text, ReadingLog log)
    {
        var record = new OmmRecord(log);
        var isOpened = false;
        string? keyword = null;
        foreach (var line in TextLine.Of(text))
        {
            var equals = line.Span.IndexOf('=');
            keyword = IsEntry(line) ? OmmRecord.KeywordOf(line.Span[..equals].TrimEnd()) : null;
            if (keyword is not null)
            {
                // Where messages have no opening line, a keyword that comes again begins the next.
                if (!isOpened && record.Has(keyword))
                {
                    record.End();
                }

                record.Set(line.Number, keyword, line.Span[(equals + 1)..]);
            }
            else if (line.Span.StartsWith(Opening, StringComparison.OrdinalIgnoreCase))
            {
                record.End();
                isOpened = true;
            }
            else if (equals < 0 && !line.Span.StartsWith("COMMENT", StringComparison.OrdinalIgnoreCase))
            {
                log.Ignore(line);
            }
        }

        // A number that has lost its last digits, or its exponent, is still a number.
        record.End(keyword is not null && text[^1] != '\n' ? $"the file ends within the line of its {keyword}, which may be cut short" : null);
    }
}
