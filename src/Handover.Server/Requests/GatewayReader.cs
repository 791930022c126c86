using Handover.Core.Geometry;
using Handover.Core.Runs;
using static Handover.Server.Refusal;
using GroundStation = Handover.Core.Links.Gateway;

namespace Handover.Server.Requests;

/// <summary>Checks a scenario's gateways and changes to them, as gateway.proto states them.</summary>
internal static class GatewayReader
{
    private const int MaxCount = 10_000;

    public static GroundStation[] Read(IList<V1.Gateway> gateways)
    {
        if (gateways.Count > MaxCount)
        {
            throw Invalid("gateways", $"has {gateways.Count} gateways; it may have {MaxCount}");
        }

        HashSet<string> ids = [];
        return Check.Each("gateways", gateways, gateway => Read(gateway, ids));
    }

    /// <param name="gateways">The scenario's.</param>
    public static GatewayChange[] ReadChanges(IList<V1.GatewayChange> changes, IReadOnlyList<GroundStation> gateways)
    {
        if (changes.Count == 0)
        {
            return [];
        }

        var indexes = gateways.Index().ToDictionary(gateway => gateway.Item.Id, gateway => gateway.Index);
        HashSet<string> ids = [];
        return Check.Each("gateways", changes, change => new GatewayChange(
            IndexOf(Check.Once(ids, "id", change.Id)),
            change.HasInService ? change.InService : null,
            Check.Count("antenna_count", change.HasAntennaCount, change.AntennaCount, 0)));

        int IndexOf(string id) => indexes.TryGetValue(id, out var index)
            ? index
            : throw Invalid("id", $"is {Quote(id)}, which is not among the scenario's gateways; "
                + "one that opens later must be there from the start, with in_service false");
    }

    private static GroundStation Read(V1.Gateway g, HashSet<string> ids)
    {
        var id = Check.Once(ids, "id", Check.Text("id", g.Id, 256));
        var place = GeodeticPoint.FromDegrees(
            Check.Range("latitude_deg", g.HasLatitudeDeg, g.LatitudeDeg, -90, 90) ?? throw Missing("latitude_deg"),
            Check.Range("longitude_deg", g.HasLongitudeDeg, g.LongitudeDeg, -180, 360) ?? throw Missing("longitude_deg"),
            Check.Range("altitude_m", g.AltitudeM, -12_000, 99_000) / 1000);
        var gateway = new GroundStation(id, place);
        return gateway with
        {
            Mask = Check.Degrees("min_elevation_deg", g.HasMinElevationDeg, g.MinElevationDeg, 0, 90) ?? gateway.Mask,
            AntennaCount = Check.Count("antenna_count", g.HasAntennaCount, g.AntennaCount, 0),
            InService = !g.HasInService || g.InService,
        };
    }

    private static Refusal Missing(string field) => Invalid(field, "is missing; a gateway needs a position");
}
