using System.Xml.Linq;
using Handover.Formats.Text;

namespace Handover.Formats.Tables.Containers;

/// <summary>Reads GPX: its waypoints as terminals, and its tracks as tracks.</summary>
internal static class Gpx
{
    public static void Read(XElement root, TableKind kind, GridBuilder grid, List<string> warnings)
    {
        if (!kind.HasTimes)
        {
            var waypoints = root.Children("wpt").ToList();
            foreach (var point in waypoints.Count > 0 ? waypoints : root.Within("rtept"))
            {
                grid.Add(point.Line(),
                    [("name", point.TextOf("name") is [_, ..] name ? name : $"t{grid.Count + 1}"), .. Position(point)]);
            }

            return;
        }

        var untimed = new List<int>();
        var tracks = root.Children("trk").Any() ? root.Children("trk") : root.Children("rte");
        foreach (var (index, track) in tracks.Index())
        {
            var name = XmlTable.TrackName(track.TextOf("name"), index);
            foreach (var point in track.Within("trkpt").Concat(track.Children("rtept")))
            {
                if (point.TextOf("time") is [_, ..] time)
                {
                    (string, string)[] fix = point.TextOf("fix") is [_, ..] quality ? [("fix", quality)] : [];
                    grid.Add(point.Line(), [("name", name), ("time", time), .. Position(point), .. fix]);
                }
                else
                {
                    untimed.Add(point.Line());
                }
            }
        }

        if (untimed.Count > 0)
        {
            warnings.Add($"line {untimed[0]}: the point has no time, so it was left "
                + $"out{MissingValues.Likewise(untimed.Count)}");
        }
    }

    private static (string Name, string Text)[] Position(XElement point) =>
    [
        ("latitude_deg", point.Attribute("lat")?.Value ?? ""),
        ("longitude_deg", point.Attribute("lon")?.Value ?? ""),
        ("altitude_m", point.TextOf("ele")),
    ];
}
