using System.CommandLine;
using System.Text.RegularExpressions;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Handover.Cli.Input;
using Handover.Formats.Tables;
using Handover.Server.Requests;
using Handover.Server.Sweeps;
using Handover.V1;

namespace Handover.Cli.Flags;

/// <summary>The lists of --vary, each of which gives the values of one field of the scenario or of its Walker shell.</summary>
internal sealed partial class VaryFlag
{
    private static readonly string[] ShellFields =
    [
        .. from field in WalkerShell.Descriptor.Fields.InDeclarationOrder()
           where field.FieldType is FieldType.Double or FieldType.Int32
           select field.Name,
    ];

    private readonly Session session;
    private readonly OrderedDictionary<string, List<string>> lists = [];

    public VaryFlag(Session session)
    {
        this.session = session;
        foreach (var argument in session.Arguments.GetValue(Option) ?? [])
        {
            if (argument.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, [_, ..] values])
            {
                throw new ToolException($"--vary is \"{argument}\"; it must be NAME=A,B,…, such as min_elevation_deg=5,25");
            }

            name = Resolve(name);
            lists.TryAdd(name, []);
            lists[name].AddRange(Items(values));
        }
    }

    public static Option<string[]> Option { get; } = new("--vary")
    {
        HelpName = "NAME=A,B,…",
        Description = "The values of any other field, such as min_elevation_deg=5,25, altitude_km=550,1200 or "
            + "constellation=oneweb,starlink.tle. A table takes files, or none. Repeat it to vary several.",
    };

    public bool IsGiven => lists.Count > 0;

    /// <summary>The items of a list, with a range of whole numbers such as 1..20 written out.</summary>
    public static IEnumerable<string> Items(string list) =>
        Separator().Split(list).Select(item => item.Trim()).SelectMany(item => Range().Match(item) switch
        {
            { Success: true, Groups: [_, var first, var last] } => Between(int.Parse(first.Value), int.Parse(last.Value)),
            _ => [item],
        });

    public bool Varies(string name) => lists.ContainsKey(name);

    /// <summary>The values of a field that has a flag of its own, as they were typed.</summary>
    public IEnumerable<string> ValuesOf(string name) => lists.GetValueOrDefault(name) ?? [];

    /// <summary>For each field that has no flag of its own, what each of its values does to a variant.</summary>
    public IEnumerable<List<Action<Variant>>> Changes(Scenario scenario) =>
        from list in lists
        where Variant.Descriptor.FindFieldByName(list.Key) is null
        orderby ShellFields.Contains(list.Key)
        select list.Value.Distinct().Select(value => Change(list.Key, value, scenario)).ToList();

    private static IEnumerable<string> Between(int first, int last) => first <= last
        ? Enumerable.Range(first, last - first + 1).Select(number => $"{number}")
        : throw new ToolException($"the range {first}..{last} runs backwards");

    // A field goes by its own name, its path, its table or its flag.
    private static string Resolve(string typed)
    {
        var name = typed.TrimStart('-').Replace('-', '_').ToLowerInvariant();
        var flag = ScenarioFields.All.FirstOrDefault(entry => entry.Flag.Name == $"--{name.Replace('_', '-')}").Flag;
        var path = flag?.Path ?? (name == "changes" ? "timeline" : name);
        var field = VariableField.All.FirstOrDefault(field => field.Name == path || field.Path == path || field.Table?.Name == path);
        if (field is not null || ShellFields.Contains(name))
        {
            return field?.Name ?? name;
        }

        List<string> names = [.. VariableField.All.Select(known => known.Name), .. ShellFields];
        var nearest = Spelling.Nearest(name, names) ?? names.Find(known => known.StartsWith($"{name}_", StringComparison.Ordinal));
        throw new ToolException($"--vary names \"{typed}\", which is no field of a scenario; "
            + (nearest is null ? "its names are those of the flags" : $"did you mean {nearest}?"));
    }

    private static object Parse(FieldFlag flag, FieldDescriptor field, string text) => (field.FieldType, text) switch
    {
        (FieldType.Bool, "true" or "yes") => true,
        (FieldType.Bool, "false" or "no") => false,
        (FieldType.Bool, _) => throw new ToolException($"{flag.Name} is \"{text}\"; it must be true or false"),
        _ => flag.Parse(text),
    };

    private static WalkerShell OnlyShell(Constellation? constellation, string name) => constellation switch
    {
        null or { Presets: [] or ["paper"], Shells: [], ElementFiles: [] } => new(),
        { Presets: [], Shells: [var shell], ElementFiles: [] } => shell.Clone(),
        _ => throw new ToolException(
            $"--vary {name} needs a constellation of one Walker shell, such as --constellation {WalkerNotation.Example}"),
    };

    // The comma before a Walker shell's spacing or offset is a part of its notation.
    [GeneratedRegex(",(?!spacing=|offset=)")]
    private static partial Regex Separator();

    [GeneratedRegex(@"^([0-9]{1,5})\.\.([0-9]{1,5})$")]
    private static partial Regex Range();

    private Action<Variant> Change(string name, string text, Scenario scenario)
    {
        if (text.Length == 0)
        {
            throw new ToolException($"--vary {name} has an empty value; write default to leave the field at its default");
        }

        if (VariableField.All.FirstOrDefault(field => field.Name == name) is not { } varied)
        {
            return ChangeOfShell(name, text, scenario);
        }

        session.Origins.AddFlag($"variants.scenario.{varied.Path}", $"--vary {name}");
        var value = new Scenario();
        if (text != "default" && !(text == "none" && varied.Table is not null))
        {
            Set(varied, value, text);
        }

        return varied.IsStatedIn(value)
            ? variant => varied.Copy(value, variant.Scenario)
            : variant => variant.ResetFields.Add(varied.Path);
    }

    private Action<Variant> ChangeOfShell(string name, string text, Scenario scenario)
    {
        var value = new FieldFlag(WalkerShell.Descriptor, name, "", "", $"--vary {name}").Parse(text);
        foreach (var field in ShellFields)
        {
            var origin = Varies(field) ? $"--vary {field}" : $"with --vary {name}, the shell's {field}";
            session.Origins.AddFlag($"variants.scenario.constellation.shells.{field}", origin);
        }

        return variant =>
        {
            var shell = OnlyShell(variant.Scenario.Constellation ?? scenario.Constellation, name);
            WalkerShell.Descriptor.Fields[name].Accessor.SetValue(shell, value);
            variant.Scenario.Constellation = new() { Shells = { shell } };
        };
    }

    private void Set(VariableField varied, Scenario scenario, string text)
    {
        var field = varied.Field;
        if (field.Name == "constellation")
        {
            scenario.Constellation = ConstellationArgument.Read(Path.Exists(text) ? [text] : text.Split('+'), session);
        }
        else if (varied.Table is { } table && (field.IsRepeated || Path.Exists(text)))
        {
            var content = session.Inputs.Read(text, bytes => UnsafeByteOperations.UnsafeWrap(bytes));
            table.Accessor.SetValue(scenario, new TableFile { Name = text, Content = content });
        }
        else if (field.IsRepeated)
        {
            throw new ToolException($"--vary {varied.Name} takes only default, since a list has no short form");
        }
        else
        {
            var flag = new FieldFlag(Scenario.Descriptor, varied.Path, "", "", $"--vary {varied.Name}");
            field.Accessor.SetValue(varied.OwnerIn(scenario), Parse(flag, field, text));
        }
    }
}
