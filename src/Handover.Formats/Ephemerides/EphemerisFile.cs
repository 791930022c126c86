using Handover.Core;
using Handover.Core.Orbits.Tabulated;
using Handover.Formats.Elements;

namespace Handover.Formats.Ephemerides;

/// <summary>A stretch of one satellite's orbit, and where in its file it begins.</summary>
internal sealed record SatelliteArc(string Id, string Name, string Designator, OrbitArc Arc, int Line);

/// <summary>An ephemeris in any of its formats, as arcs.</summary>
/// <param name="Arcs">At least one.</param>
internal sealed record EphemerisFile(string Name, IReadOnlyList<SatelliteArc> Arcs, IReadOnlyList<Notice> Notices)
{
    private const int MaxArcs = 20_000;
    private const int MaxNotices = 200;

    /// <summary>Null if the text is no ephemeris.</summary>
    public static EphemerisFile? Read(string name, string text)
    {
        List<Notice> notices = [];
        var stem = StemOf(name);
        text = text.Replace('\u00A0', ' ');
        var segments = Oem.IsXml(text) ? Oem.ReadXml(text, Doubt)
            : Oem.IsKvn(text) ? Oem.ReadKvn(text, Doubt)
            : StkEphemeris.Recognises(text) ? StkEphemeris.Read(text, Doubt)
            : Sp3.Recognises(text) ? Sp3.Read(text, Doubt)
            : StarlinkEphemeris.Recognises(text) ? StarlinkEphemeris.Read(text, stem, Doubt)
            : null;
        if (segments is null)
        {
            return null;
        }

        List<SatelliteArc> arcs = [.. segments.SelectMany(segment => ArcsOf(segment, stem, Doubt)).Take(MaxArcs + 1)];
        return arcs.Count switch
        {
            0 => throw new UnreadableInputException("the ephemeris has no states that can be interpolated"
                + (notices is [.., var last] ? $"; {last.Message[(name.Length + 2)..]}" : "")),
            > MaxArcs => throw new UnreadableInputException(
                $"the ephemeris has more than {MaxArcs} segments, which is the limit"),
            _ => new(name, arcs, notices),
        };

        void Doubt(int line, string message)
        {
            if (notices.Count < MaxNotices)
            {
                notices.Add(new(NoticeKind.SuspectRecord, $"{ReadingLog.Place(name, line)}: {message}", "", name, line));
            }
        }
    }

    private static string StemOf(string name)
    {
        var file = name[(name.LastIndexOfAny(['/', '\\']) + 1)..];
        file = file.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? file[..^3] : file;
        return file.LastIndexOf('.') is > 0 and var dot ? file[..dot] : file.Length > 0 ? file : "satellite";
    }

    private static IEnumerable<SatelliteArc> ArcsOf(Segment segment, string stem, Action<int, string> doubt)
    {
        var id = segment.Id.Length > 0 ? segment.Id : stem;
        foreach (var run in segment.Runs.Where(run => run.Count > 0))
        {
            var cuts = new List<int>();
            var arcs = OrbitArc.Of(segment.Frame, run.ConvertAll(state => state.Sample), segment.HasVelocities, cuts.Add);
            if (cuts.Count > 0)
            {
                doubt(run[cuts[0]].Line,
                    $"this state of satellite {id} is too long after the one before, or does not follow from it (check "
                    + $"the frame and the units), so nothing is interpolated between "
                    + $"them{Tables.MissingValues.Likewise(cuts.Count)}");
            }
            else if (arcs.Count == 0 && (run.Count > 1 || segment.Runs.Count == 1))
            {
                doubt(run[0].Line,
                    $"a segment of satellite {id} was left out; it needs 2 states, or {OrbitArc.FewestPositions} without "
                        + "velocities");
            }

            var usable = arcs.Select(arc =>
                arc with { From = Math.Max(arc.From, segment.UsableFrom), Until = Math.Min(arc.Until, segment.UsableUntil) });
            foreach (var arc in usable.Where(arc => arc.Until - arc.From > 1e-4))
            {
                yield return new(id, segment.Name, segment.Designator, arc, run[0].Line);
            }
        }
    }
}
