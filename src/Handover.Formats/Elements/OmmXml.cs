using System.Text.RegularExpressions;
using System.Xml;

namespace Handover.Formats.Elements;

/// <summary>Reads OMM as XML. A document type is passed over unread, so no entity is ever expanded or fetched.</summary>
internal static partial class OmmXml
{
    // The parser keeps every open element, every attribute of a tag and every distinct name. No OMM comes near these bounds on them.
    private const int MaxDepth = 64;
    private const int MaxTagLength = 100_000;
    private const int MaxNames = 10_000;

    public static void Read(string text, ReadingLog log)
    {
        RefuseWebPage(text);
        RefuseLongTags(text);

        // XML allows nothing before its declaration, but a pasted text often has a blank line there.
        var indent = text.IndexOf('<', StringComparison.Ordinal);
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            NameTable = new BoundedNames(),
            LineNumberOffset = text.AsSpan(0, indent).Count('\n'),
        };
        try
        {
            using var reader = XmlReader.Create(new StringReader(text[indent..]), settings);
            ReadRecords(reader, new OmmRecord(log));
        }
        catch (XmlException e)
        {
            log.BreakOff(Math.Max(e.LineNumber, 1), $"the XML is damaged or cut short ({TextLine.Shorten(e.Message, 150)})");
        }
    }

    private static void ReadRecords(XmlReader reader, OmmRecord record)
    {
        while (!reader.EOF)
        {
            if (reader.Depth > MaxDepth)
            {
                throw new UnreadableInputException($"the XML is nested more than {MaxDepth} deep, so it is not OMM");
            }

            if (reader.NodeType == XmlNodeType.Element && OmmRecord.KeywordOf(reader.LocalName) is { } keyword)
            {
                var line = ((IXmlLineInfo)reader).LineNumber;
                var unit = reader.GetAttribute("units") is { } units ? $" [{units}]" : "";
                record.Set(line, keyword, reader.ReadElementContentAsString() + unit);
                continue;
            }

            // A message has one segment. Flat exports have an item or a row instead.
            if (reader.NodeType == XmlNodeType.EndElement && (reader.Depth == 0 || reader.LocalName is "segment" or "omm" or "item" or "row"))
            {
                record.End();
            }

            reader.Read();
        }
    }

    private static void RefuseWebPage(string text)
    {
        var start = text[..Math.Min(text.Length, 4096)];
        if (WebPage().IsMatch(start))
        {
            var title = Title().Match(start) is { Success: true } match ? $" titled {TextLine.Quote(match.Groups[1].ValueSpan.Trim())}" : "";
            throw new UnreadableInputException($"the file is an HTML page{title}, not element sets; the download has probably failed");
        }
    }

    private static void RefuseLongTags(string text)
    {
        foreach (var stretch in text.AsSpan().Split('<'))
        {
            if (stretch.GetOffsetAndLength(text.Length).Length > MaxTagLength)
            {
                throw new UnreadableInputException($"the XML has a tag or a value of more than {MaxTagLength:N0} characters, so it is not OMM");
            }
        }
    }

    [GeneratedRegex(@"<(?:!doctype html|html|head)[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex WebPage();

    [GeneratedRegex("<title>([^<]*)", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    private sealed class BoundedNames : NameTable
    {
        private int count;

        public override string Add(string key) => Get(key) ?? Counted(base.Add(key));

        public override string Add(char[] key, int start, int len) => Get(key, start, len) ?? Counted(base.Add(key, start, len));

        private string Counted(string name) =>
            ++count <= MaxNames ? name : throw new UnreadableInputException($"the XML has more than {MaxNames:N0} different names, so it is not OMM");
    }
}
