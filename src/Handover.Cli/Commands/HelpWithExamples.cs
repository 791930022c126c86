using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Handover.Cli.Commands;

/// <summary>Ends each command's help with examples, where they stay in sight after a long list of flags.</summary>
internal sealed class HelpWithExamples(HelpAction plain) : SynchronousCommandLineAction
{
    private static readonly string[] FirstSteps =
    [
        "simulate --random-terminals 100 --step-s 10 --report report.html",
        "simulate --help",
    ];

    // The first of each needs no file, where the command can do without one.
    private static readonly string[] Examples =
    [
        "design --altitude-km 780 --elevation-deg 8.2 --method coverage",
        "describe --constellation oneweb",
        "describe --constellation starlink.tle --terminals sites.csv",
        "positions --constellation iridium --duration-s 3600 --step-s 60 --out positions.csv",
        "positions --constellation stations.tle --satellite 25544 --start now --duration-s 0",
        "passes --constellation iridium --random-terminals 3 --duration-s 3600",
        "passes --constellation starlink.tle --terminals sites.csv --start now --min-elevation-deg 25 --out passes.csv",
        "links --random-terminals 3 --allowed-only",
        "links --constellation starlink.tle --terminals sites.csv --time now --out links.csv",
        "simulate --random-terminals 100 --step-s 10 --report report.html",
        "simulate --constellation oneweb --terminals sites.csv --policy planned --step-s 10 --decisions decisions.csv",
        "simulate --random-terminals 20 --duration-s 600 --czml run.czml --emulation traces --export-terminal r0",
        "compare --random-terminals 100 --seed 1,2,3 --policy demand-aware,hysteresis --step-s 10",
        "compare --random-terminals 100 --seed 1..20 --vary min_elevation_deg=10,25 --step-s 10 --out runs.csv --means means.csv",
        "score --terminals sites.csv --schedule mine.csv",
        "replay --constellation oneweb --tracks flight.gpx --decisions decisions.csv",
        "serve",
        "serve --port 50052 --http-port 8081 --cluster 127.0.0.1:6379",
        "runs",
        "runs --server https://handover.example.org --token-file token.txt",
        "watch my-run",
        "watch my-run --interval-s 5 --duration-s 60",
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = plain.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var examples = command is RootCommand ? FirstSteps : Examples.Where(example => example.Split(' ')[0] == command.Name);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var example in examples)
        {
            output.WriteLine($"  handover {example}");
        }

        return exitCode;
    }
}
