using Handover.Core.Geometry;

namespace Handover.Core.Runs;

/// <summary>Where a moving terminal is at one instant, and whatever else changes about it then.</summary>
/// <param name="Terminal">It has a position.</param>
public readonly record struct Fix(double Time, TerminalChange Terminal);

/// <summary>One terminal's fixes, as changes that carry it along the great circle from each to the next.</summary>
public static class Track
{
    private const double MicrosecondS = 1e-6;

    /// <summary>One change for each fix, and then one that removes the terminal in any later step.</summary>
    /// <param name="fixes">In order of time, no two at once. A fix with no altitude keeps the one before.</param>
    public static IEnumerable<TimedChanges> Changes(IReadOnlyList<Fix> fixes)
    {
        var place = PlaceOf(fixes[0], altitudeKm: 0);
        for (var i = 0; i + 1 < fixes.Count; i++)
        {
            var next = PlaceOf(fixes[i + 1], place.AltitudeKm);
            var velocity = Velocity.Between(place, next, fixes[i + 1].Time - fixes[i].Time);
            yield return new(
                fixes[i].Time,
                Runs.Changes.Of(fixes[i].Terminal with { AltitudeKm = place.AltitudeKm, Velocity = velocity }));
            place = next;
        }

        var last = fixes[^1];
        yield return new(last.Time, Runs.Changes.Of(last.Terminal with { AltitudeKm = place.AltitudeKm }));
        yield return new(last.Time + MicrosecondS / 2, new([], [last.Terminal.Id], []));
    }

    private static GeodeticPoint PlaceOf(Fix fix, double altitudeKm) =>
        new(
            fix.Terminal.Position!.Value.Latitude,
            fix.Terminal.Position.Value.Longitude,
            fix.Terminal.AltitudeKm ?? altitudeKm);
}
