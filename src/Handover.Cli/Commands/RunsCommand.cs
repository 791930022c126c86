using Handover.Cli.Output;
using Handover.V1;

namespace Handover.Cli.Commands;

internal sealed class RunsCommand() : ClientCommand(
    "runs", "List the live runs on a running service: with tokens, your own.", [], Session.FlagsForRunningServer)
{
    protected override async Task RunAsync(Session session)
    {
        var client = await session.ConnectAsync();
        var runs = await client.ListAllRunsAsync(session.Cancellation).ToListAsync(session.Cancellation);
        if (session.WantsJson)
        {
            Screen.Json(new ListRunsResponse { Runs = { runs } });
        }
        else if (runs is [])
        {
            Screen.Note("There are no live runs.");
        }
        else
        {
            Screen.Show(TableOf(runs));
            Screen.Note($"{Words.Count(runs.Count, "run")}; handover watch RUN follows one.");
        }
    }

    private static TextTable TableOf(List<ListedRun> runs) => TextTable.Of(
        runs,
        new("Run", run => run.RunId, IsText: true),
        new("Policy", run => Words.Of(run.Policy), IsText: true),
        new("Terminals", run => Count(run, run.TerminalCount)),
        new("Satellites", run => Count(run, run.SatelliteCount)),
        new("Steps", run => Count(run, run.LastSequence)),
        new("Last step", run => Words.Time(run.LastTime), IsText: true),
        new("Writer", run => run.HasWriter ? "attached" : "", IsText: true));

    // Of a run that an older release stored, only the id is known.
    private static string Count(ListedRun run, long count) => run.StartTime is null ? "?" : $"{count:N0}";
}
