using Google.Protobuf;
using Handover.Core.Design;
using Handover.Server.Requests;
using Handover.V1;

namespace Handover.Cli.Input;

/// <summary>The values of --constellation: presets, Walker notation and element files.</summary>
internal static class ConstellationArgument
{
    public static string PresetNames => string.Join(", ", Presets.Names);

    public static Constellation Read(IEnumerable<string> parts, Session session)
    {
        var constellation = new Constellation();
        var notations = new List<string>();
        foreach (var part in parts)
        {
            if (Presets.Names.FirstOrDefault(name => name.Equals(part, StringComparison.OrdinalIgnoreCase)) is { } preset)
            {
                constellation.Presets.Add(preset);
            }
            else if (WalkerNotation.Parse(part) is { } shell)
            {
                constellation.Shells.Add(shell);
                notations.Add(part);
            }
            else if (Path.Exists(part))
            {
                constellation.ElementFiles.Add(new ElementFile { Name = part, Content = session.Inputs.Read(part, ByteString.CopyFrom) });
            }
            else
            {
                throw new ToolException($"--constellation \"{part}\" is no file, no preset ({PresetNames}), "
                    + $"and no Walker notation such as {WalkerNotation.Example}");
            }
        }

        session.Origins.AddList("constellation", _ => null);
        session.Origins.AddList("constellation.shells", index => $"--constellation {notations[index[0]]}");
        return constellation;
    }

    /// <summary>The values that would give this constellation.</summary>
    public static List<string> Describe(Constellation? constellation) => constellation is null or { Presets: [], Shells: [], ElementFiles: [] }
        ? ["paper"]
        :
        [
            .. constellation.Presets,
            .. constellation.Shells.Select(WalkerNotation.Format),
            .. constellation.ElementFiles.Select(file => Path.GetFileName(file.Name)),
        ];
}
