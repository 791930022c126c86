using Handover.Cli.Output;
using Handover.Formats;

namespace Handover.Cli.Input;

/// <summary>Reads the user's files, and remembers them, so that no output takes the place of one.</summary>
internal sealed class InputFiles
{
    private readonly HashSet<string> fullPaths = [];

    public IReadOnlySet<string> FullPaths => fullPaths;

    /// <summary>Any failure, in reading or in parsing, is reported with the file's name.</summary>
    public T Read<T>(string path, Func<byte[], T> parse)
    {
        try
        {
            return parse(ReadBytes(path));
        }
        catch (UnreadableInputException e)
        {
            throw new ToolException($"{path}: {e.Message}", e);
        }
    }

    private byte[] ReadBytes(string path)
    {
        try
        {
            fullPaths.Add(OutputFile.Resolve(path));
            return File.ReadAllBytes(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "it is a folder" : File.Exists(path) ? e.Message : "there is no such file";
            throw new ToolException($"cannot read \"{path}\": {cause}", e);
        }
    }
}
