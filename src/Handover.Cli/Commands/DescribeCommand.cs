using Handover.Cli.Flags;
using Handover.Cli.Output;
using Handover.V1;

namespace Handover.Cli.Commands;

internal sealed class DescribeCommand() : ClientCommand(
    "describe", "Say what a constellation holds, how tables are read, and what was skipped and why.", Flags.Options)
{
    private static readonly ScenarioFlags Flags = new(Concern.Sky | Concern.Tables);

    protected override async Task RunAsync(Session session)
    {
        var request = new DescribeConstellationRequest { Scenario = Flags.Read(session) };
        var client = await session.ConnectAsync();
        var response = await client.DescribeConstellationAsync(request, session.Cancellation);
        foreach (var notice in response.Notices)
        {
            Screen.Warn(notice.Message);
        }

        if (session.WantsJson)
        {
            Screen.Json(response);
            return;
        }

        var satellites = response.Satellites;
        var epochs = satellites.Select(satellite => Words.Time(satellite.Epoch)).Order(StringComparer.Ordinal).ToList();
        Screen.Show(TextTable.OfFacts(
            ("Satellites", $"{response.SatelliteCount:N0}"),
            ("Records", response.RecordCount > 0 ? $"{response.RecordCount:N0} read, {response.SkippedCount:N0} skipped" : null),
            ("Altitude", satellites is [] ? null : Span(
                $"{satellites.Min(satellite => satellite.PerigeeAltitudeKm):N0} km",
                $"{satellites.Max(satellite => satellite.ApogeeAltitudeKm):N0} km")),
            ("Median period", $"{response.PeriodS:F1} s"),
            ("Epoch", epochs is [] ? null : Span(epochs[0], epochs[^1])),
            ("Start", Words.Time(response.StartTime)),
            ("Warnings", $"{response.Notices.Count:N0}")));
        foreach (var table in response.Tables)
        {
            var terminals = table.TerminalCount > 0 ? $" of {Words.Count(table.TerminalCount, "terminal")}" : "";
            Screen.Note($"{table.File}: {Words.Count(table.RowCount, "row")}{terminals}.");
            Screen.Show(TextTable.Of(
                response.Columns.Where(column => column.Table == table.Table),
                new("Column", column => column.Header, IsText: true),
                new("Taken as", column => column.Field.Length > 0 ? column.Field : "(left out)", IsText: true),
                new("Note", column => column.Note, IsText: true)));
        }
    }

    private static string Span(string from, string to) => from == to ? from : $"{from} to {to}";
}
