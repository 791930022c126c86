using Handover.Cli.Exports;
using Handover.Cli.Flags;
using Handover.Cli.Input;
using Handover.Cli.Output;

namespace Handover.Cli.Commands;

internal sealed class ReplayCommand() : ClientCommand(
    "replay",
    "Stream recorded tracks through a live run, a step for each distinct time.",
    [.. Flags.Options, DecisionsCsv.Flag, .. RunExports.Flags])
{
    private static readonly ScenarioFlags Flags = new(Concern.All & ~Concern.Batch);

    protected override async Task RunAsync(Session session)
    {
        var scenario = Flags.Read(session);
        var exports = RunExports.Open(session, scenario);
        var replay = new Replay(scenario, session.Origins);
        Screen.Warn(replay.Notices);
        var decisions = session.OpenOutput(DecisionsCsv.Flag) is { } file ? new DecisionsCsv(file) : null;

        var client = await session.ConnectAsync();
        await using var run = await client.StartRunAsync(replay.Scenario, session.Cancellation);
        await Screen.WithProgressAsync("Replaying", async progress =>
        {
            foreach (var step in replay.Steps())
            {
                step.IncludeUnchanged = decisions is not null || exports is not null;
                var result = await run.StepAsync(step, session.Cancellation);
                decisions?.Write(result);
                exports?.Write(result);
                progress((double)result.Sequence / replay.StepCount);
            }
        });

        var response = await client.GetRunAsync(new() { RunId = run.Run.RunId }, session.Cancellation);
        decisions?.Flush();
        exports?.Finish(session.Cancellation);
        session.CommitOutputs();
        Screen.Warn(response.Run.Notices.Concat(response.Summary.Notices));
        if (session.WantsJson)
        {
            Screen.Json(response);
        }
        else
        {
            Screen.Show(SummaryTable.Of(response.Summary));
        }
    }
}
