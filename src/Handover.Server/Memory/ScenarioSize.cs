using Google.Protobuf;
using Handover.Core.Design;
using Handover.Core.Geometry;
using Handover.Core.Orbits;
using Handover.Core.Policies;
using Handover.Core.Runs;
using Handover.Core.Visibility;
using Handover.Formats;

namespace Handover.Server.Memory;

/// <summary>The counts that a scenario's memory follows from.</summary>
internal readonly record struct ScenarioSize
{
    // A pass in low orbit lasts about this share of a period.
    private const double PassShare = 1.0 / 32;

    // Above this, a satellite's ephemeris keeps eight times as many segments.
    private const double HighRadiusKm = Earth.RadiusKm + 1500;

    // As in the planning policies.
    private const double MostPlanSteps = 8192;
    private const double HorizonShare = 0.25;
    private const double SlotShare = 1.0 / 768;

    public PolicyKind Policy { get; private init; }

    public long SatelliteCount { get; private init; }

    public long HighSatelliteCount { get; private init; }

    /// <summary>The most that have been in the run at once, which is how many rows it has.</summary>
    public long TerminalCount { get; private init; }

    /// <summary>Those that have left, and whose figures are kept.</summary>
    public long DepartedCount { get; private init; }

    public long ChangeCount { get; private init; }

    /// <summary>Of all terminals together.</summary>
    public long IdLength => IdLengths.Total(TerminalCount + DepartedCount);

    public long FileBytes { get; private init; }

    public long CompressedFileBytes { get; private init; }

    /// <summary>The states of ephemerides.</summary>
    public long SampleCount { get; private init; }

    /// <summary>Of the files that steps have brought, which a live run keeps as they came.</summary>
    public long KeptFileBytes { get; private init; }

    public long TableCellCount { get; private init; }

    public long TableRowCount { get; private init; }

    public double PlanStepCount { get; private init; }

    /// <summary>How many passes follow one another in the time that is planned together.</summary>
    public double PlanPassCount { get; private init; }

    /// <summary>Visible at one instant.</summary>
    public long LinkCount => Links.Total(TerminalCount);

    public bool SharesBandwidth { get; private init; }

    /// <summary>Between gateways and satellites, at one instant.</summary>
    public long FeederLinkCount => (long)(GatewayMasks is [] ? 0 : GatewayMasks.Sum(Visible.Above));

    public long HorizonPointCount => HorizonPoints.Total(TerminalCount);

    private VisibleSatellites Visible { get; init; }

    private Angle Mask { get; init; }

    private Angle[] GatewayMasks { get => field ?? []; init; }

    private long PresentCount { get; init; }

    private long MaxDepartedCount { get; init; }

    private Amount IdLengths { get; init; }

    private Amount Links { get; init; }

    private Amount HorizonPoints { get; init; }

    /// <summary>What a request shows before it is read. A count past its limit is left for the reader to refuse.</summary>
    public static ScenarioSize Of(V1.Scenario? given, Limits limits)
    {
        given ??= new();
        var terminalCount = given.Terminals.Count + (long)Math.Max(0, given.RandomTerminals?.Count ?? 0);
        var shellCount = given.Constellation?.Shells.Sum(shell => (long)Math.Max(0, shell.SatelliteCount)) ?? 0;
        var presetCount = given.Constellation?.Presets.Sum(name => (long?)Presets.Find(name)?.Shell.SatelliteCount) ?? 0;
        var ofFiles = default(ScenarioSize).WithFiles(given);
        if (terminalCount > limits.MaxTerminals || shellCount + presetCount > limits.MaxSatellites)
        {
            return ofFiles;
        }

        return ofFiles with
        {
            SatelliteCount = shellCount + presetCount,
            TerminalCount = terminalCount,
            ChangeCount = terminalCount + given.Tracks.Count + given.Timeline.Sum(change => 1L + change.Terminals.Count),
        };
    }

    public static ScenarioSize Of(Scenario scenario)
    {
        var periodS = scenario.Constellation.PeriodS;
        var isWhole = scenario.Policy == PolicyKind.Planned;
        var slotS = isWhole ? scenario.StepS : SlotShare * periodS;
        var windowS = isWhole ? scenario.DurationS : scenario.Planning.HorizonS ?? HorizonShare * periodS;
        var stepCount = Math.Min(MostPlanSteps, 1 + windowS / slotS);
        var size = new ScenarioSize
        {
            Policy = scenario.Policy,
            ChangeCount = scenario.Initial.Terminals.Count + scenario.Timeline.Sum(at => (long)at.Changes.Terminals.Count),
            PlanStepCount = stepCount,
            PlanPassCount = Math.Min(stepCount, 1 + stepCount * slotS / (PassShare * periodS)),
            Mask = scenario.Mask,
            SharesBandwidth = scenario.SatelliteBandwidthMhz is not null,
            GatewayMasks = [.. scenario.Gateways.Select(gateway => gateway.Mask)],
            MaxDepartedCount = scenario.MaxDepartedTerminals,
        }.WithOrbits(scenario.Constellation, 0).After(scenario.Initial, _ => null);

        var known = scenario.Timeline.Count > 0 ? scenario.Initial.Terminals.ToDictionary(one => one.Id, _ => (bool?)true) : [];
        foreach (var (_, changes) in scenario.Timeline)
        {
            size = size.After(changes, known.GetValueOrDefault);
            changes.Removed.ToList().ForEach(id => known[id] = false);
            changes.Terminals.ToList().ForEach(one => known[one.Id] = true);
        }

        return size;
    }

    /// <summary>At most what the whole scenario will come to: it has the terminals of the first step, without their horizons.</summary>
    public static ScenarioSize Of(Scenario withoutTerminals, V1.Scenario given)
    {
        var size = Of(withoutTerminals);
        foreach (var terminal in given.Terminals)
        {
            size = size.Joined(terminal.Id, terminal.HasMinElevationDeg ? Angle.FromDegrees(terminal.MinElevationDeg) : null, null);
        }

        for (var i = 0; i < given.RandomTerminals?.Count; i++)
        {
            size = size.Joined("", null, null);
        }

        return size with { ChangeCount = size.TerminalCount };
    }

    /// <summary>With this constellation in place of any other. The terminals' links grow in proportion to what can be seen.</summary>
    public ScenarioSize WithOrbits(Constellation constellation, long keptFileBytes)
    {
        var visible = new VisibleSatellites(constellation);
        var growth = Visible?.Above(Mask) is > 0 and var before ? visible.Above(Mask) / before : 1;
        return this with
        {
            SatelliteCount = constellation.Count,
            HighSatelliteCount = constellation.Satellites.Count(one => one.Orbit.ApogeeRadiusKm >= HighRadiusKm),
            SampleCount = constellation.Satellites.Sum(one => OrbitCatalog.SampleCountOf(one.Orbit)),
            KeptFileBytes = keptFileBytes,
            Visible = visible,
            Links = new(Links.Sum * growth, Links.Largest * growth),
        };
    }

    /// <summary>With room to read a message's files. A compressed one counts as what it expands to.</summary>
    public ScenarioSize WithFiles(IMessage message)
    {
        V1.TableFile?[] tables = message switch
        {
            V1.Scenario given => [given.TerminalTable, given.TrackTable, given.ChangeTable, given.GatewayTable, given.ModcodTable],
            V1.TableFile table => [table],
            _ => [],
        };
        var extents = tables.OfType<V1.TableFile>().Select(table => FileExtent.Of(table.Content.Memory)).ToList();
        var files = RequestFiles.In(message).ToLookup(RequestFiles.IsCompressed);
        return this with
        {
            FileBytes = files[false].Sum(file => (long)file.Length) + files[true].Sum(file => FileExtent.Of(file.Memory).Length),
            CompressedFileBytes = files[true].Sum(file => (long)file.Length),
            TableCellCount = extents.Sum(extent => extent.CellCount),
            TableRowCount = extents.Sum(extent => extent.RowCount),
        };
    }

    /// <param name="has">As <see cref="Run.Has"/>, before the changes.</param>
    public ScenarioSize After(Changes changes, Func<string, bool?> has)
    {
        var size = this with { SharesBandwidth = SharesBandwidth || changes.Satellites.Any(one => one.BandwidthMhz is not null) };
        foreach (var change in changes.Terminals)
        {
            var isPresent = has(change.Id);
            if (isPresent != true)
            {
                size = size.Joined(change.Id, change.Mask, change.Horizon, hadLeft: isPresent == false);
            }
            else if (change is not { Mask: null, Horizon: null })
            {
                size = size.WithSky(change.Mask, change.Horizon);
            }
        }

        return size.Left(changes.Removed.Count);
    }

    public ScenarioSize Joined(string id, Angle? mask, HorizonProfile? horizon, bool hadLeft = false) => WithSky(mask, horizon) with
    {
        PresentCount = PresentCount + 1,
        TerminalCount = Math.Max(TerminalCount, PresentCount + 1),
        DepartedCount = DepartedCount - (hadLeft ? 1 : 0),
        IdLengths = IdLengths.With(id.Length),
    };

    public ScenarioSize Left(int count) =>
        this with { PresentCount = PresentCount - count, DepartedCount = Math.Min(MaxDepartedCount, DepartedCount + count) };

    /// <summary>For a saved run, whose terminals take the place of the scenario's.</summary>
    public ScenarioSize Emptied() => this with { PresentCount = 0 };

    private ScenarioSize WithSky(Angle? mask, HorizonProfile? horizon) => this with
    {
        Links = Links.With(Visible.Above(mask ?? Mask)),
        HorizonPoints = HorizonPoints.With(horizon?.Points.Count ?? 0),
    };

    /// <summary>A sum over terminals, in which a terminal's new value is added without its old one being known.</summary>
    private readonly record struct Amount(double Sum, double Largest)
    {
        public Amount With(double value) => new(Sum + value, Math.Max(Largest, value));

        public long Total(long terminalCount) => (long)Math.Min(Sum, Largest * terminalCount);
    }
}
