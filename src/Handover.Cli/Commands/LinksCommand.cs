using System.CommandLine;
using Handover.Cli.Flags;
using Handover.Cli.Output;
using Handover.V1;

namespace Handover.Cli.Commands;

internal sealed class LinksCommand() : ClientCommand(
    "links",
    "List each terminal's links at one instant: their quality, and whether the policy may use them.",
    [.. Fields.Select(field => field.ToOption()), .. Flags.Options, Out])
{
    private const int MostRowsShown = 100;

    private static readonly ScenarioFlags Flags = new(Concern.All & ~Concern.Steps);
    private static readonly Option<string> Out = new("--out") { HelpName = "FILE", Description = "Write the links as CSV." };

    private static readonly FieldFlag[] Fields =
    [
        new(ListLinksRequest.Descriptor, "time", "The instant, in ISO 8601, or now.", "the start"),
        new(ListLinksRequest.Descriptor, "allowed_only", "Leave out the links that are refused.", "no"),
    ];

    protected override async Task RunAsync(Session session)
    {
        var request = new ListLinksRequest { Scenario = Flags.Read(session) };
        Array.ForEach(Fields, field => field.Apply(session, request));
        var csv = session.OpenOutput(Out) is { } file ? new LinksCsv(file) : null;

        var client = await session.ConnectAsync();
        var kept = new ListLinksResponse();
        var count = 0L;
        var allowedCount = 0L;
        await foreach (var response in client.ListLinksAsync(request, session.Cancellation))
        {
            csv?.Write(response);
            kept.Time = response.Time;
            kept.Notices.AddRange(response.Notices);
            kept.Links.AddRange(session.WantsJson ? response.Links : response.Links.Take(MostRowsShown - kept.Links.Count));
            count += response.Links.Count;
            allowedCount += response.Links.Count(link => link.Allowed);
        }

        csv?.Flush();
        session.CommitOutputs();
        Screen.Warn(kept.Notices);
        if (session.WantsJson)
        {
            Screen.Json(kept);
            return;
        }

        if (csv is null && count > 0)
        {
            Screen.Show(TableOf(kept.Links));
        }

        var isCut = csv is null && count > MostRowsShown;
        Screen.Note($"{Words.Count(count, "link")} at {Words.Time(kept.Time)}, {allowedCount:N0} of them allowed."
            + (isCut ? $" These are the first {MostRowsShown}; --out FILE writes them all." : ""));
    }

    private static TextTable TableOf(IEnumerable<TerminalLink> links) => TextTable.Of(
        links,
        new("Terminal", row => row.TerminalId, IsText: true),
        new("Satellite", row => row.SatelliteId, IsText: true),
        new("Elevation", row => $"{row.Link.ElevationDeg:F1}°"),
        new("SNR (dB)", row => $"{row.Link.SnrDb:F1}"),
        new("Mbps", row => $"{row.Link.CapacityMbps:N1}"),
        new("Left (s)", row => $"{row.Link.TimeLeftS:N0}"),
        new("Refused", row => Words.Of(row.Refusal), IsText: true));
}
