using System.CommandLine;
using System.CommandLine.Help;

namespace Handover.Cli.Commands;

/// <summary><c>handover</c> itself.</summary>
internal sealed class ToolCommand : RootCommand
{
    public ToolCommand()
        : base("Designs LEO constellations, finds passes, and decides which satellite each terminal uses.")
    {
        Add(new DesignCommand());
        Add(new DescribeCommand());
        Add(new PositionsCommand());
        Add(new PassesCommand());
        Add(new LinksCommand());
        Add(new SimulateCommand());
        Add(new CompareCommand());
        Add(new ScoreCommand());
        Add(new ReplayCommand());
        Add(new ServeCommand());
        Add(new RunsCommand());
        Add(new WatchCommand());

        var help = Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
    }

    /// <summary>A file's name may begin with @, and a value such as -88.5 is not a bundle of short flags.</summary>
    public ParseResult Read(string[] arguments) =>
        Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
}
