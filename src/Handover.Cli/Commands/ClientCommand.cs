using System.CommandLine;
using Grpc.Core;
using Handover.Cli.Flags;

namespace Handover.Cli.Commands;

/// <summary>A command that takes a scenario file and calls the service.</summary>
internal abstract class ClientCommand : Command
{
    protected ClientCommand(string name, string description, IEnumerable<Option> flags)
        : base(name, description)
    {
        Add(ScenarioFlags.File);
        foreach (var flag in flags.Concat(Session.Flags))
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
