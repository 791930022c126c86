using System.Reflection;
using System.Runtime.Loader;

namespace Handover.Cli.Tests.Released;

/// <summary>A program written against the last release must still compile. tests/Released has that release's API.</summary>
public sealed class PublicApiTests
{
    private const string Sample = """
        namespace Sky
        {
            public interface IOrbit
            {
                double Period { get; }
            }
            public abstract class Shell : System.IEquatable<Sky.Shell>
            {
                public int Count { get; }
                public void Add(int count = 1) { }
                public class Plane { }
            }
        }
        """;

    public static TheoryData<string> Libraries =>
        ["Handover.Client", "Handover.Cluster", "Handover.Core", "Handover.Formats", "Handover.Server"];

    [Theory]
    [MemberData(nameof(Libraries))]
    public void Nothing_released_is_removed_or_changed(string library)
    {
        var breaks = PublicApi.Breaks(File.ReadAllText(BaselineOf(library)), PublicApi.Of(Assembly.Load(library)));

        Assert.True(breaks.Count == 0, string.Join('\n', breaks));
    }

    [Theory]
    [InlineData("public void Add(int count = 1) { }", "", true)]
    [InlineData("int count", "int number", true)]
    [InlineData("count = 1", "count = 2", true)]
    [InlineData("namespace Sky", "namespace Space", true)]
    [InlineData("class Plane", "sealed class Plane", true)]
    [InlineData(" : System.IEquatable<Sky.Shell>", "", true)]
    [InlineData("interface IOrbit", "interface IOrbit : System.IDisposable", true)]
    [InlineData("Period { get; }", "Period { get; }\n        void Move();", true)]
    [InlineData("Count { get; }", "Count { get; }\n        public abstract void Move();", true)]
    [InlineData("Count { get; }", "Count { get; }\n        public required int Size { get; init; }", true)]
    [InlineData("Count { get; }", "Count { get; }\n        public void Move() { }", false)]
    [InlineData("Count { get; }", "Count { get; set; }", false)]
    [InlineData("Sky.Shell>", "Sky.Shell>, System.IDisposable", false)]
    [InlineData("class Plane { }", "class Plane { }\n    public interface INew\n        void Move();", false)]
    public void A_break_is_told_from_an_addition(string released, string present, bool isBreak) =>
        Assert.Equal(isBreak, PublicApi.Breaks(Sample, Sample.Replace(released, present)).Count > 0);

    /// <summary>For tests/Released/record.sh, which names the folder of a release's build.</summary>
    [Theory(Explicit = true)]
    [MemberData(nameof(Libraries))]
    public void Record_a_release(string library)
    {
        var folder = Environment.GetEnvironmentVariable("HANDOVER_RELEASE_BUILD");
        Assert.NotNull(folder);
        var assembly = new AssemblyLoadContext(library).LoadFromAssemblyPath(Path.Combine(folder, $"{library}.dll"));
        File.WriteAllText(BaselineOf(library), PublicApi.Of(assembly));
    }

    private static string BaselineOf(string library) => Repository.PathOf($"tests/Released/{library}.txt");
}
