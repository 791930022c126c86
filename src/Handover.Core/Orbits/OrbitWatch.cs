using Handover.Core.Orbits.Tabulated;
using static System.FormattableString;

namespace Handover.Core.Orbits;

/// <summary>
/// Reports, once each, a satellite whose orbit fails, and a time that is far from the element sets' epochs.
/// </summary>
public sealed class OrbitWatch
{
    private const double StaleAfterDays = 14;
    private const double DayS = 86_400;
    private const string OutOfService = ", so it is out of service";

    private readonly Constellation constellation;
    private readonly double[] epochs;
    private readonly bool[] reported;
    private bool staleReported;

    /// <param name="earlier">What was reported before, when a run is restored.</param>
    public OrbitWatch(Constellation constellation, IEnumerable<Notice>? earlier = null)
    {
        this.constellation = constellation;
        reported = new bool[constellation.Count];

        // A Walker orbit is a definition, and an ephemeris has a span, so neither grows stale.
        var aging = constellation.Satellites.Select(satellite => satellite.Orbit)
            .Where(orbit => orbit is not (CircularOrbit or TabulatedOrbit));
        epochs = [.. aging.Select(orbit => Timeline.ToSeconds(orbit.Epoch)).Order()];
        foreach (var notice in earlier ?? [])
        {
            staleReported |= notice.Kind == NoticeKind.StaleElements;
            if (notice.Kind == NoticeKind.OrbitFault && constellation.IndexOf(notice.SatelliteId) is { } satellite)
            {
                // A satellite whose ephemeris has been renewed since can run out again.
                reported[satellite] |= !notice.Message.Contains(OutOfService, StringComparison.Ordinal)
                    || notice.Message.EndsWith(SpanOf(constellation.Satellites[satellite].Orbit), StringComparison.Ordinal);
            }
        }
    }

    /// <summary>What is new at this time.</summary>
    public List<Notice> Check(double time) =>
        Check(time, [.. constellation.Satellites.Select(satellite => satellite.Orbit.Locate(time, out _))]);

    /// <summary>What is new at this time, given every satellite's fault.</summary>
    public List<Notice> Check(double time, ReadOnlySpan<OrbitFault> faults)
    {
        List<Notice> notices = [];
        var farthestDays = epochs.Length == 0 ? 0 : Math.Max(time - epochs[0], epochs[^1] - time) / DayS;
        if (!staleReported && farthestDays > StaleAfterDays)
        {
            staleReported = true;
            var count = epochs.Count(epoch => Math.Abs(time - epoch) / DayS > StaleAfterDays);
            notices.Add(new(
                NoticeKind.StaleElements,
                Invariant($"{Timeline.ToText(time)} is more than {StaleAfterDays} days from the epoch of {count} of the {epochs.Length} element sets ")
                + Invariant($"(up to {farthestDays:F0} days), so their positions may be far off; use elements from nearer that time")));
        }

        for (var i = 0; i < faults.Length; i++)
        {
            if (faults[i] != OrbitFault.None && !reported[i])
            {
                reported[i] = true;
                var satellite = constellation.Satellites[i];
                var name = satellite.Name.Length > 0 ? $" ({satellite.Name})" : "";
                var span = faults[i] == OrbitFault.OutsideEphemeris ? SpanOf(satellite.Orbit) : "";
                var message = $"satellite {satellite.Id}{name} {Describe(faults[i])} at {Timeline.ToText(time)}{span}";
                notices.Add(new(NoticeKind.OrbitFault, message, satellite.Id));
            }
        }

        return notices;
    }

    private static string SpanOf(IOrbit orbit) => orbit is TabulatedOrbit { Start: var start, End: var end }
        ? $"{OutOfService}; the ephemeris runs from {Timeline.ToText(start)} to {Timeline.ToText(end)}"
        : OutOfService;

    private static string Describe(OrbitFault fault) => fault switch
    {
        OrbitFault.Decayed => "has decayed",
        OrbitFault.ElementsOutOfRange => "has elements outside the range of SGP4",
        OrbitFault.OutsideEphemeris => "is outside the span of its ephemeris, or in a gap of it,",
        _ => "has an absurd orbit",
    };
}
