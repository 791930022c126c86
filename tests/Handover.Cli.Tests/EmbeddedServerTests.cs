namespace Handover.Cli.Tests;

public sealed class EmbeddedServerTests : ToolTest
{
    [Theory]
    [InlineData("Grpc.Reflection.dll", "the embedded server did not start: ")]
    [InlineData("Grpc.StatusProto.dll", "the server failed: ")]
    public async Task A_damaged_installation_is_named_as_the_cause(string missing, string complaint)
    {
        // The runtime follows links to find the program's folder, so the program itself is copied.
        foreach (var path in Directory.GetFileSystemEntries(AppContext.BaseDirectory).Where(path => Path.GetFileName(path) != missing))
        {
            var name = Path.GetFileName(path);
            if (name.StartsWith("handover", StringComparison.Ordinal))
            {
                File.Copy(path, PathOf(name));
            }
            else
            {
                File.CreateSymbolicLink(PathOf(name), path);
            }
        }

        using var tool = new Child([PathOf(Path.GetFileName(Child.Tool)), "design", "--altitude-km", "-1"]);
        var (exitCode, _, errors) = await tool.FinishAsync();

        Assert.Equal(1, exitCode);
        Assert.Contains($"{complaint}Could not load file or assembly '{Path.GetFileNameWithoutExtension(missing)}", errors);
    }
}
