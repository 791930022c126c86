using System.Text.RegularExpressions;
using Handover.Core.Orbits.Tabulated;
using Handover.Formats.Elements;
using Handover.Formats.Tables;

namespace Handover.Formats.Ephemerides;

/// <summary>
/// Reads Starlink's operator files (the "modified ITC" format): states in J2000 and UTC, each with three lines of
/// covariance.
/// </summary>
internal static partial class StarlinkEphemeris
{
    public static bool Recognises(string text) => TextLine.Of(text).Take(10).Any(line => State().IsMatch(line.Span));

    /// <param name="stem">The file's name, which alone says what satellite and frame it is:
    /// MEME_44713_STARLINK-1007_….</param>
    public static List<Segment> Read(string text, string stem, Action<int, string> doubt)
    {
        var named = FileName().Match(stem).Groups;
        if (named[0].Success && !named["frame"].Value.Equals("MEME", StringComparison.OrdinalIgnoreCase))
        {
            throw new UnreadableInputException(
                $"the file's name gives the frame {TextLine.Quote(named["frame"].Value)}; it must be MEME");
        }

        var name = named[0].Success ? named["name"].Value : SatelliteName().Match(stem).Value;
        var number = ElementValues.IdOf(named["number"].Value);
        var segment = new Segment(number is "" or "0" or "99999" ? name : number, name, Frame.J2000);
        (int Line, DateTime? Time) stop = default;
        foreach (var line in TextLine.Of(text))
        {
            if (State().IsMatch(line.Span))
            {
                Add(segment, line.Number, line.Span.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            }
            else if (segment.LastTime is null && Stop().Match(line.Span.ToString()) is { Success: true } match)
            {
                stop = (line.Number, TimeReader.Parse(match.Groups[1].Value));
            }
            else if (segment.LastTime is not null && !Covariance().IsMatch(line.Span))
            {
                throw Segment.Error(
                    line.Number, $"{TextLine.Quote(line.Span)} is neither a state nor a line of its covariance");
            }
        }

        if (stop.Time is { } end && segment.LastTime < AtomicTime.Of(TimeScale.Utc, end, -1))
        {
            doubt(stop.Line, "the states end before ephemeris_stop, so the file may be cut short");
        }

        return [segment];
    }

    private static void Add(Segment segment, int line, string[] words)
    {
        var stamp = words[0];
        var time = Conventions.OnDayOfYear(TimeScale.Utc, Part(..4), Part(4..7), Part(7..9), Part(9..11), Part(11..));
        if (time is null || words.Length != 7)
        {
            throw Segment.Error(line, "the line is not a state: a time such as 2026085120000.000, a position and a velocity");
        }

        segment.Add(line, time.Value, Segment.Vector(line, words.AsSpan(1)), Segment.Vector(line, words.AsSpan(4)));

        double Part(Range range) => Segment.Number(line, stamp[range]);
    }

    [GeneratedRegex(@"^(19|2[012])[0-9]{11}\.[0-9]+\s")]
    private static partial Regex State();

    [GeneratedRegex(@"^[-+]?[0-9]{1,6}([.eE]|\s|$)")]
    private static partial Regex Covariance();

    [GeneratedRegex("ephemeris_stop: ?([-0-9]+ [0-9:]+)")]
    private static partial Regex Stop();

    [GeneratedRegex("^(?<frame>MEME|TEME|ITRF|EFG|ECEF|TOD)_(?<number>[0-9]+)_(?<name>[^_]+)_", RegexOptions.IgnoreCase)]
    private static partial Regex FileName();

    [GeneratedRegex("STARLINK-[0-9]+")]
    private static partial Regex SatelliteName();
}
