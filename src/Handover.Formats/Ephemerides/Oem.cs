using System.Text.RegularExpressions;
using System.Xml.Linq;
using Handover.Core.Orbits.Tabulated;
using Handover.Formats.Elements;
using Handover.Formats.Text;

namespace Handover.Formats.Ephemerides;

/// <summary>Reads a CCSDS Orbit Ephemeris Message (502.0-B), as keywords and values or as XML.</summary>
internal sealed partial class Oem
{
    private static readonly string[] Axes = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

    private readonly TimeScale scale;
    private readonly Segment segment;
    private readonly int firstLine;
    private readonly double? stop;

    private Oem(int line, Dictionary<string, (int Line, string Value)> metadata)
    {
        firstLine = line;
        Conventions.CheckCentre(Entry("CENTER_NAME").Line, Entry("CENTER_NAME").Value);
        scale = Conventions.ScaleOf(Entry("TIME_SYSTEM").Line, Entry("TIME_SYSTEM").Value);
        var frame = Conventions.FrameOf(Entry("REF_FRAME").Line, Entry("REF_FRAME").Value);
        if (frame == Frame.Teme && Entry("REF_FRAME_EPOCH") is (var epochLine, [_, ..]))
        {
            throw Conventions.Refusal(epochLine, "frame", "TEME of a fixed epoch", "TEME of date");
        }

        var name = Known("OBJECT_NAME");
        var designator = Known("OBJECT_ID");
        var number = ((string[])[Known("NORAD_CAT_ID"), designator]).Where(text => text.All(char.IsAsciiDigit))
            .Select(text => ElementValues.IdOf(text)).FirstOrDefault(id => id is not ("" or "0" or "99999"));
        stop = Time("USEABLE_STOP_TIME") ?? Time("STOP_TIME");
        segment = new(number ?? (name.Length > 0 ? name : designator), name, frame)
        {
            Designator = number is null ? designator : "",
            UsableFrom = Time("USEABLE_START_TIME") ?? double.NegativeInfinity,
            UsableUntil = Time("USEABLE_STOP_TIME") ?? double.PositiveInfinity,
        };

        (int Line, string Value) Entry(string key) => metadata.GetValueOrDefault(key, (line, ""));

        string Known(string key) =>
            Entry(key).Value.ToUpperInvariant() is "UNKNOWN" or "N/A" ? "" : TextLine.Shorten(Entry(key).Value, 100);

        double? Time(string key) => Entry(key) is (var at, [_, ..] text) ? Conventions.TimeOf(at, text, scale) : null;
    }

    public static bool IsKvn(string text) => !IsXml(text)
        && TextLine.Of(text).Take(200)
            .Any(line => line.Span.StartsWith("CCSDS_OEM_VERS", StringComparison.OrdinalIgnoreCase));

    public static bool IsXml(string text) =>
        text.AsSpan().TrimStart() is ['<', ..] start && OemElement().IsMatch(start[..Math.Min(start.Length, 4096)]);

    public static List<Segment> ReadKvn(string text, Action<int, string> doubt)
    {
        List<Oem> parts = [];
        Dictionary<string, (int, string)>? metadata = null;
        var start = 0;
        var isCovariance = false;
        foreach (var line in TextLine.Of(text)
            .Where(line => !line.Span.StartsWith("COMMENT", StringComparison.OrdinalIgnoreCase)))
        {
            var content = line.Span.ToString();
            var marker = char.IsAsciiDigit(content[0]) ? "" : content.ToUpperInvariant();
            if (marker is "COVARIANCE_START" or "COVARIANCE_STOP")
            {
                isCovariance = marker == "COVARIANCE_START";
            }
            else if (marker == "META_START")
            {
                metadata = [];
                start = line.Number;
                isCovariance = false;
            }
            else if (marker == "META_STOP" && metadata is not null)
            {
                parts.Add(new(start, metadata));
                metadata = null;
            }
            else if (content.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                metadata?[key.ToUpperInvariant()] = (line.Number, value);
            }
            else if (!isCovariance && (parts.Count > 0 || char.IsAsciiDigit(content[0])))
            {
                var words = content.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
                if (parts.Count == 0 || metadata is not null || words.Length is not (7 or 10))
                {
                    throw Segment.Error(
                        line.Number, $"{TextLine.Quote(content)} is not a state; after META_STOP, each line has a time, "
                        + "a position and a velocity");
                }

                parts[^1].Add(line.Number, words);
            }
        }

        return metadata is null
            ? parts.ConvertAll(part => part.Close(doubt))
            : throw Segment.Error(start, "META_START has no META_STOP");
    }

    public static List<Segment> ReadXml(string text, Action<int, string> doubt) =>
        [.. BoundedXml.Parse(text).Within("segment").Select(element =>
    {
        Dictionary<string, (int, string)> metadata = [];
        foreach (var entry in element.Children("metadata").Elements())
        {
            metadata[entry.Name.LocalName.ToUpperInvariant()] = (entry.Line(), entry.Value.Trim());
        }

        var part = new Oem(element.Line(), metadata);
        foreach (var state in element.Children("data").SelectMany(data => data.Children("stateVector")))
        {
            part.Add(state.Line(), [state.TextOf("EPOCH"), .. Axes.Select(axis => Component(state, axis))]);
        }

        return part.Close(doubt);
    })];

    private static string Component(XElement state, string axis)
    {
        var element = state.Children(axis).FirstOrDefault() ?? throw Segment.Error(state.Line(), $"the state has no {axis}");
        var unit = axis.Length == 1 ? "km" : "km/s";
        return element.Attribute("units")?.Value is { } stated && !stated.Equals(unit, StringComparison.OrdinalIgnoreCase)
            ? throw Conventions.Refusal(element.Line(), $"unit of {axis}", stated, unit)
            : element.Value.Trim();
    }

    private void Add(int line, string[] words) =>
        segment.Add(line, Conventions.TimeOf(line, words[0], scale), Segment.Vector(line, words.AsSpan(1)),
            Segment.Vector(line, words.AsSpan(4)));

    private Segment Close(Action<int, string> doubt)
    {
        if (segment.LastTime < stop - 1)
        {
            doubt(firstLine, "the segment's states end before its stop time, so the file may be cut short");
        }

        return segment;
    }

    [GeneratedRegex(@"<(\w+:)?oem[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex OemElement();
}
