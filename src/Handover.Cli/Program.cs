using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Handover.Cli;
using Handover.Cli.Commands;
using Handover.Cli.Output;
using Handover.Formats.Tables;

const int Failed = 1;
const int Misused = 2;
const int Interrupted = 130;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var parsed = new ToolCommand().Read(args);
if (parsed.Errors.Count > 0)
{
    Screen.Error(Complaint(parsed));
    return Misused;
}

try
{
    // After Ctrl-C or SIGTERM a command removes its unfinished files, or drains its calls for as long as --drain-timeout-s allows.
    return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromHours(1) });
}
catch (OperationCanceledException)
{
    Screen.Error("interrupted");
    return Interrupted;
}
catch (Exception e)
{
    var cause = e.GetBaseException();
    Screen.Error(e is ToolException or IOException ? e.Message : $"{cause.GetType().Name}: {cause.Message}");
    return Failed;
}

static string Complaint(ParseResult parsed)
{
    var command = parsed.CommandResult.Command;
    var stray = parsed.CommandResult.Children.OfType<ArgumentResult>()
        .SelectMany(argument => argument.Tokens.Select(token => token.Value).Where(value => value.StartsWith('-')))
        .Concat(parsed.UnmatchedTokens)
        .FirstOrDefault();
    var help = command is RootCommand ? "see handover --help" : $"see handover {command.Name} --help";
    if (stray is null)
    {
        return $"{parsed.Errors[0].Message.TrimEnd('.')}; {help}";
    }

    var names = command.Children.Select(symbol => symbol.Name).ToList();
    var nearest = Spelling.Nearest(stray.Split('=')[0], names) ?? names.Find(name => name.StartsWith($"{stray}-", StringComparison.Ordinal));
    return $"\"{stray}\" was not expected here; {(nearest is null ? help : $"did you mean {nearest}?")}";
}
