using Handover.Core.Geometry;
using Handover.Core.Orbits.Tabulated;
using Handover.Formats.Elements;
using Handover.Formats.Tables;

namespace Handover.Formats.Ephemerides;

/// <summary>Reads STK's .e files. What one leaves out takes STK's default: metres, the Earth, and its fixed frame.</summary>
internal sealed class StkEphemeris
{
    private static readonly string[] AfterStates = ["END", "BEGIN", "Covariance", "StateError"];

    private readonly Dictionary<string, (int Line, string Value)> keywords = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<TextLine> boundaryLines = [];
    private readonly List<TextLine> stateLines = [];
    private (int Line, string Name) layout;

    public static bool Recognises(string text) =>
        TextLine.Of(text).Take(20).Any(line => line.Span.StartsWith("stk.v.", StringComparison.OrdinalIgnoreCase));

    public static List<Segment> Read(string text, Action<int, string> doubt)
    {
        var file = new StkEphemeris();
        file.Sort(text);
        var segment = file.ReadStates();
        if (file.keywords.TryGetValue("NumberOfEphemerisPoints", out var stated)
            && Segment.Number(stated.Line, stated.Value) != file.stateLines.Count)
        {
            doubt(stated.Line,
                $"the file announces {TextLine.Quote(stated.Value)} points but has {file.stateLines.Count}, which were "
                    + "all used");
        }

        return [segment];
    }

    private static string[] Words(TextLine line) =>
        line.Span.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    // Lines that begin with a figure belong to the last keyword.
    private void Sort(string text)
    {
        List<TextLine>? block = null;
        foreach (var line in TextLine.Of(text).Where(line => line.Span[0] != '#'))
        {
            if (!char.IsLetter(line.Span[0]))
            {
                block?.Add(line);
                continue;
            }

            var words = Words(line);
            var isLayout = words is [var only] && only.StartsWith("Ephemeris", StringComparison.OrdinalIgnoreCase);
            if (isLayout && layout.Name is not null)
            {
                throw Segment.Error(line.Number, "a second ephemeris begins; give each in a file of its own");
            }

            if (block == stateLines
                && !Array.Exists(AfterStates, word => words[0].StartsWith(word, StringComparison.OrdinalIgnoreCase)))
            {
                throw Segment.Error(line.Number, $"{TextLine.Quote(line.Span)} is not a state");
            }

            layout = isLayout ? (line.Number, words[0]) : layout;
            var opensBoundaries = string.Join(' ', words)
                .Equals("BEGIN SegmentBoundaryTimes", StringComparison.OrdinalIgnoreCase);
            block = isLayout ? stateLines : opensBoundaries ? boundaryLines : null;
            keywords[words[0]] = (line.Number, string.Join(' ', words.Skip(1)));
        }
    }

    private Segment ReadStates()
    {
        var (bodyLine, body) = keywords.GetValueOrDefault("CentralBody", (1, "Earth"));
        Conventions.CheckCentre(bodyLine, body);
        var (frameLine, frame) = keywords.GetValueOrDefault("CoordinateSystem", (1, "Fixed"));
        var segment = new Segment("", "", Conventions.FrameOf(frameLine, frame));
        var valueCount = layout.Name?.ToUpperInvariant() switch
        {
            "EPHEMERISTIMEPOS" => 3,
            "EPHEMERISTIMEPOSVEL" => 6,
            "EPHEMERISTIMEPOSVELACC" => 9,
            _ => throw Conventions.Refusal(
                Math.Max(1, layout.Line), "kind of data", layout.Name ?? "", "EphemerisTimePos, …PosVel or …PosVelAcc"),
        };
        var unitKm = UnitKm();
        var timeOf = Clock();
        var boundaries = new Queue<double>(boundaryLines.Select(line => timeOf(line.Number, Words(line))).Order());
        (Vec3 PositionKm, Vec3? VelocityKmPerS) last = default;
        foreach (var line in stateLines)
        {
            var words = Words(line);
            if (words.Length <= valueCount)
            {
                throw Segment.Error(
                    line.Number, $"the state is cut short; {layout.Name} has a time and {valueCount} numbers");
            }

            var time = timeOf(line.Number, words[..^valueCount]);
            while (boundaries.TryPeek(out var boundary) && boundary < time - 1e-3)
            {
                boundaries.Dequeue();
                segment.Break();

                // Where a boundary has one state, not two, that state also begins the next segment.
                if (segment.LastTime is { } before && Math.Abs(before - boundary) <= 1e-3)
                {
                    segment.Add(line.Number, before, last.PositionKm, last.VelocityKmPerS);
                }
            }

            var values = words.AsSpan(^valueCount);
            last = (Segment.Vector(line.Number, values, unitKm),
                valueCount > 3 ? Segment.Vector(line.Number, values[3..], unitKm) : null);
            segment.Add(line.Number, time, last.PositionKm, last.VelocityKmPerS);
        }

        return segment;
    }

    private double UnitKm()
    {
        var (line, unit) = keywords.GetValueOrDefault("DistanceUnit", (1, "Meters"));
        return unit.ToUpperInvariant() switch
        {
            "METERS" or "M" => 1e-3,
            "KILOMETERS" or "KM" => 1,
            _ => throw Conventions.Refusal(line, "unit of distance", unit, "Meters or Kilometers"),
        };
    }

    // Takes a line's number and the words of its time.
    private Func<int, string[], double> Clock()
    {
        var (formatLine, format) = keywords.GetValueOrDefault("TimeFormat", (1, "EpSec"));
        if (keywords.TryGetValue("TimeScale", out var scale))
        {
            throw Conventions.Refusal(scale.Line, "TimeScale", scale.Value, "left out");
        }

        if (format.Equals("EpSec", StringComparison.OrdinalIgnoreCase))
        {
            var (epochLine, text) = keywords.GetValueOrDefault("ScenarioEpoch", (1, ""));
            var epoch = Date(epochLine, text, TimeScale.Utc);
            return (line, words) => epoch + Segment.Number(line, string.Join(' ', words));
        }

        var timeScale = format.ToUpperInvariant() switch
        {
            "UTCG" or "ISO-YMD" or "ISO-YD" => TimeScale.Utc,
            "GPSG" => TimeScale.Gps,
            "TAIG" => TimeScale.Tai,
            "TDTG" => TimeScale.Tt,
            _ => throw Conventions.Refusal(
                formatLine, "time format", format, "EpSec, UTCG, ISO-YMD, ISO-YD, GPSG, TAIG or TDTG"),
        };
        return (line, words) => Date(line, string.Join(' ', words), timeScale);
    }

    private static double Date(int line, string text, TimeScale scale) => TimeReader.Parse(text) is { } time
        ? AtomicTime.Of(scale, time, 0)
        : throw Conventions.Refusal(line, "time or ScenarioEpoch", text, "like 26 Mar 2026 12:00:00.000");
}
