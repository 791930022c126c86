using System.Globalization;
using System.Text.RegularExpressions;

namespace Handover.Cli.Input;

/// <summary>Where the fields of a request came from, so that the server's complaint about one can name a flag, or a file and line.</summary>
internal sealed partial class Origins
{
    // Keyed by a field's path without its indexes. Each function takes the path with them.
    private readonly Dictionary<string, Func<string, string?>> places = [];
    private readonly Dictionary<string, string> flags = [];

    public void AddFlag(string path, string flag) => flags[path] = flag;

    /// <summary>The source of every field that has no other.</summary>
    public void AddFile(Func<string, string?> placeOfPath) => places[""] = placeOfPath;

    /// <param name="placeOf">Takes the indexes along the path, such as 2 and 0 for <c>timeline[2].terminals[0]</c>.</param>
    public void AddList(string path, Func<int[], string?> placeOf) => places[path] = indexed =>
        Index().Matches(indexed) is { Count: > 0 } indexes
            ? placeOf([.. indexes.Select(index => int.Parse(index.Groups[1].Value, CultureInfo.InvariantCulture))])
            : null;

    public void AddAlias(string path, string source) => places[path] = _ => PlaceOf(source);

    public string? PlaceOf(string path)
    {
        var bare = Index().Replace(path, "");
        var key = places.Keys.Where(key => key == "" || $"{bare}.".StartsWith($"{key}.", StringComparison.Ordinal)).MaxBy(key => key.Length);
        return key is null ? null : places[key](path);
    }

    /// <summary>A message that begins with a field's path, put in the user's terms.</summary>
    public string Locate(string message)
    {
        var match = LeadingPath().Match(message);
        var path = match.Groups["path"].Value;
        var isTable = path == "schedule" || path.EndsWith("_table", StringComparison.Ordinal);
        if (isTable && message[match.Length..].Split(" cannot be used: ", 2) is ["", var fault])
        {
            return fault;
        }

        if (flags.TryGetValue(Index().Replace(path, ""), out var flag))
        {
            return flag + message[match.Length..];
        }

        return match.Success && PlaceOf(path) is { } place ? $"{place}: {message[match.Groups["path"].Index..]}" : message;
    }

    [GeneratedRegex(@"^(scenario\.|step\.|create\.)*(?<path>[a-z][a-z0-9_]*(\[[0-9]+\]|\.[a-z][a-z0-9_]*)*)")]
    private static partial Regex LeadingPath();

    [GeneratedRegex(@"\[([0-9]+)\]")]
    private static partial Regex Index();
}
