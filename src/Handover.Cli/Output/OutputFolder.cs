namespace Handover.Cli.Output;

/// <summary>
/// Files of one kind in a folder. They grow in a hidden folder within it, and when committed they replace all those of an
/// earlier time. Other files there are left alone.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly string fullPath;
    private readonly string partial;
    private readonly Func<string, bool> isOwn;
    private bool removesFolder;

    private OutputFolder(string fullPath, Func<string, bool> isOwn)
    {
        this.fullPath = fullPath;
        this.isOwn = isOwn;
        removesFolder = !Directory.Exists(fullPath);
        partial = Directory.CreateDirectory(Path.Join(fullPath, $".handover-{Path.GetRandomFileName()}.partial")).FullName;
    }

    /// <param name="indexName">The file that shows the others to be ours.</param>
    /// <param name="isOwn">Whether a file's name is one that may be written.</param>
    public static OutputFolder Open(string path, string indexName, Func<string, bool> isOwn)
    {
        try
        {
            var fullPath = OutputFile.Resolve(Path.TrimEndingDirectorySeparator(path));
            return Obstacle(fullPath, indexName, isOwn) is { } obstacle ? throw new IOException(obstacle) : new(fullPath, isOwn);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = e is UnauthorizedAccessException ? "permission is denied" : e.Message;
            throw new ToolException($"cannot write in \"{path}\": {cause}", e);
        }
    }

    /// <summary>Where to write a file for now.</summary>
    public string PathOf(string name) => Path.Join(partial, name);

    public bool WouldReplace(string otherFullPath) =>
        Path.GetDirectoryName(otherFullPath) == fullPath && isOwn(Path.GetFileName(otherFullPath));

    public void Commit()
    {
        removesFolder = false;
        Array.ForEach(Array.FindAll(Directory.GetFiles(fullPath), WouldReplace), File.Delete);
        foreach (var file in Directory.GetFiles(partial))
        {
            File.Move(file, Path.Join(fullPath, Path.GetFileName(file)));
        }
    }

    public void Dispose()
    {
        Directory.Delete(partial, recursive: true);
        if (removesFolder && !Directory.EnumerateFileSystemEntries(fullPath).Any())
        {
            Directory.Delete(fullPath);
        }
    }

    private static string? Obstacle(string fullPath, string indexName, Func<string, bool> isOwn)
    {
        if (!Directory.Exists(fullPath))
        {
            return File.Exists(fullPath) ? "it is a file"
                : !Directory.Exists(Path.GetDirectoryName(fullPath)) ? "the folder above it does not exist"
                : null;
        }

        var taken = new DirectoryInfo(fullPath).EnumerateFileSystemInfos().FirstOrDefault(entry => isOwn(entry.Name));
        return taken is not null && !File.Exists(Path.Join(fullPath, indexName))
            ? $"it has {taken.Name}, which is not from an earlier export and would be replaced"
            : null;
    }
}
