using System.CommandLine;
using Grpc.Core;
using Handover.Cli.Input;
using Handover.Cli.Output;
using Handover.Client;
using Handover.Formats.Text;

namespace Handover.Cli;

/// <summary>One use of a command: its arguments, the files that it touches, and its server.</summary>
internal sealed class Session(ParseResult arguments, CancellationToken cancellation) : IAsyncDisposable
{
    private static readonly Option<bool> JsonFlag = new("--json") { Description = "Print the final response as JSON, and nothing else." };

    private static readonly Option<string> ServerFlag =
        new("--server") { HelpName = "URL[,URL]", Description = "Use a running service, and not an embedded one." };

    private static readonly Option<string> RunningServerFlag = new(ServerFlag.Name)
    {
        HelpName = ServerFlag.HelpName,
        Description = "The running service.",
        DefaultValueFactory = _ => "127.0.0.1:50051",
    };

    private static readonly Option<string> TokenFlag =
        new("--token-file") { HelpName = "FILE", Description = "The server's bearer token. Default: the HANDOVER_TOKEN variable." };

    private static readonly Option<string> CaFlag =
        new("--ca-file") { HelpName = "FILE", Description = "A private CA's PEM file. Default: the HANDOVER_CA_FILE variable." };

    private readonly List<OutputFile> outputs = [];
    private readonly EmbeddedServer embedded = new();
    private OutputFolder? folder;
    private HandoverClient? client;

    /// <summary>The flags of every command that calls the service.</summary>
    public static IEnumerable<Option> Flags => [JsonFlag, ServerFlag, TokenFlag, CaFlag];

    /// <summary>The same, for a command that an embedded server would have nothing to tell.</summary>
    public static IEnumerable<Option> FlagsForRunningServer => [JsonFlag, RunningServerFlag, TokenFlag, CaFlag];

    public ParseResult Arguments => arguments;

    public CancellationToken Cancellation => cancellation;

    public InputFiles Inputs { get; } = new();

    public Origins Origins { get; } = new();

    public bool WantsJson => arguments.GetValue(JsonFlag);

    /// <summary>Opens the file that a flag names, if it was given. Call it after the inputs are read, and before the work begins.</summary>
    public Stream? OpenOutput(Option<string> flag)
    {
        if (arguments.GetValue(flag) is not { } path)
        {
            return null;
        }

        var output = OutputFile.Open(path);
        outputs.Add(output);
        var isUsed = Inputs.FullPaths.Contains(output.FullPath)
            || outputs.Count(other => other.FullPath == output.FullPath) > 1
            || folder?.WouldReplace(output.FullPath) == true;
        return isUsed && !output.IsDirect
            ? throw new ToolException($"{flag.Name} would overwrite {path}, which this command also uses; choose another name")
            : output.Stream;
    }

    /// <summary>The same for a folder. Call it before <see cref="OpenOutput"/>, whose file may be in the folder.</summary>
    public OutputFolder? OpenFolder(Option<string> flag, string indexName, Func<string, bool> isOwn)
    {
        if (arguments.GetValue(flag) is not { } path)
        {
            return null;
        }

        folder = OutputFolder.Open(path, indexName, isOwn);
        return Inputs.FullPaths.FirstOrDefault(folder.WouldReplace) is { } input
            ? throw new ToolException($"{flag.Name} would overwrite {input}, which this command also uses; choose another folder")
            : folder;
    }

    /// <summary>Puts the output files in place. Without this they are thrown away.</summary>
    public void CommitOutputs()
    {
        cancellation.ThrowIfCancellationRequested();
        outputs.ForEach(output => output.Commit());
        folder?.Commit();
    }

    public async Task<HandoverClient> ConnectAsync()
    {
        if (arguments.GetValue<string>(ServerFlag.Name) is not { } addresses)
        {
            return client = new((await embedded.StartAsync()).ToString(), new() { Token = "", CaFile = "" });
        }

        var token = arguments.GetValue(TokenFlag) is { } path ? Inputs.Read(path, bytes => TextDecoder.Decode(bytes).Text.Trim()) : null;
        try
        {
            return client = new(addresses, new() { Token = token, CaFile = arguments.GetValue(CaFlag) });
        }
        catch (ArgumentException e)
        {
            throw new ToolException(e.Message, e);
        }
    }

    /// <summary>The message of a call that failed, with the file and line that it concerns.</summary>
    public string Explain(RpcException failure) => Origins.Locate(embedded.Explain(failure.Status));

    public async ValueTask DisposeAsync()
    {
        outputs.ForEach(output => output.Dispose());
        folder?.Dispose();
        client?.Dispose();
        await embedded.DisposeAsync();
    }
}
