using Handover.Core.Geometry;
using Handover.Core.Orbits;
using Handover.Core.Runs;

namespace Handover.Server.Replies;

/// <summary>A run's assignment as a message.</summary>
internal static class AssignmentReply
{
    /// <summary>An Assignment, in <see cref="Parts"/>.</summary>
    public static byte[][] Of(AssignmentCopy copy, string incarnation, V1.AssignmentOptions options)
    {
        var servedCount = copy.Loads.Sum();
        var totals = new V1.Assignment
        {
            Sequence = copy.Sequence,
            Time = Reply.Time(copy.Time),
            Incarnation = incarnation,
            TerminalCount = copy.TerminalCount,
            ServedCount = servedCount,
            OutageCount = copy.Sequence == 0 ? 0 : copy.TerminalCount - servedCount,
            TotalHandoverCount = copy.HandoverCount,
            MinElevationDeg = Reply.Stated(copy.Mask),
        };
        var terminals = copy.Terminals.Select(terminal => Of(terminal, copy.Constellation));
        return
        [
            .. Parts.Of(
                totals,
                (V1.Assignment.TerminalsFieldNumber, terminals),
                (V1.Assignment.SatellitesFieldNumber, Satellites(copy, options.IncludeIdleSatellites)),
                (V1.Assignment.GatewaysFieldNumber, copy.Gateways.Select(Of))),
        ];
    }

    private static V1.TerminalState Of(AssignedTerminal terminal, Constellation constellation) => new()
    {
        Id = terminal.Id,
        LatitudeDeg = Reply.Stated(terminal.Place.Latitude),
        LongitudeDeg = LongitudeDeg(terminal.Place),
        AltitudeM = Math.Round(terminal.Place.AltitudeKm * 1000, 6),
        SatelliteId = Reply.IdOf(terminal.Satellite, constellation),
        OutageReason = (V1.OutageReason)terminal.Outage,
    };

    private static V1.GatewayState Of(Core.Links.Gateway gateway) => new()
    {
        Id = gateway.Id,
        LatitudeDeg = Reply.Stated(gateway.Place.Latitude),
        LongitudeDeg = LongitudeDeg(gateway.Place),
        InService = gateway.InService,
    };

    // A place may have been given a longitude of up to 360°.
    private static double LongitudeDeg(GeodeticPoint place) =>
        Math.Round(Math.IEEERemainder(Reply.Stated(place.Longitude), 360), 11);

    private static IEnumerable<V1.SatelliteState> Satellites(AssignmentCopy copy, bool includeIdle)
    {
        foreach (var (index, satellite) in copy.Constellation.Satellites.Index())
        {
            var isWanted = includeIdle || copy.Loads[index] > 0;
            if (isWanted && satellite.Orbit.Locate(copy.Time, out var positionKm) == OrbitFault.None)
            {
                var place = GeodeticPoint.FromPosition(positionKm);
                yield return new()
                {
                    Id = satellite.Id,
                    LatitudeDeg = place.Latitude.Degrees,
                    LongitudeDeg = place.Longitude.Degrees,
                    AltitudeKm = place.AltitudeKm,
                    InService = copy.InService[index],
                    Load = copy.Loads[index],
                    GatewayId = copy.GatewayOf(index) is >= 0 and var gateway ? copy.Gateways[gateway].Id : "",
                };
            }
        }
    }
}
