using Google.Protobuf;
using Handover.Core.Design;
using Handover.Server.Requests;
using Handover.V1;

namespace Handover.Cli.Input;

/// <summary>The values of --constellation: presets, Walker notation and files of orbits or folders of them.</summary>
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
                constellation.ElementFiles.AddRange(FilesOf(part).Select(path =>
                    new ElementFile
                    {
                        Name = path,
                        Content = session.Inputs.Read(path, bytes => UnsafeByteOperations.UnsafeWrap(bytes))
                    }));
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
    public static List<string> Describe(Constellation? constellation) =>
        constellation is null or { Presets: [], Shells: [], ElementFiles: [] }
        ? ["paper"]
        :
        [
            .. constellation.Presets,
            .. constellation.Shells.Select(WalkerNotation.Format),
            .. constellation.ElementFiles.Select(file => Path.GetFileName(file.Name)),
        ];

    private static List<string> FilesOf(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        // The default options pass over hidden files.
        List<string> files = [.. Directory.EnumerateFiles(path, "*", new EnumerationOptions()).Order(StringComparer.Ordinal)];
        return files.Count > 0
            ? files
            : throw new ToolException($"--constellation \"{path}\" is a folder that holds no files");
    }
}
