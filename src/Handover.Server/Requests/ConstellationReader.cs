using Handover.Core;
using Handover.Core.Design;
using Handover.Core.Geometry;
using Handover.Core.Orbits;
using Handover.Formats;

namespace Handover.Server.Requests;

/// <param name="RecordCount">Records in the element files, and of those, how many were skipped.</param>
/// <param name="Start">The first instant that all ephemerides cover; null if there are none.</param>
internal sealed record LoadedConstellation(
    Constellation Constellation, int RecordCount, int SkippedCount, IReadOnlyList<Notice> Notices, double? Start);

/// <summary>Checks constellation.proto's messages and loads their satellites.</summary>
internal static class ConstellationReader
{
    public const double MinAltitudeKm = 100;
    public const double MaxAltitudeKm = 100_000;

    private const int MaxNameLength = 256;

    /// <param name="start">Of a satellite's several element sets, the one nearest this time is kept; the newest if it is
    /// null.</param>
    public static LoadedConstellation Read(V1.Constellation given, double? start, Limits limits)
    {
        WalkerShell[] shells =
            [.. Check.Each("presets", given.Presets, ReadPreset), .. Check.Each("shells", given.Shells, ReadShell)];
        shells = shells.Length + given.ElementFiles.Count == 0 ? [Presets.Paper.Shell] : shells;
        var count = shells.Sum(shell => (long)shell.SatelliteCount);
        LimitSatellites(count, limits);

        var catalog = ReadFiles(given.ElementFiles, start);
        LimitSatellites(count + catalog.Satellites.Count, limits);
        if (catalog.Start is not null && shells.Length > 0 && Constellation.Of(shells) is var ideal
            && catalog.Satellites.FirstOrDefault(satellite => ideal.IndexOf(satellite.Id) is not null) is { } twin)
        {
            throw Refusal.Invalid(
                "element_files", $"names a satellite {Refusal.Quote(twin.Id)}, as a Walker shell does; ids must differ");
        }

        var skippedCount = catalog.RecordCount - catalog.Satellites.Count;
        return new(Constellation.Of(shells, catalog.Satellites), catalog.RecordCount, skippedCount, catalog.Notices,
            catalog.Start);
    }

    /// <summary>Reads a field named <c>element_files</c>.</summary>
    public static OrbitCatalog ReadFiles(IList<V1.ElementFile> files, double? start) =>
        OrbitCatalog.Of(Check.Each("element_files", files, ReadFile), start);

    public static void LimitSatellites(long count, Limits limits)
    {
        if (count > limits.MaxSatellites)
        {
            throw Refusal.PastLimit("", $"has {count} satellites", limits.MaxSatellites, "--max-satellites");
        }
    }

    private static WalkerShell ReadPreset(string name) =>
        Presets.Find(name)?.Shell
            ?? throw Refusal.Invalid("", $"is {Refusal.Quote(name)}; the presets are {string.Join(", ", Presets.Names)}");

    private static WalkerShell ReadShell(V1.WalkerShell given)
    {
        var shell = given.Notation.Length == 0 ? new() : WalkerNotation.Parse(given.Notation)
            ?? throw Refusal.Invalid(
                "notation", $"is {Refusal.Quote(given.Notation)}; it must be like {WalkerNotation.Example}");
        shell.MergeFrom(given);
        var paper = Presets.Paper.Shell;
        var satelliteCount = Check.Count("satellite_count", shell.HasSatelliteCount, shell.SatelliteCount, 1)
            ?? paper.SatelliteCount;
        var planeCount = Check.Count("plane_count", shell.HasPlaneCount, shell.PlaneCount, 1) ?? paper.PlaneCount;
        if (satelliteCount % planeCount != 0)
        {
            throw Refusal.Invalid(
                "satellite_count", $"is {satelliteCount}; it must be a multiple of plane_count, which is {planeCount}");
        }

        return new(
            Check.Known("pattern", shell.Pattern) == V1.WalkerPattern.Delta ? WalkerPattern.Delta : WalkerPattern.Star,
            Check.Degrees("inclination_deg", shell.HasInclinationDeg, shell.InclinationDeg, 0, 180) ?? Angle.Right,
            satelliteCount,
            planeCount,
            Check.Count("phasing", shell.HasPhasing, shell.Phasing, 0, planeCount - 1) ?? planeCount - 1,
            Check.Range("altitude_km", shell.HasAltitudeKm, shell.AltitudeKm, MinAltitudeKm, MaxAltitudeKm)
                ?? paper.AltitudeKm)
        {
            PlaneSpacing = Check.Degrees("plane_spacing_deg", shell.HasPlaneSpacingDeg, shell.PlaneSpacingDeg, 0, 360),
            PhaseOffset = Check.Degrees("phase_offset_deg", shell.HasPhaseOffsetDeg, shell.PhaseOffsetDeg, -360, 360),
            Epoch = Timeline.ToUtc(Check.Time("epoch", shell.Epoch) ?? 0),
        };
    }

    private static OrbitFile ReadFile(V1.ElementFile file)
    {
        var name = Check.Text("name", file.Name, MaxNameLength, isRequired: false);
        try
        {
            return OrbitFile.Read(name.Length > 0 ? name : "the element file", file.Content.Span);
        }
        catch (UnreadableInputException e)
        {
            throw Refusal.Invalid("content", $"cannot be used: {e.Message}");
        }
    }
}
