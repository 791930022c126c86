using System.CommandLine;
using Google.Protobuf;
using Handover.Cli.Flags;
using Handover.Cli.Output;
using Handover.V1;

namespace Handover.Cli.Commands;

internal sealed class ScoreCommand() : ClientCommand(
    "score",
    "Check a schedule that was made elsewhere, and put it beside our policies and the lower bound.",
    [ScheduleFlag, .. Flags.Options, DecisionsCsv.Flag, ReportFile.Flag])
{
    private static readonly ScenarioFlags Flags = new(Concern.All);

    private static readonly Option<string> ScheduleFlag = new("--schedule")
    {
        HelpName = "FILE",
        Description = "A table with time or elapsed_s, terminal and satellite: a row for every step, or only for changes. "
            + "It gives the defaults of --start, --duration-s and --step-s. --policy adds a baseline.",
        Required = true,
    };

    protected override async Task RunAsync(Session session)
    {
        var path = session.Arguments.GetRequiredValue(ScheduleFlag);
        var request = new ScoreScheduleRequest
        {
            Scenario = Flags.Read(session),
            Schedule = new() { Name = path, Content = session.Inputs.Read(path, bytes => UnsafeByteOperations.UnsafeWrap(bytes)) },
        };
        var decisions = session.OpenOutput(DecisionsCsv.Flag) is { } file ? new DecisionsCsv(file) : null;
        request.Decisions = decisions is null ? DecisionDetail.Unspecified : DecisionDetail.All;
        var report = ReportFile.Open(session);
        request.IncludeReport = report is not null;

        var client = await session.ConnectAsync();
        var last = new ScoreScheduleResponse();
        await Screen.WithProgressAsync("Scoring", async progress =>
        {
            await foreach (var response in client.ScoreScheduleAsync(request, session.Cancellation))
            {
                last = response;
                if (response.Result is { } result)
                {
                    decisions?.Write(result);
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

        var summary = last.Summary ?? throw new ToolException("the server ended the scoring without a summary");
        decisions?.Flush();
        report?.Finish();
        session.CommitOutputs();
        Screen.Warn(summary.Notices);
        if (session.WantsJson)
        {
            Screen.Json(last);
        }
        else
        {
            ScoreTables.Show(summary, last.Baselines);
        }
    }
}
