using System.Xml;
using System.Xml.Linq;

namespace Handover.Formats.Text;

/// <summary>
/// Reads XML of bounded depth. A document type is passed over, so no entity is expanded and nothing is fetched.
/// </summary>
internal static class BoundedXml
{
    private const int MaxDepth = 64;
    private const int MaxAttributes = 1000;

    private static readonly XmlReaderSettings Settings =
        new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreComments = true, IgnoreWhitespace = true };

    public static XElement Parse(string text)
    {
        // Nothing may stand before the declaration, so blank lines there go after it, which keeps the numbers of the lines.
        var body = text.TrimStart();
        var declarationLength = body.StartsWith("<?xml", StringComparison.Ordinal) ? body.IndexOf('>') + 1 : 0;
        body = body.Length == text.Length ? text : body.Insert(declarationLength, text[..^body.Length]);
        try
        {
            CheckShape(body);
            using var reader = XmlReader.Create(new StringReader(body), Settings);
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException e)
        {
            var cause = e.Message[..Math.Min(e.Message.Length, 200)].ReplaceLineEndings(" ");
            throw new UnreadableInputException($"line {Math.Max(1, e.LineNumber)}: this is not valid XML: {cause}", e);
        }
    }

    public static int Line(this XElement element) => ((IXmlLineInfo)element).LineNumber;

    /// <summary>Whether it has this name, in any namespace and case.</summary>
    public static bool Is(this XElement element, string name) =>
        element.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase);

    public static IEnumerable<XElement> Children(this XElement element, string name) =>
        element.Elements().Where(child => child.Is(name));

    public static IEnumerable<XElement> Within(this XElement element, string name) =>
        element.Descendants().Where(inner => inner.Is(name));

    /// <summary>The trimmed text of the first such child; empty if there is none.</summary>
    public static string TextOf(this XElement element, string name) =>
        element.Children(name).FirstOrDefault()?.Value.Trim() ?? "";

    private static void CheckShape(string text)
    {
        using var reader = XmlReader.Create(new StringReader(text), Settings);
        while (reader.Read())
        {
            if (reader.Depth > MaxDepth || reader.AttributeCount > MaxAttributes)
            {
                throw new UnreadableInputException($"line {((IXmlLineInfo)reader).LineNumber}: the XML is nested more than "
                    + $"{MaxDepth} deep or has more than {MaxAttributes} attributes in one element, which are the limits");
            }
        }
    }
}
