using System.CommandLine;
using Google.Protobuf;
using Handover.Cli.Input;
using Handover.Cli.Output;
using Handover.Server.Requests;
using Handover.V1;

namespace Handover.Cli.Flags;

/// <summary>
/// Builds a scenario from its file and the flags that override it. Every command takes every scalar flag, so that a
/// script can pass one set to all; those that do not concern it are left out of its help, and get a warning.
/// </summary>
internal sealed class ScenarioFlags
{
    private static readonly Option<string[]> ConstellationFlag = new("--constellation")
    {
        HelpName = "WHAT",
        Description = $"A preset ({ConstellationArgument.PresetNames}), Walker notation such as {WalkerNotation.Example}, "
            + "a file of element sets, an ephemeris, or a folder of those. Repeat it to combine several. Default: paper.",
    };

    private static readonly Option<string> TerminalsFlag =
        FileFlag("--terminals", "A table with id, latitude_deg and longitude_deg: CSV, .xlsx, JSON, GPX or KML.");

    private static readonly Option<string> TracksFlag =
        FileFlag("--tracks", "Moving terminals: a table with time, id, latitude_deg and longitude_deg, or GPX, KML or NMEA.");

    private static readonly Option<string> ChangesFlag =
        FileFlag("--changes", "Changes over time: a table with time or elapsed_s, id, and any terminal columns.");

    private static readonly Option<string> GatewaysFlag = FileFlag(
        "--gateways",
        "A table with id, latitude_deg, longitude_deg and perhaps antenna_count. A satellite then serves only through one.");

    private static readonly Option<string> ModcodsFlag = new("--modcods")
    {
        HelpName = "NAME|FILE",
        Description = $"{string.Join(", ", LinkReader.ModcodNames)}, or a table with esn0_db and efficiency_bit_per_symbol. "
            + "Default: Shannon's capacity.",
    };

    private static readonly Option<string> EncodingFlag =
        new("--encoding")
        {
            HelpName = "NAME",
            Description = "The encoding of the tables and the scenario file, such as windows-1250."
        };

    private static readonly Option<Formats.Tables.DateOrder?> DateOrderFlag =
        new("--date-order") { HelpName = "dmy|mdy|ymd", Description = "How to read a date such as 01/02/2024." };

    private static readonly Option<Formats.Tables.DecimalMark?> DecimalMarkFlag =
        new("--decimal-mark") { HelpName = "point|comma", Description = "How to read a number such as 1,234." };

    private readonly Concern concern;
    private readonly List<(Concern Concern, FieldFlag Flag)> fields;

    /// <param name="except">Flags that the command defines in its own way.</param>
    public ScenarioFlags(Concern concern, IEnumerable<Option>? except = null)
    {
        this.concern = concern;
        fields = [.. ScenarioFields.All.ExceptBy((except ?? []).Select(option => option.Name), field => field.Flag.Name)];
    }

    public static Argument<string?> File { get; } = new("scenario.json")
    {
        Description = "A scenario, as the protobuf JSON of the Scenario message. Flags override it.",
        Arity = ArgumentArity.ZeroOrOne,
        Validators =
        {
            // An unknown flag would otherwise be taken for the file's name.
            result =>
            {
                if (result.Tokens is [{ Value: ['-', ..] }])
                {
                    result.AddError("Unknown flag.");
                }
            },
        },
    };

    public IEnumerable<Option> Options =>
    [
        ConstellationFlag,
        .. For(Concern.Terminals | Concern.Tables, TerminalsFlag),
        .. For(Concern.Decisions | Concern.Tables, TracksFlag),
        .. For(Concern.Timeline | Concern.Tables, ChangesFlag),
        .. For(Concern.Decisions | Concern.Tables, GatewaysFlag),
        .. For(Concern.Decisions | Concern.Tables, ModcodsFlag),
        .. fields.Select(entry => entry.Flag.ToOption(hidden: !concern.HasFlag(entry.Concern))),
        EncodingFlag,
        .. For(Concern.Decisions | Concern.Tables, DateOrderFlag),
        .. For(Concern.Terminals | Concern.Tables, DecimalMarkFlag),
    ];

    /// <summary>The scenario file alone, or an empty scenario if none was named.</summary>
    public static Scenario ReadFile(Session session) =>
        session.Arguments.GetValue(File) is { } path
            ? ScenarioFile.Read(path, session.Arguments.GetValue(EncodingFlag), session)
            : new();

    /// <param name="hasOtherTerminals">The command brings terminals of its own.</param>
    public Scenario Read(Session session, bool hasOtherTerminals = false)
    {
        var scenario = ReadFile(session);
        foreach (var (use, flag) in fields)
        {
            if (flag.Apply(session, scenario) && !concern.HasFlag(use))
            {
                Screen.Warn($"{flag.Name} has no effect on {session.Arguments.CommandResult.Command.Name}");
            }
        }

        if (session.Arguments.GetValue(ConstellationFlag) is [_, ..] parts)
        {
            scenario.Constellation = ConstellationArgument.Read(parts, session);
        }

        ReadTables(session, scenario);
        if (concern.HasFlag(Concern.Terminals) && !hasOtherTerminals
            && scenario is { Terminals: [], Tracks: [], Timeline: [], RandomTerminals: null or { Count: 0 } }
            and { TerminalTable: null, TrackTable: null, ChangeTable: null })
        {
            Screen.Warn("there are no terminals; give --terminals FILE or --random-terminals N");
        }

        return scenario;
    }

    private static void ReadTables(Session session, Scenario scenario)
    {
        var arguments = session.Arguments;
        if (arguments.GetValue(TerminalsFlag) is { } terminals)
        {
            scenario.Terminals.Clear();
            scenario.TerminalTable = Load(terminals);
        }

        if (arguments.GetValue(TracksFlag) is { } tracks)
        {
            scenario.Tracks.Clear();
            scenario.TrackTable = Load(tracks);
        }

        if (arguments.GetValue(ChangesFlag) is { } changes)
        {
            scenario.Timeline.Clear();
            scenario.ChangeTable = Load(changes);
        }

        if (arguments.GetValue(GatewaysFlag) is { } gateways)
        {
            scenario.Gateways.Clear();
            scenario.GatewayTable = Load(gateways);
        }

        if (arguments.GetValue(ModcodsFlag) is { } modcods)
        {
            var isFile = !LinkReader.ModcodNames.Contains(modcods) && (Path.Exists(modcods) || Path.HasExtension(modcods));
            scenario.Modcods = isFile ? "" : modcods;
            scenario.ModcodTable = isFile ? Load(modcods) : null;
            session.Origins.AddFlag("modcods", ModcodsFlag.Name);
        }

        (scenario.TableOptions ??= new()).MergeFrom(new TableOptions
        {
            Encoding = arguments.GetValue(EncodingFlag) ?? "",
            DateOrder = arguments.GetValue(DateOrderFlag) is { } order ? Enum.Parse<DateOrder>($"{order}") : default,
            DecimalMark = arguments.GetValue(DecimalMarkFlag) is { } mark ? Enum.Parse<DecimalMark>($"{mark}") : default,
        });

        TableFile Load(string path) =>
            new() { Name = path, Content = session.Inputs.Read(path, bytes => UnsafeByteOperations.UnsafeWrap(bytes)) };
    }

    private static Option<string> FileFlag(string name, string description) =>
        new(name) { HelpName = "FILE", Description = description };

    private Option[] For(Concern use, Option option) => (concern & use) != 0 ? [option] : [];
}
