using System.Text.RegularExpressions;
using System.Xml.Linq;
using Handover.Formats.Tables.Meaning;
using Handover.Formats.Text;

namespace Handover.Formats.Tables.Containers;

/// <summary>Reads GPX and KML, and other XML in which an element with a latitude is a row.</summary>
internal static partial class XmlTable
{
    public static bool Recognises(string text) => Opening().IsMatch(text.AsSpan().TrimStart());

    public static Grid Read(string text, TableKind kind, List<string> warnings)
    {
        var root = BoundedXml.Parse(text);
        var grid = new GridBuilder(text.Length);
        if (root.Is("gpx"))
        {
            Gpx.Read(root, kind, grid, warnings);
        }
        else if (root.Is("kml"))
        {
            Kml.Read(root, kind, grid, warnings);
        }
        else
        {
            ReadElements(root, grid);
        }

        return grid.Count > 0
            ? grid.Build()
            : throw new UnreadableInputException($"the file is XML ({Record.Quote(root.Name.LocalName)}) with no "
                + (kind.HasTimes ? "positions that have times" : "points; if it holds a track, pass it as --tracks"));
    }

    /// <summary>An id for each track. Those without a name are "track", "track 2" and so on.</summary>
    public static string TrackName(string name, int index) =>
        name.Length > 0 ? name : index == 0 ? "track" : $"track {index + 1}";

    private static void ReadElements(XElement root, GridBuilder grid)
    {
        var names = root.Descendants().SelectMany(CellsOf).Select(cell => cell.Name).Distinct()
            .Take(GridBuilder.MaxColumns).ToArray();
        var latitudes = Headers.Recognise(names).Where(column => column.Field == Field.Latitude)
            .Select(column => column.Header).ToHashSet();
        var rows = root.Descendants().Where(element => CellsOf(element).Any(cell => latitudes.Contains(cell.Name)))
            .Select(element => IsWrapper(element) ? element.Parent! : element);
        var kinds = rows.Select(row => row.Name).Distinct().Take(2).ToList();
        if (kinds is [var one, var other])
        {
            throw new UnreadableInputException(
                $"the file has two kinds of element that could be the rows, {Record.Quote(one.LocalName)} "
                + $"and {Record.Quote(other.LocalName)}; keep one");
        }

        foreach (var row in root.DescendantsAndSelf().Where(element => kinds.Contains(element.Name)))
        {
            grid.Add(row.Line(), row.Elements().Where(IsWrapper).SelectMany(CellsOf).Concat(CellsOf(row)));
        }
    }

    private static bool IsWrapper(XElement element) =>
        (element.Is("position") || element.Is("location")) && element.Parent!.Elements(element.Name).Take(2).Count() == 1;

    private static IEnumerable<(string Name, string Text)> CellsOf(XElement element) =>
        element.Attributes().Where(attribute => !attribute.IsNamespaceDeclaration)
            .Select(attribute => (attribute.Name.LocalName, attribute.Value))
            .Concat(element.Elements().Where(child => !child.HasElements)
                .Select(child => (child.Name.LocalName, child.Value.Trim())));

    [GeneratedRegex(@"^<(\?xml|!--|!DOCTYPE|[A-Za-z][\w:]*(\s+[\w:]+\s*=|>\s*<))", RegexOptions.IgnoreCase)]
    private static partial Regex Opening();
}
