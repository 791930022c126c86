using System.CommandLine;
using Grpc.Core;
using Handover.Cli.Flags;

namespace Handover.Cli.Commands;

/// <summary>A command that calls the service.</summary>
internal abstract class ClientCommand : Command
{
    /// <summary>One that takes a scenario file, and starts a server of its own unless it is given one.</summary>
    protected ClientCommand(string name, string description, IEnumerable<Option> flags)
        : this(name, description, [ScenarioFlags.File], flags.Concat(Session.Flags))
    {
    }

    /// <param name="flags">With those of the <see cref="Session"/>.</param>
    protected ClientCommand(string name, string description, Argument[] arguments, IEnumerable<Option> flags)
        : base(name, description)
    {
        Array.ForEach(arguments, Add);
        foreach (var flag in flags)
        {
            Add(flag);
        }

        SetAction(async (arguments, cancellation) =>
        {
            await using var session = new Session(arguments, cancellation);
            try
            {
                await RunAsync(session);
            }
            catch (RpcException e)
            {
                cancellation.ThrowIfCancellationRequested();
                throw new ToolException(session.Explain(e), e);
            }
        });
    }

    protected abstract Task RunAsync(Session session);
}
