using System.Runtime.InteropServices;
using Handover.Core.Geometry;
using static System.FormattableString;

namespace Handover.Formats.Tables;

/// <summary>
/// Finds fixes that a terminal cannot have reached. They are left out only where the rest of its track shows them wrong.
/// </summary>
internal sealed class StrayFixes
{
    // Faster than an airliner with the jet stream behind it.
    private const double FastKmPerS = 0.45;

    // Faster than any ship, and than most of what goes on land.
    private const double BriskKmPerS = 0.06;

    // Scatter in the position, or in the time, makes a short leg look fast.
    private const double ScatterKm = 2;
    private const int LongestRun = 5;

    private readonly HashSet<TerminalRow> strays = [];
    private string? firstStray;
    private string? firstDoubt;
    private int doubtCount;

    /// <param name="rows">In order of time, one for each terminal and time.</param>
    public static List<TerminalRow> Remove(List<TerminalRow> rows, List<string> warnings)
    {
        var tracks = new Dictionary<string, List<TerminalRow>>();
        foreach (var row in rows)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(tracks, row.Id, out _) ??= []).Add(row);
        }

        var finder = new StrayFixes();
        foreach (var track in tracks.Values.Where(track => track.Count > 1))
        {
            finder.Check(track);
        }

        if (finder.firstStray is not null)
        {
            warnings.Add($"{finder.firstStray}, so the fix was left out{MissingValues.Likewise(finder.strays.Count)}");
            rows.RemoveAll(finder.strays.Contains);
        }

        if (finder.firstDoubt is not null)
        {
            warnings.Add($"{finder.firstDoubt}; the fix was kept{MissingValues.Likewise(finder.doubtCount)}, "
                + "so check it, and that the id tells vehicles apart");
        }

        return rows;
    }

    private static bool IsAtOrigin(TerminalRow row) => row[Quantity.LatitudeDeg] == 0 && row[Quantity.LongitudeDeg] == 0;

    // The haversine formula, on a sphere.
    private static double DistanceKm(TerminalRow from, TerminalRow to)
    {
        const double RadiansPerDegree = Math.PI / 180;
        var fromLatitude = from[Quantity.LatitudeDeg]!.Value * RadiansPerDegree;
        var toLatitude = to[Quantity.LatitudeDeg]!.Value * RadiansPerDegree;
        var north = Math.Sin((toLatitude - fromLatitude) / 2);
        var east = Math.Sin((to[Quantity.LongitudeDeg]!.Value - from[Quantity.LongitudeDeg]!.Value) * RadiansPerDegree / 2);
        var haversine = north * north + Math.Cos(fromLatitude) * Math.Cos(toLatitude) * east * east;
        return 2 * Earth.RadiusKm * Math.Asin(Math.Sqrt(Math.Min(1, haversine)));
    }

    private static double SpeedKmPerS(TerminalRow from, TerminalRow to) =>
        Math.Max(0, DistanceKm(from, to) - ScatterKm) / (to.Time!.Value - from.Time!.Value).Duration().TotalSeconds;

    private static string Jump(TerminalRow row, TerminalRow neighbour) =>
        Invariant($"line {row.Line}: {Record.Quote(row.Id)} jumps {DistanceKm(row, neighbour):F0} km from its fix on line {neighbour.Line}, ")
        + Invariant($"at an implausible speed of {SpeedKmPerS(row, neighbour) * 3600:F0} km/h");

    private void Check(List<TerminalRow> track)
    {
        RemoveOrigins(track);
        if (track.Count < 2)
        {
            return;
        }

        var speeds = new double[track.Count - 1];
        for (var leg = 0; leg < speeds.Length; leg++)
        {
            speeds[leg] = SpeedKmPerS(track[leg], track[leg + 1]);
        }

        if (speeds.Max() <= BriskKmPerS)
        {
            return;
        }

        // The first and last fixes have one neighbour, so they are held against the two legs beyond it.
        var first = IsStrayEnd(speeds[0], speeds.Skip(1).Take(2)) ? 1 : 0;
        var last = IsStrayEnd(speeds[^1], speeds.SkipLast(1).TakeLast(2)) ? track.Count - 2 : track.Count - 1;
        if (first > 0)
        {
            Leave(track[0], Jump(track[0], track[1]));
        }

        var usualKmPerS = speeds.Order().ElementAt((speeds.Length - 1) / 2);

        // Where most legs are jumps, two vehicles share an id, and neither's fixes are the strays.
        var isMixed = speeds.Length > 4 && usualKmPerS > FastKmPerS;
        for (var good = first; good < last; good++)
        {
            var back = speeds[good] > FastKmPerS && !isMixed ? Return(track, speeds, good, last) : null;
            back ??= IsSpike(good) ? good + 2 : null;
            if (back is not null)
            {
                track[(good + 1)..back.Value].ForEach(row => Leave(row, Jump(row, track[good])));
                good = back.Value - 1;
            }
            else if (speeds[good] > (usualKmPerS > FastKmPerS ? Math.Min(Limit(usualKmPerS), 10) : Limit(usualKmPerS)))
            {
                firstDoubt ??= Jump(track[good + 1], track[good]);
                doubtCount++;
            }
        }

        if (last < track.Count - 1)
        {
            Leave(track[^1], Jump(track[^1], track[^2]));
        }

        // Out and back at a speed that an aircraft could make, by something that is otherwise far slower.
        bool IsSpike(int leg) => leg + 2 <= last && speeds.Length > 3
            && Math.Min(speeds[leg], speeds[leg + 1]) > Math.Max(
                BriskKmPerS, 10 * Math.Max(usualKmPerS, SpeedKmPerS(track[leg], track[leg + 2])));
    }

    private static bool IsStrayEnd(double kmPerS, IEnumerable<double> beyond) =>
        kmPerS > 3 * Limit(beyond.DefaultIfEmpty(kmPerS).Max());

    private static double Limit(double usualKmPerS) => Math.Max(FastKmPerS, 3 * usualKmPerS);

    // The fix at which a track comes back from a jump, as suddenly as it left.
    private static int? Return(List<TerminalRow> track, double[] speeds, int good, int last)
    {
        for (var back = good + 2; back <= Math.Min(last, good + 1 + LongestRun); back++)
        {
            var directKmPerS = SpeedKmPerS(track[good], track[back]);
            var beforeKmPerS = good > 0
                ? Math.Min(speeds[good - 1], back < speeds.Length ? speeds[back] : double.MaxValue)
                : 0;
            if (Math.Min(speeds[good], speeds[back - 1]) > Limit(Math.Max(directKmPerS, beforeKmPerS)))
            {
                return back;
            }
        }

        return null;
    }

    // A receiver without a fix reports 0, 0, however long that lasts. A track that really goes there comes at
    // its usual speed.
    private void RemoveOrigins(List<TerminalRow> track)
    {
        if (!track.Exists(IsAtOrigin) || track.FindAll(row => !IsAtOrigin(row)) is not [_, ..] others)
        {
            return;
        }

        var speeds = others.Zip(others.Skip(1), SpeedKmPerS).Order().ToList();
        var limitKmPerS = speeds.Count == 0 ? 10 : Math.Max(BriskKmPerS, 3 * speeds[speeds.Count / 2]);
        var legs = track.Zip(track.Skip(1)).Where(leg => IsAtOrigin(leg.First) != IsAtOrigin(leg.Second));
        if (legs.All(leg => SpeedKmPerS(leg.First, leg.Second) > limitKmPerS && DistanceKm(leg.First, leg.Second) > 200))
        {
            foreach (var row in track.Where(IsAtOrigin))
            {
                Leave(row, $"line {row.Line}: {Record.Quote(row.Id)} jumps to 0, 0, which a receiver reports when it "
                    + "has no fix");
            }

            track.RemoveAll(IsAtOrigin);
        }
    }

    private void Leave(TerminalRow row, string reason)
    {
        strays.Add(row);
        firstStray ??= reason;
    }
}
