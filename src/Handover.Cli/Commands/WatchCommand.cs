using System.CommandLine;
using Handover.Cli.Flags;
using Handover.Cli.Output;
using Handover.Server.Gateway;
using Handover.V1;

namespace Handover.Cli.Commands;

internal sealed class WatchCommand() : ClientCommand(
    "watch",
    "Follow a live run until it ends, without writing to it. With --json, each message is a line of JSON.",
    [RunId],
    [.. Fields.Select(field => field.ToOption()), .. Session.FlagsForRunningServer])
{
    private static readonly Argument<string> RunId = new("run") { Description = "The run's id, as handover runs lists it." };

    private static readonly FieldFlag[] Fields =
    [
        Flag("interval_s", "Show how the run stands, at most once in this many seconds.", "show every step"),
        Flag("duration_s", "Stop after this many seconds.", "when the run ends"),
        Flag("after_sequence", "Begin with the step after this one, if the server still has it.", "begin with the present"),
    ];

    protected override async Task RunAsync(Session session)
    {
        var request = new WatchRunRequest
        {
            RunId = session.Arguments.GetRequiredValue(RunId),

            // People are shown only an assignment's totals.
            AssignmentOptions = session.WantsJson ? null : new() { MaxTerminalCount = 0 },
        };
        Array.ForEach(Fields, field => field.Apply(session, request));

        var client = await session.ConnectAsync();
        await using var output = new StreamWriter(Screen.OpenStream());
        await foreach (var response in client.WatchRunAsync(request, session.Cancellation))
        {
            Screen.Warn(response.Notices.Concat(response.Result?.Notices ?? []).Where(one => one.Kind != NoticeKind.RunEnded));
            foreach (var line in session.WantsJson ? [MessageJson.Formatter.Format(response)] : WatchLines.Of(response))
            {
                await output.WriteLineAsync(line);
            }

            await output.FlushAsync(session.Cancellation);
        }
    }

    private static FieldFlag Flag(string path, string help, string byDefault) => new(WatchRunRequest.Descriptor, path, help, byDefault);
}
