using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Handover.Core.Tests;

/// <summary>The shape that docs/architecture.md draws.</summary>
public sealed partial class LayerTests
{
    private static readonly string[] Stages =
        ["Geometry", "Orbits", "Atmosphere", "Visibility", "Links", "Candidates", "Planning", "Policies", "Runs"];

    // What a folder may use besides the shared types at the top of Core. A stage may also use the stages before it.
    private static readonly Dictionary<string, string[]> MayAlsoUse = new()
    {
        [""] = [],
        ["Assignment"] = [],
        ["Compatibility"] = [],
        ["Statistics"] = [],
        ["Design"] = ["Geometry", "Orbits"],
        ["Planning"] = ["Assignment"],
        ["Runs"] = ["Assignment", "Statistics", "Compatibility"],
    };

    [Fact]
    public void Folders_depend_one_way()
    {
        var folders = FoldersOfTypes();
        var uses = from type in new ArchLoader().LoadAssembly(typeof(Run).Assembly).Build().Types
                   from dependency in type.Dependencies
                   let user = FolderOf(type)
                   let used = FolderOf(dependency.Target)
                   where user is not null && used is not (null or "") && user != used
                   select (User: user, Used: used, Example: $"{type.Name} uses {dependency.Target.Name}");

        Assert.Contains(uses, use => use is ("Runs", "Policies", _));
        Assert.Empty(uses.Where(use => !Allowed(use.User).Contains(use.Used)).Distinct());

        string? FolderOf(IType type) => folders.GetValueOrDefault(type.FullName.Split('+', '/', '`', '&', '[')[0]);

        static string[] Allowed(string folder) =>
            [.. Stages[..Math.Max(0, Array.IndexOf(Stages, folder))], .. MayAlsoUse.GetValueOrDefault(folder, [])];
    }

    [Fact]
    public void Core_knows_nothing_of_gRPC_or_the_web() => Assert.DoesNotContain(
        typeof(Run).Assembly.GetReferencedAssemblies(),
        assembly => assembly.Name!.Split('.') is ["Grpc", ..] or ["Microsoft", "AspNetCore", ..] or ["Orleans", ..] or ["System", "Net", ..]);

    // By the file that declares a type, because a few released ones are in another folder's namespace.
    private static Dictionary<string, string> FoldersOfTypes()
    {
        var root = Repository.PathOf("src/Handover.Core");
        var folders = new Dictionary<string, string>();
        foreach (var path in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            var text = File.ReadAllText(path);
            var folder = Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar) is [var first, _, ..] ? first : "";
            foreach (Match type in TopLevelType().Matches(text))
            {
                folders[$"{Namespace().Match(text).Groups[1]}.{type.Groups[1]}"] = folder;
            }
        }

        folders[typeof(Run).FullName!] = "Runs";
        return folders;
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^(?:public|internal) [a-z ]*(?:class|struct|record|enum|interface) ([A-Z]\w+)", RegexOptions.Multiline)]
    private static partial Regex TopLevelType();
}
