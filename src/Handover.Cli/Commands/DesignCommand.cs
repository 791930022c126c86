using Handover.Cli.Flags;
using Handover.Cli.Output;
using Handover.Server.Requests;
using Handover.V1;

namespace Handover.Cli.Commands;

internal sealed class DesignCommand() : ClientCommand(
    "design", "Size a constellation for an altitude and an elevation.", Fields.Select(field => field.ToOption()))
{
    private static readonly FieldFlag[] Fields =
    [
        Flag("altitude_km", "The altitude.", "the scenario's first shell's, or 1200"),
        Flag("elevation_deg", "The least elevation to design for.", "35.002, the paper's 0.6109 rad"),
        Flag("method", "The paper's equations, or a search for the smallest design that is verified.", "paper"),
        Flag("inclination_deg", "The inclination.", "the scenario's first shell's, or the method's choice"),
        Flag("min_latitude_deg", "The southern edge of the band to cover.", "-90"),
        Flag("max_latitude_deg", "Its northern edge.", "90"),
    ];

    protected override async Task RunAsync(Session session)
    {
        var request = new DesignConstellationRequest();
        var shell = ScenarioFlags.ReadFile(session).Constellation?.Shells.FirstOrDefault();
        if (shell is { HasAltitudeKm: true })
        {
            request.AltitudeKm = shell.AltitudeKm;
            session.Origins.AddAlias("altitude_km", "constellation.shells[0].altitude_km");
        }

        if (shell is { HasInclinationDeg: true })
        {
            request.InclinationDeg = shell.InclinationDeg;
            session.Origins.AddAlias("inclination_deg", "constellation.shells[0].inclination_deg");
        }

        Array.ForEach(Fields, field => field.Apply(session, request));
        var client = await session.ConnectAsync();
        var design = await client.DesignConstellationAsync(request, session.Cancellation);
        if (session.WantsJson)
        {
            Screen.Json(design);
            return;
        }

        Screen.Show(Describe(design));
        if (design.WorstElevationDeg < (request.HasElevationDeg ? request.ElevationDeg : 35) - 0.005)
        {
            Screen.Note("This design misses the elevation that was asked for; --method coverage finds one that holds it.");
        }
    }

    private static TextTable Describe(DesignConstellationResponse design) => TextTable.OfFacts(
        ("Satellites", $"{design.SatelliteCount:N0}"),
        ("Planes", $"{design.PlaneCount:N0}"),
        ("Phasing", $"{design.Phasing}"),
        ("Period", $"{design.PeriodS:F1} s ({design.PeriodS / 3600:F4} h)"),
        ("Coverage radius", $"{design.CoverageRadiusKm:F1} km ({design.CoverageDiameterDeg:F4}° across)"),
        ("Worst elevation", $"{design.WorstElevationDeg:F2}°"),
        ("Least separation", $"{design.MinSeparationKm:F1} km"),
        ("Objective of (7)", design.PhasingObjectivesKm is [_, ..] all ? $"{all.Min():F1} to {all.Max():F1} km over all phasings" : null),
        ("Use it with", $"--constellation {WalkerNotation.Format(design.Constellation.Shells[0])}"));

    private static FieldFlag Flag(string path, string help, string byDefault) => new(DesignConstellationRequest.Descriptor, path, help, byDefault);
}
