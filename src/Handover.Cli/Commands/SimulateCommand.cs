using Handover.Cli.Exports;
using Handover.Cli.Flags;
using Handover.Cli.Output;
using Handover.V1;

namespace Handover.Cli.Commands;

internal sealed class SimulateCommand() : ClientCommand(
    "simulate",
    "Run one policy over a range of time.",
    [.. Flags.Options, DecisionsCsv.Flag, ReportFile.Flag, .. RunExports.Flags])
{
    private static readonly ScenarioFlags Flags = new(Concern.All);

    protected override async Task RunAsync(Session session)
    {
        var scenario = Flags.Read(session);
        var exports = RunExports.Open(session, scenario);
        var decisions = session.OpenOutput(DecisionsCsv.Flag) is { } file ? new DecisionsCsv(file) : null;
        var report = ReportFile.Open(session);
        var request = new SimulateRequest
        {
            Scenario = scenario,
            Decisions = decisions is null && exports is null ? DecisionDetail.Unspecified : DecisionDetail.All,
            IncludeReport = report is not null,
        };

        var client = await session.ConnectAsync();
        var last = new SimulateResponse();
        await Screen.WithProgressAsync("Simulating", async progress =>
        {
            await foreach (var response in client.SimulateAsync(request, session.Cancellation))
            {
                last = response;
                if (response.Result is { } result)
                {
                    decisions?.Write(result);
                    exports?.Write(result);
                }
                else if (response.HasReport)
                {
                    report?.Write(response.Report);
                }
                else if (response.Progress is { } done)
                {
                    progress(done.FractionDone);
                }
            }
        });

        var summary = last.Summary ?? throw new ToolException("the server ended the simulation without a summary");
        decisions?.Flush();
        exports?.Finish(session.Cancellation);
        report?.Finish();
        session.CommitOutputs();
        Screen.Warn(summary.Notices);
        if (session.WantsJson)
        {
            Screen.Json(last);
        }
        else
        {
            Screen.Show(SummaryTable.Of(summary));
        }
    }
}
