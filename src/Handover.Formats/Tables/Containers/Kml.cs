using System.Xml.Linq;
using Handover.Formats.Text;

namespace Handover.Formats.Tables.Containers;

/// <summary>
/// Reads KML: its points as terminals, and its gx:Track elements, or else its points with times, as tracks.
/// </summary>
internal sealed class Kml(GridBuilder grid)
{
    private static readonly string[] Axes = ["longitude_deg", "latitude_deg", "altitude_m"];

    private int? firstLineOffTheGround;

    public static void Read(XElement root, TableKind kind, GridBuilder grid, List<string> warnings)
    {
        var reader = new Kml(grid);
        var placemarks = root.Within("Placemark").ToList();
        var tracks = placemarks.FindAll(placemark => kind.HasTimes && placemark.Within("Track").Any());
        var points = placemarks.FindAll(placemark =>
            placemark.Within("Point").Any() && (!kind.HasTimes || TimeOf(placemark).Length > 0));
        if (tracks.Count > 0)
        {
            foreach (var (index, placemark) in tracks.Index())
            {
                reader.AddTracks(placemark, XmlTable.TrackName(placemark.TextOf("name"), index));
            }
        }
        else
        {
            reader.AddPoints(points, kind);
        }

        if (placemarks.Except(tracks.Count > 0 ? tracks : points).ToList() is [var other, ..] others)
        {
            warnings.Add($"line {other.Line()}: the placemark {Record.Quote(other.TextOf("name"))} is no "
                + $"{(kind.HasTimes ? "track" : "point")}, "
                + $"so it was left out{MissingValues.Likewise(others.Count)}");
        }

        if (root.Within("NetworkLink").FirstOrDefault() is { } link)
        {
            warnings.Add($"line {link.Line()}: a link to another file was not followed");
        }

        if (reader.firstLineOffTheGround is { } line)
        {
            warnings.Add($"line {line}: the altitudeMode is not absolute, but the ground's height is unknown, so the "
                + "altitude was read as it is");
        }
    }

    private static string TimeOf(XElement placemark) =>
        placemark.Within("when").Concat(placemark.Within("begin")).FirstOrDefault()?.Value.Trim() ?? "";

    private static IEnumerable<(string Name, string Text)> Data(XElement placemark) =>
        placemark.Within("Data").Select(data => (data.Attribute("name")?.Value ?? "", data.TextOf("value")))
            .Concat(placemark.Within("SimpleData").Select(data => (data.Attribute("name")?.Value ?? "", data.Value.Trim())));

    private void AddPoints(List<XElement> placemarks, TableKind kind)
    {
        // Where each fix has a name of its own, the folder is the track.
        var namesFixes = kind.HasTimes
            && placemarks.DistinctBy(placemark => placemark.TextOf("name")).Count() == placemarks.Count;
        var folders = placemarks.Select(placemark => placemark.Parent!).Distinct().Index()
            .ToDictionary(folder => folder.Item, folder => XmlTable.TrackName(folder.Item.TextOf("name"), folder.Index));
        foreach (var placemark in placemarks)
        {
            var own = placemark.TextOf("name");
            var name = kind.HasTimes && (namesFixes || own.Length == 0) ? folders[placemark.Parent!] : own;
            (string, string)[] time = kind.HasTimes ? [("time", TimeOf(placemark))] : [];
            (string, string)[] id = name.Length > 0 ? [("name", name)] : [];
            var data = Data(placemark).ToList();
            foreach (var point in placemark.Within("Point"))
            {
                var values = point.TextOf("coordinates").Split(',', StringSplitOptions.TrimEntries);
                grid.Add(placemark.Line(),
                    [.. data, .. id, .. time, .. Position(values, point.Line(), point.TextOf("altitudeMode"))]);
            }
        }
    }

    private void AddTracks(XElement placemark, string name)
    {
        var data = Data(placemark).ToList();
        var sharedMode = placemark.Children("MultiTrack").FirstOrDefault()?.TextOf("altitudeMode") ?? "";
        foreach (var track in placemark.Within("Track"))
        {
            var times = track.Children("when").ToList();
            var places = track.Children("coord").ToList();
            if (times.Count != places.Count)
            {
                throw new Record(track.Line(), []).Error($"the track has {times.Count} times but {places.Count} coordinates");
            }

            var mode = track.TextOf("altitudeMode") is [_, ..] own ? own : sharedMode;
            foreach (var (time, place) in times.Zip(places))
            {
                var values = place.Value.Split([' ', ',', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries);
                grid.Add(place.Line(),
                    [.. data, ("name", name), ("time", time.Value.Trim()), .. Position(values, place.Line(), mode)]);
            }
        }
    }

    private IEnumerable<(string Name, string Text)> Position(string[] values, int line, string mode)
    {
        // On the ground, 0 is only a filler, and must not hide an altitude among the placemark's data.
        var hasAltitude = values.Length > 2 && (mode == "absolute" || NumberReader.ParsePlain(values[2]) != 0);
        firstLineOffTheGround ??= hasAltitude && mode != "absolute" ? line : null;
        return Axes.Zip(values.Concat(["", ""])).Take(hasAltitude ? 3 : 2);
    }
}
