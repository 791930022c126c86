using System.Runtime.InteropServices;

namespace Handover.Core.Planning;

/// <summary>One terminal's spans or legs, written a step at a time.</summary>
internal sealed class SpanLog
{
    // By satellite, one place on, so that there is one for none. It is all false between uses.
    [ThreadStatic]
    private static bool[]? isNew;

    private readonly List<Leg> closed = [];
    private readonly List<(int Satellite, int First)> open = [];
    private int end;

    public int Count => closed.Count + open.Count;

    /// <summary>A log that holds one route, whose step 0 is <paramref name="first"/>, up to <paramref name="end"/>.</summary>
    public static SpanLog Of(IEnumerable<Leg> route, int first, int end)
    {
        var log = new SpanLog { end = end };
        foreach (var leg in route)
        {
            if (first + leg.End == end)
            {
                log.open.Add((leg.Satellite, first + leg.First));
            }
            else
            {
                log.closed.Add(new(leg.Satellite, first + leg.First, first + leg.End));
            }
        }

        return log;
    }

    /// <summary>Adds the next step of a schedule to each terminal's legs.</summary>
    public static void Record(IReadOnlyList<SpanLog> logs, ReadOnlySpan<int> satellites, int satelliteCount)
    {
        for (var terminal = 0; terminal < satellites.Length; terminal++)
        {
            logs[terminal].Add(satellites[terminal] == Leg.NoSatellite ? [] : satellites.Slice(terminal, 1), satelliteCount);
        }
    }

    /// <summary>Adds the next step: lengthens the spans of some satellites or starts them, and ends the others.</summary>
    public void Add(ReadOnlySpan<int> satellites, int satelliteCount)
    {
        var marks = isNew?.Length > satelliteCount ? isNew : isNew = new bool[satelliteCount + 1];
        open.EnsureCapacity(satellites.Length);
        closed.EnsureCapacity(closed.Count + open.Count);
        foreach (var satellite in satellites)
        {
            marks[satellite + 1] = true;
        }

        var spans = CollectionsMarshal.AsSpan(open);
        var keptCount = 0;
        foreach (var span in spans)
        {
            if (marks[span.Satellite + 1])
            {
                marks[span.Satellite + 1] = false;
                spans[keptCount++] = span;
            }
            else
            {
                closed.Add(new(span.Satellite, span.First, end));
            }
        }

        CollectionsMarshal.SetCount(open, keptCount);
        foreach (var satellite in satellites)
        {
            if (marks[satellite + 1])
            {
                marks[satellite + 1] = false;
                open.Add((satellite, end));
            }
        }

        end++;
    }

    public void ForgetBefore(int step) => closed.RemoveAll(span => span.End <= step);

    /// <summary>The spans from a step on, which becomes step 0, in order of their ends.</summary>
    public Leg[] From(int step) =>
    [
        .. closed.Concat(open.Select(span => new Leg(span.Satellite, span.First, end)))
            .Where(span => span.End > step)
            .Select(span => new Leg(span.Satellite, Math.Max(0, span.First - step), span.End - step)),
    ];
}
