using Handover.Core.Geometry;
using Handover.Core.Orbits;
using Handover.Core.Orbits.Sgp4;

namespace Handover.Formats.Elements;

/// <summary>Planned satellites have no catalogue numbers, so a file may give one number to many.</summary>
internal static class SharedNumbers
{
    // Two fits of one satellite at one epoch are closer than this.
    private const double ApartKm = 100;

    /// <summary>
    /// The sets, of which those that share a number but are different satellites get ids like <c>99999-DEMO-1</c>.
    /// </summary>
    public static IEnumerable<ElementSet> TellApart(IReadOnlyList<ElementSet> sets)
    {
        var shared = sets.GroupBy(set => set.Id).Where(group => AreSeveral([.. group]))
            .ToDictionary(group => group.Key, HasNames);
        var counts = new Dictionary<(string, DateTime), int>();
        foreach (var set in sets)
        {
            if (!shared.TryGetValue(set.Id, out var hasNames))
            {
                yield return set;
                continue;
            }

            var key = (set.Id, set.Elements.Epoch);
            counts[key] = counts.GetValueOrDefault(key) + 1;
            yield return set with { Id = hasNames ? $"{set.Id}-{set.Name}" : $"{set.Id}-{counts[key]}" };
        }
    }

    // Whether the names tell the satellites apart. If not, their order does.
    private static bool HasNames(IEnumerable<ElementSet> sets) => sets.All(set => set.Name.Length > 0)
        && sets.GroupBy(set => (set.Name, set.Elements.Epoch)).All(same => same.DistinctBy(set => set.Elements).Count() == 1);

    // A real satellite may be renamed, but is never in two places at once.
    private static bool AreSeveral(List<ElementSet> sets)
    {
        var isPlaceholder = sets[0].Id is "0" or "99999";
        var hasSeveralNames = sets.Select(set => set.Name).Where(name => name.Length > 0).Distinct().Skip(1).Any();
        if (isPlaceholder && hasSeveralNames)
        {
            return sets.DistinctBy(set => set.Elements).Skip(1).Any();
        }

        return (isPlaceholder || hasSeveralNames || sets.Count > 2) && sets.GroupBy(set => set.Elements.Epoch)
            .Any(atOnce => atOnce.Skip(1).Any(other => (PlaceOf(other) - PlaceOf(atOnce.First())).Length > ApartKm));
    }

    private static Vec3 PlaceOf(ElementSet set)
    {
        new Sgp4Orbit(set.Elements).Locate(Timeline.ToSeconds(set.Elements.Epoch), out var positionKm);
        return positionKm;
    }
}
