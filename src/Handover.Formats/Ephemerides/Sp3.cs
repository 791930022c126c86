using System.Text.RegularExpressions;
using Handover.Core.Geometry;
using Handover.Core.Orbits.Tabulated;
using Handover.Formats.Elements;

namespace Handover.Formats.Ephemerides;

/// <summary>Reads SP3, versions a to d: the Earth-fixed positions of many satellites, an epoch at a time.</summary>
internal sealed partial class Sp3
{
    private const double DecimetreKm = 1e-4;
    private const int ManoeuvreColumn = 78;

    private readonly OrderedDictionary<string, (Segment Segment, int Epoch)> satellites = [];
    private readonly OrderedDictionary<string, State> pending = [];
    private TimeScale? scale;
    private double? time;
    private int epochCount;

    public static bool Recognises(string text) => Opening().IsMatch(text.AsSpan().TrimStart());

    public static List<Segment> Read(string text, Action<int, string> doubt)
    {
        var file = new Sp3();
        var last = default(TextLine);
        foreach (var line in TextLine.Of(text))
        {
            file.Read(line.Number, line.Span.ToString());
            last = line;
        }

        file.EndEpoch();
        if (last.Span is not "EOF")
        {
            doubt(last.Number, "the file does not end with EOF, so it may be cut short");
        }

        return [.. file.satellites.Values.Select(satellite => satellite.Segment)];
    }

    private static Vec3 Vector(int line, string text) => text.Length < 46
        ? throw Segment.Error(line, $"the record {TextLine.Quote(text)} is cut short")
        : Segment.Vector(line, [text[4..18], text[18..32], text[32..46]]);

    // Version a has GPS alone, and numbers without the letter.
    private static string IdIn(string text) => $"{(text[1] == ' ' ? 'G' : text[1])}{text[2..4].Replace(' ', '0')}";

    private void Read(int line, string text)
    {
        switch (text)
        {
            case ['#', not '#', ..]:
                scale = null;
                if (text.Length > 51 && Inertial().Match(text[46..]) is { Success: true } frame)
                {
                    throw Conventions.Refusal(line, "frame", frame.Value, "Earth-fixed in SP3");
                }

                break;
            case ['%', 'c', ..] when scale is null:
                var name = text.Split(' ', StringSplitOptions.RemoveEmptyEntries).ElementAtOrDefault(3) ?? "";
                scale = name == "ccc" ? TimeScale.Gps : Conventions.ScaleOf(line, name);
                break;
            case ['*', ..]:
                EndEpoch();
                var parts = Array.ConvertAll(text[1..].Split(' ', StringSplitOptions.RemoveEmptyEntries), word =>
                    Segment.Number(line, word));
                var known = scale ?? throw Conventions.Refusal(line, "time system", "", "in a line that begins %c");
                time = (parts is [var y, var m, var d, var h, var n, var s] ? Conventions.At(known, y, m, d, h, n, s) : null)
                    ?? throw Segment.Error(line, $"{TextLine.Quote(text)} is not an epoch from 1957 to 2200");
                break;
            case ['P', ..] when time is not null:
                var state = new State(line, Vector(line, text), null, text.ElementAtOrDefault(ManoeuvreColumn) == 'M');
                if (!pending.TryAdd(IdIn(text), state))
                {
                    throw Segment.Error(line, "the satellite has two positions at one epoch");
                }

                break;
            case ['V', ..]:
                var velocity = Vector(line, text) * DecimetreKm;
                if (pending.TryGetValue(IdIn(text), out var placed) && velocity != default)
                {
                    pending[IdIn(text)] = placed with { VelocityKmPerS = velocity };
                }

                break;
            case ['#' or '+' or '%' or '/' or 'E', ..]:
                break;
            default:
                throw Segment.Error(line, $"{TextLine.Quote(text)} is no record of SP3");
        }
    }

    // Zeros stand for a position that is not known.
    private void EndEpoch()
    {
        foreach (var (id, state) in pending.Where(entry => entry.Value.PositionKm != default))
        {
            var (segment, lastEpoch) = satellites.TryGetValue(id, out var known)
                ? known
                : (new(TextLine.Shorten(id, 3), "", Frame.EarthFixed), 0);
            if (state.HasManoeuvred || lastEpoch != epochCount - 1)
            {
                segment.Break();
            }

            segment.Add(state.Line, time!.Value, state.PositionKm, state.VelocityKmPerS);
            satellites[id] = (segment, epochCount);
        }

        pending.Clear();
        epochCount++;
    }

    [GeneratedRegex("^#[a-d][PV ][0-9]{4} ")]
    private static partial Regex Opening();

    [GeneratedRegex(@"J2000|EME\w*|[GI]CR[FS]|TEME|INER\w*|\bECI\b")]
    private static partial Regex Inertial();

    private readonly record struct State(int Line, Vec3 PositionKm, Vec3? VelocityKmPerS, bool HasManoeuvred);
}
