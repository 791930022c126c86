using System.CommandLine;
using Handover.Cli.Flags;
using Handover.Cli.Output;
using Handover.V1;

namespace Handover.Cli.Commands;

internal sealed class PositionsCommand() : ClientCommand(
    "positions", "List where each satellite is at each step, and how it moves.", [.. Flags.Options, Satellites, Out])
{
    private const int MostRowsShown = 100;

    private static readonly ScenarioFlags Flags = new(Concern.Sky | Concern.Steps);

    private static readonly Option<string[]> Satellites =
        new("--satellite") { HelpName = "ID", Description = "List only this satellite. Repeat it for several. Default: all." };

    private static readonly Option<string> Out =
        new("--out") { HelpName = "FILE", Description = "Write the Earth-fixed positions and velocities as CSV." };

    protected override async Task RunAsync(Session session)
    {
        var ids = session.Arguments.GetValue(Satellites) ?? [];
        var request = new ListPositionsRequest { Scenario = Flags.Read(session), SatelliteIds = { ids } };
        session.Origins.AddFlag("satellite_ids", Satellites.Name);
        var csv = session.OpenOutput(Out) is { } file ? new PositionsCsv(file) : null;
        using var json = session.WantsJson ? new JsonList("instants") : null;

        var client = await session.ConnectAsync();
        var notices = new List<Notice>();
        var first = new List<(string Time, Position Position)>();
        var count = 0L;
        await foreach (var response in client.ListPositionsAsync(request, session.Cancellation))
        {
            csv?.Write(response);
            json?.Add(response);
            notices.AddRange(response.Notices);
            first.AddRange(response.Positions.Take(MostRowsShown - first.Count).Select(one => (Words.Time(response.Time), one)));
            count += response.Positions.Count;
            if (csv is null && json is null && count > MostRowsShown)
            {
                break;
            }
        }

        csv?.Flush();
        session.CommitOutputs();
        Screen.Warn(notices);
        if (json is not null)
        {
            json.End();
        }
        else if (csv is not null || count == 0)
        {
            Screen.Note($"{Words.Count(count, "position")}.");
        }
        else
        {
            Show(first, isAll: count == first.Count);
        }
    }

    private static void Show(List<(string Time, Position Position)> rows, bool isAll)
    {
        Screen.Show(TextTable.Of(
            rows,
            new("Time", row => row.Time, IsText: true),
            new("Satellite", row => row.Position.SatelliteId, IsText: true),
            new("Latitude", row => $"{row.Position.LatitudeDeg:F3}°"),
            new("Longitude", row => $"{row.Position.LongitudeDeg:F3}°"),
            new("Altitude (km)", row => $"{row.Position.AltitudeKm:N1}")));
        Screen.Note(isAll
            ? $"{Words.Count(rows.Count, "position")}; --out FILE writes them with their velocities."
            : $"These are the first {rows.Count} positions; --out FILE writes them all, with their velocities.");
    }
}
