using Handover.Core.Candidates;
using Handover.Core.Planning;

namespace Handover.Core.Policies;

/// <summary>
/// A terminal's plan, as a list of each satellite (or none) with the time at which to take it. The first entry is the
/// present one, and holds the time at which the plan was made. A last entry of none marks where the plan ends.
/// </summary>
internal static class Itinerary
{
    public static SatelliteTime[] Of(Leg[] route, int stepCount, Func<int, double> timeOfStep)
    {
        List<SatelliteTime> entries = [];
        var end = 0;
        foreach (var leg in route.Append(new(Fleet.NoSatellite, stepCount, stepCount)))
        {
            if (end < leg.First)
            {
                entries.Add(new(Fleet.NoSatellite, timeOfStep(end)));
            }

            entries.Add(new(leg.Satellite, timeOfStep(leg.First)));
            end = leg.End;
        }

        return [.. entries];
    }

    /// <summary>Without the part that is over.</summary>
    public static SatelliteTime[] From(SatelliteTime[] itinerary, double time)
    {
        var present = 0;
        while (present + 1 < itinerary.Length && itinerary[present + 1].Time <= time)
        {
            present++;
        }

        return present == 0
            ? itinerary
            : [itinerary[present] with { Time = itinerary[0].Time }, .. itinerary.AsSpan(present + 1)];
    }

    /// <summary>
    /// How far along it a terminal on some satellite is: 1 if it has made the next switch early, or else 0.
    /// </summary>
    public static int PlaceOf(SatelliteTime[] itinerary, int satellite) =>
        satellite != Fleet.NoSatellite && satellite == SatelliteAt(itinerary, 1) ? 1 : 0;

    public static int SatelliteAt(SatelliteTime[] itinerary, int place) =>
        place < itinerary.Length ? itinerary[place].Satellite : Fleet.NoSatellite;
}
