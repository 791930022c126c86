using Handover.Formats.Text;

namespace Handover.Formats.Tables.Containers;

/// <summary>Tells a file's format from its content, and gives its cells.</summary>
internal static class Container
{
    public static Grid Read(ReadOnlySpan<byte> bytes, TableKind kind, string? encodingName, List<string> warnings)
    {
        var content = Archive.Unpack(bytes, out var isWorkbook);
        if (isWorkbook)
        {
            return Workbook.Read(content, kind, warnings);
        }

        var (text, doubt) = TextDecoder.Decode(content, encodingName);
        if (doubt is not null)
        {
            warnings.Add($"{doubt}, or name its encoding with --encoding");
        }

        return JsonTable.Recognises(text) ? JsonTable.Read(text, kind) with { HasTypedNumbers = true }
            : XmlTable.Recognises(text) ? XmlTable.Read(text, kind, warnings)
            : Nmea.Recognises(text) ? Nmea.Read(text, warnings)
            : DelimitedText.Read(text, kind, warnings);
    }
}
