using System.CommandLine;
using System.Globalization;
using Handover.Cli.Output;
using Handover.Core.Orbits;
using Handover.Server;
using Handover.Server.Requests;
using Handover.V1;

namespace Handover.Cli.Exports;

/// <summary>The exports that a command's flags ask for. It takes every decision of every step.</summary>
internal sealed class RunExports
{
    private const double DefaultMahimahiMb = 2000;

    private static readonly Option<string> CzmlFlag =
        new("--czml") { HelpName = "FILE", Description = "Write the satellites in use, the terminals and their links for Cesium." };

    private static readonly Option<string> EmulationFlag = new("--emulation")
    {
        HelpName = "DIR",
        Description = "Write each terminal's link as a CSV, a netem script and a mahimahi trace.",
    };

    private static readonly Option<string[]> TerminalsFlag = new("--export-terminal")
    {
        HelpName = "ID",
        Description = "Put only this terminal in --czml and --emulation. Repeat it for several. Default: all.",
    };

    private static readonly Option<string> MahimahiFlag = new("--max-mahimahi-mb")
    {
        HelpName = "X",
        Description = $"Leave out the mahimahi traces if they would take more than this together. Default: {DefaultMahimahiMb}.",
    };

    // The server that runs the scenario has applied its own.
    private static readonly Limits NoLimits = new() { MaxTerminals = int.MaxValue, MaxSatellites = int.MaxValue, MaxDays = 100_000 };

    private readonly Scenario given;
    private readonly Stream? czml;
    private readonly OutputFolder? folder;
    private readonly double maxMahimahiMb;
    private readonly HashSet<string> chosenIds;
    private readonly List<IExport> exports = [];

    // The spans that the next step will end.
    private List<Decision> open = [];
    private Core.Runs.Scenario? scenario;
    private double start;
    private double lastS;

    private RunExports(Session session, Scenario scenario)
    {
        given = scenario.Clone();
        chosenIds = [.. session.Arguments.GetValue(TerminalsFlag) ?? []];
        maxMahimahiMb = session.Arguments.GetValue(MahimahiFlag) is { } text ? ParseMb(text) : DefaultMahimahiMb;
        folder = session.OpenFolder(EmulationFlag, EmulationTraces.IndexName, EmulationTraces.IsOwnFile);
        czml = session.OpenOutput(CzmlFlag);
    }

    public static IEnumerable<Option> Flags => [CzmlFlag, EmulationFlag, TerminalsFlag, MahimahiFlag];

    /// <summary>Null if none is asked for. Call it before other outputs are opened, as they may go in its folder.</summary>
    public static RunExports? Open(Session session, Scenario scenario)
    {
        var arguments = session.Arguments;
        var hasEmulation = arguments.GetValue(EmulationFlag) is not null;
        if (!hasEmulation && arguments.GetValue(MahimahiFlag) is not null)
        {
            throw new ToolException($"{MahimahiFlag.Name} goes with {EmulationFlag.Name}");
        }

        if (hasEmulation || arguments.GetValue(CzmlFlag) is not null)
        {
            return new(session, scenario);
        }

        return arguments.GetValue(TerminalsFlag) is [_, ..]
            ? throw new ToolException($"{TerminalsFlag.Name} goes with {CzmlFlag.Name} or {EmulationFlag.Name}")
            : null;
    }

    public void Write(StepResult result)
    {
        var time = Timeline.ToSeconds(result.Time.ToDateTime());
        scenario ??= Begin(time);
        var elapsedS = Math.Round(time - start, 6);
        var decisions = result.Decisions.Where(decision => IsChosen(decision.TerminalId)).ToLookup(one => one.Event == Event.Leave);
        var leaverIds = decisions[true].Select(decision => decision.TerminalId).ToHashSet();
        foreach (var decision in open)
        {
            Add(decision, leaverIds.Contains(decision.TerminalId) ? lastS : elapsedS);
        }

        open = [.. decisions[false]];
        lastS = elapsedS;
    }

    public void Finish(CancellationToken cancellation)
    {
        foreach (var decision in open)
        {
            Add(decision, lastS);
        }

        exports.ForEach(export => export.Finish(lastS, cancellation));
    }

    private static double ParseMb(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var mb) && mb >= 0
            ? mb
            : throw new ToolException($"{MahimahiFlag.Name} is \"{text}\"; it must be a number, 0 or more");

    // Decisions do not say where terminals are. The scenario is read only now, once the server has found no fault in it.
    private Core.Runs.Scenario Begin(double time)
    {
        var read = ScenarioReader.Read(given, NoLimits);
        var ids = read.Timeline.Select(at => at.Changes).Prepend(read.Initial)
            .SelectMany(changes => changes.Terminals).Select(terminal => terminal.Id).ToHashSet();
        if (chosenIds.FirstOrDefault(id => !ids.Contains(id)) is { } unknown)
        {
            throw new ToolException($"{TerminalsFlag.Name} is \"{unknown}\", which is not a terminal of the scenario");
        }

        start = time;
        if (czml is not null)
        {
            exports.Add(new CzmlScene(czml, read, start));
        }

        if (folder is not null)
        {
            exports.Add(new EmulationTraces(folder, Timeline.ToText(start), ids.Count(IsChosen), maxMahimahiMb));
        }

        return read;
    }

    private bool IsChosen(string id) => chosenIds.Count == 0 || chosenIds.Contains(id);

    private void Add(Decision decision, double toS)
    {
        var span = ServiceSpan.Of(decision, lastS, toS, scenario!);
        foreach (var export in exports)
        {
            export.Add(span);
        }
    }
}
