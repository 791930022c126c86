using System.Text.Json;
using System.Text.Json.Nodes;
using Handover.Cli.Output;
using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Cli.Exports;

internal enum PlaceKind
{
    Terminal,
    Gateway,
    Satellite,
}

/// <summary>One end of a link.</summary>
internal readonly record struct Place(PlaceKind Kind, string Id);

/// <summary>
/// Writes the packets of a CZML document. An id goes only where Cesium takes it as text: never in a description, which is HTML.
/// </summary>
internal sealed class CzmlWriter : IDisposable
{
    /// <summary>The resolution of all times.</summary>
    public const double TickS = 1e-6;

    private const double LabelRangeM = 1e7;

    private readonly Utf8JsonWriter json;
    private readonly double start;
    private readonly CancellationToken cancellation;
    private int linkCount;

    /// <param name="start">The first step, on the <see cref="Timeline"/>.</param>
    public CzmlWriter(Stream stream, double start, double endS, CancellationToken cancellation)
    {
        json = new(stream);
        this.start = start;
        this.cancellation = cancellation;
        json.WriteStartArray();
        new JsonObject
        {
            ["id"] = "document",
            ["name"] = "Handovers",
            ["version"] = "1.0",
            ["clock"] = new JsonObject
            {
                ["interval"] = Interval(new(0, endS)),
                ["currentTime"] = Time(0),
                ["multiplier"] = 10,
                ["range"] = "LOOP_STOP",
            },
        }.WriteTo(json);
    }

    public int EntityCount { get; private set; }

    /// <param name="paths">One for each stretch in which it is to be shown.</param>
    public void Write(Place place, List<SampledPath> paths) => Write(new()
    {
        ["id"] = IdOf(place),
        ["name"] = place.Id,
        ["availability"] = OneOrList(paths, path => Interval(path.Stretch)),
        ["position"] = OneOrList(paths, path => Position(path, hasInterval: paths.Count > 1)),
        ["point"] = new JsonObject { ["pixelSize"] = place.Kind == PlaceKind.Satellite ? 5 : 8, ["color"] = ColourOf(place.Kind) },
        ["label"] = new JsonObject
        {
            ["text"] = place.Id,
            ["font"] = "12px sans-serif",
            ["horizontalOrigin"] = "LEFT",
            ["pixelOffset"] = new JsonObject { ["cartesian2"] = new JsonArray(8, 0) },
            ["distanceDisplayCondition"] = new JsonObject { ["distanceDisplayCondition"] = new JsonArray(0, LabelRangeM) },
        },
    });

    /// <summary>CZML's intervals include their ends, so a link ends a tick early: at a handover only the new one shows.</summary>
    public void WriteLink(Place ground, Place satellite, Stretch stretch) => Write(new()
    {
        ["id"] = $"{(ground.Kind == PlaceKind.Gateway ? "feeder" : "connection")}/{++linkCount}",
        ["name"] = $"{ground.Id} to {satellite.Id}",
        ["availability"] = Interval(stretch with { ToS = stretch.ToS - TickS }),
        ["polyline"] = new JsonObject
        {
            ["positions"] = new JsonObject { ["references"] = new JsonArray(ReferenceTo(ground), ReferenceTo(satellite)) },
            ["arcType"] = "NONE",
            ["width"] = 1.5,
            ["material"] = new JsonObject { ["solidColor"] = new JsonObject { ["color"] = ColourOf(ground.Kind) } },
        },
    });

    public void End()
    {
        json.WriteEndArray();
        json.Flush();
    }

    public void Dispose() => json.Dispose();

    private static string IdOf(Place place) => $"{Words.Of(place.Kind)}/{place.Id}";

    private static string ReferenceTo(Place place) =>
        $"{IdOf(place).Replace(@"\", @"\\").Replace("#", @"\#").Replace(".", @"\.")}#position";

    private static JsonObject ColourOf(PlaceKind kind) => new()
    {
        ["rgba"] = kind switch
        {
            PlaceKind.Terminal => new JsonArray(255, 190, 60, 255),
            PlaceKind.Gateway => new JsonArray(90, 200, 255, 255),
            _ => new JsonArray(255, 255, 255, 255),
        },
    };

    private static JsonNode OneOrList(List<SampledPath> paths, Func<SampledPath, JsonNode> nodeOf) =>
        paths is [var only] ? nodeOf(only) : new JsonArray([.. paths.Select(nodeOf)]);

    private static double[] Metres(Vec3 km) => [Math.Round(km.X * 1000, 2), Math.Round(km.Y * 1000, 2), Math.Round(km.Z * 1000, 2)];

    private JsonObject Position(SampledPath path, bool hasInterval)
    {
        var position = new JsonObject { ["referenceFrame"] = "FIXED" };
        if (hasInterval)
        {
            position["interval"] = Interval(path.Stretch);
        }

        var samples = path.Samples;
        if (samples.TrueForAll(sample => sample.PositionKm == samples[0].PositionKm))
        {
            position["cartesian"] = JsonValue.Create(Metres(samples[0].PositionKm));
            return position;
        }

        position["epoch"] = Time(0);
        position["interpolationAlgorithm"] = path.Degree > 1 ? "LAGRANGE" : "LINEAR";
        position["interpolationDegree"] = path.Degree;

        // Cesium adds seconds to the epoch with some rounding, which must not hide a path's first or last instant.
        position["backwardExtrapolationType"] = "HOLD";
        position["forwardExtrapolationType"] = "HOLD";
        position["cartesian"] = JsonValue.Create(samples.SelectMany(one => Metres(one.PositionKm).Prepend(one.ElapsedS)).ToArray());
        return position;
    }

    private void Write(JsonObject packet)
    {
        cancellation.ThrowIfCancellationRequested();
        packet.WriteTo(json);
        EntityCount++;
        if (json.BytesPending > 1 << 16)
        {
            json.Flush();
        }
    }

    private string Time(double elapsedS) => Timeline.ToText(start + elapsedS);

    private string Interval(Stretch stretch) => $"{Time(stretch.FromS)}/{Time(stretch.ToS)}";
}
