using Handover.Cli.Output;
using Handover.Core.Runs;

namespace Handover.Cli.Exports;

/// <summary>What Cesium is to show of a run: its terminals and gateways, the satellites in use, and the links between them.</summary>
/// <param name="start">The first step, on the timeline of Core.</param>
internal sealed class CzmlScene(Stream stream, Scenario scenario, double start) : IExport
{
    private const int ManyEntities = 50_000;

    private readonly Stretches<string> presence = new();
    private readonly Stretches<(Place Ground, Place Satellite)> links = new();

    public void Add(ServiceSpan span)
    {
        var decision = span.Decision;
        presence.Add(decision.TerminalId, span.FromS, span.ToS);
        if (!span.IsServed)
        {
            return;
        }

        // A last step is given a moment, since the writer leaves out a link's very end.
        var toS = Math.Max(span.LinkEndS, span.FromS + CzmlWriter.TickS);
        var satellite = new Place(PlaceKind.Satellite, decision.SatelliteId);
        links.Add((new(PlaceKind.Terminal, decision.TerminalId), satellite), span.FromS, toS);
        if (decision.Gateway.Length > 0)
        {
            links.Add((new(PlaceKind.Gateway, decision.Gateway), satellite), span.FromS, toS);
        }
    }

    public void Finish(double endS, CancellationToken cancellation)
    {
        using var czml = new CzmlWriter(stream, start, endS, cancellation);
        var paths = new TerminalPaths(scenario, start, presence.ByKey.ContainsKey);
        foreach (var (id, stretches) in presence.ByKey)
        {
            czml.Write(new(PlaceKind.Terminal, id), stretches.ConvertAll(stretch => paths.Of(id, stretch)));
        }

        foreach (var gateway in scenario.Gateways)
        {
            czml.Write(new(PlaceKind.Gateway, gateway.Id), [SampledPath.Of(_ => gateway.Place.PositionKm, [0, endS], degree: 1)]);
        }

        var constellation = scenario.Constellation;
        foreach (var uses in links.ByKey.GroupBy(link => link.Key.Satellite, link => link.Value))
        {
            var orbit = constellation.Satellites[constellation.IndexOf(uses.Key.Id)!.Value].Orbit;
            var usedAtS = uses.SelectMany(stretches => stretches).Select(stretch => stretch.FromS);
            czml.Write(uses.Key, [.. SampledPath.OfOrbit(orbit, start, endS, usedAtS)]);
        }

        foreach (var ((ground, satellite), stretches) in links.ByKey)
        {
            stretches.ForEach(stretch => czml.WriteLink(ground, satellite, stretch));
        }

        czml.End();
        if (czml.EntityCount > ManyEntities)
        {
            Screen.Warn($"the CZML has {czml.EntityCount:N0} entities, which may be slow to show; --export-terminal ID picks terminals");
        }
    }
}
