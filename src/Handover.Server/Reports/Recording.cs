using Handover.Core.Geometry;
using Handover.Core.Orbits;
using Handover.Core.Runs;
using Handover.Core.Statistics;
using Handover.Server.Pages;
using Handover.Server.Replies;

namespace Handover.Server.Reports;

/// <summary>All that a report shows of one run, in the shape that recording.js reads.</summary>
/// <param name="frames">Of the map, in order.</param>
internal sealed class Recording(
    Summary summary, V1.Scenario given, Sampling sampling, LinkHistory[] followed, List<AssignmentCopy> frames)
{
    private readonly TerminalFigures terminals = new(summary);

    /// <summary>From −180 to 180; a terminal may have been given up to 360°.</summary>
    public static double LongitudeDeg(GeodeticPoint place) => Math.IEEERemainder(place.Longitude.Degrees, 360);

    /// <summary>How well it compresses depends on the ids and the paths, so it is thinned until it fits.</summary>
    public byte[] Pack(CancellationToken cancellation)
    {
        var overview = new
        {
            Summary = SummaryReply.Figures(summary),
            Notices = ReportNotices.Of(Reply.Of(summary.Notices)),
            Facts = ScenarioFacts.Of(summary.Scenario, given),
            Spreads = terminals.Spreads(),
        };
        for (var share = 1.0; ;)
        {
            var packed = PageData.Pack(new { Overview = overview, Detail = Detail(share, cancellation) });
            if (packed.Length <= sampling.MostBytes || share == 0)
            {
                return packed;
            }

            share = share < 1e-4 ? 0 : share * Math.Min(0.8, 0.95 * sampling.MostBytes / packed.Length);
        }
    }

    private static object PathOf(int index, Satellite satellite, AssignmentCopy[] shown)
    {
        var places = Array.ConvertAll(shown, frame => PlaceOf(satellite, frame.Time));
        var path = new
        {
            LatitudeDeg = Series.Of(places.Select(place => place?.Latitude.Degrees), stepsPerUnit: 50),
            LongitudeDeg = Series.Of(places.Select(place => place?.Longitude.Degrees), stepsPerUnit: 50),

            // An orbit that has failed has none.
            AltitudeKm = Series.Of(places.Select(place => (double?)(place?.AltitudeKm ?? 0))),

            // Out of service is −1.
            Load = Series.Of(shown.Select(frame => (double?)(frame.InService[index] ? frame.Loads[index] : -1))),
            Gateway = Series.Of(shown.Select(frame => (double?)(frame.Loads[index] > 0 ? frame.GatewayOf(index) : -1))),
        };
        return new { Index = index, satellite.Id, Path = path };
    }

    private static GeodeticPoint? PlaceOf(Satellite satellite, double time) =>
        satellite.Orbit.Locate(time, out var positionKm) == OrbitFault.None ? GeodeticPoint.FromPosition(positionKm) : null;

    /// <param name="share">Of what the sampling allows, from 0 to 1.</param>
    private object Detail(double share, CancellationToken cancellation)
    {
        var mostListed = (int)(share * sampling.MostListed);
        var histories = followed[..(int)Math.Ceiling(share * followed.Length)];
        var frameStride = int.CreateSaturating(Math.Round(1 / share));
        AssignmentCopy[] shown = [.. frames.Where((_, i) => i % frameStride == 0 || i == frames.Count - 1)];
        return new
        {
            summary.Scenario.StepS,
            MaskDeg = summary.Scenario.Mask.Degrees,
            sampling.LinkStride,
            FrameSteps = shown.Select(frame => frame.Sequence - 1),
            Followed = histories,
            Terminals = terminals.Table(histories.Select(history => history.Id), mostListed),
            Satellites = Paths(histories, mostListed, shown, cancellation),
            GatewayCount = summary.Scenario.Gateways.Count,
            Gateways = summary.Scenario.Gateways.Take(mostListed).Select((gateway, i) => new
            {
                gateway.Id,
                Point = new[] { LongitudeDeg(gateway.Place), gateway.Place.Latitude.Degrees },
                gateway.AntennaCount,
                InService = Series.Of(shown.Select(frame => (double?)(frame.Gateways[i].InService ? 1 : 0))),
            }),
        };
    }

    // Those that serve a followed terminal, and of the rest an even sample.
    private IEnumerable<object> Paths(
        LinkHistory[] histories, int mostListed, AssignmentCopy[] shown, CancellationToken cancellation)
    {
        var satellites = summary.Constellation.Satellites;
        var serving = histories.SelectMany(history => history.Satellites).Where(index => index >= 0);
        foreach (var index in serving.Union(Sampling.Evenly([.. Enumerable.Range(0, satellites.Count)], mostListed)).Order())
        {
            cancellation.ThrowIfCancellationRequested();
            yield return PathOf(index, satellites[index], shown);
        }
    }
}
