using Handover.Cli.Commands;

namespace Handover.Cli.Tests;

public sealed class HelpTests
{
    public static TheoryData<string> Commands => ["", .. new ToolCommand().Subcommands.Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_help_ends_with_examples_that_parse(string command)
    {
        using var help = new StringWriter();
        string[] arguments = command == "" ? [] : [command, "--help"];
        Assert.Equal(0, new ToolCommand().Read(arguments).Invoke(new() { Output = help }));

        var sections = help.ToString().ReplaceLineEndings("\n").Split("\nExamples:\n");
        var examples = sections[1].Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Assert.Contains("Usage:", sections[0]);
        Assert.NotEmpty(examples);
        Assert.All(examples, example =>
        {
            Assert.StartsWith($"handover {command}", example);
            Assert.Empty(new ToolCommand().Read(example.Split(' ')[1..]).Errors);
        });
    }
}
