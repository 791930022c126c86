using Handover.Core.Candidates;
using Handover.Core.Links;
using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <summary>What a step would face, and what it would decide.</summary>
/// <param name="Terminals">In the order of joining.</param>
public sealed record Preview(StepResult Result, IReadOnlyList<TerminalPreview> Terminals);

/// <param name="Satellite">The one that it has before the step, allowed or not; −1 for none.</param>
/// <param name="DwellS">For how long it will have had that by the step's time; 0 for none.</param>
/// <param name="Candidates">Allowed links: the present one, then the step's own pick, then those with most time left.</param>
public sealed record TerminalPreview(string TerminalId, int Satellite, double DwellS, IReadOnlyList<CandidatePreview> Candidates);

/// <param name="Load">The terminals that have the satellite before the step, and may keep it.</param>
/// <param name="Room">The places that those leave.</param>
/// <param name="RoomMhz">The bandwidth that they leave; null where L7 does not hold.</param>
public readonly record struct CandidatePreview(int Satellite, Link Link, int Load, int Room, double? RoomMhz);

/// <summary>Lists each terminal's best candidates in a step that has been decided and not committed.</summary>
internal sealed class Previewer(PolicyInput input, Solution solution, Accounts accounts, int candidateCount)
{
    private readonly Loads held = Loads.Held(input.Links, input.Serving);

    public TerminalPreview[] Terminals(Workers workers, CancellationToken cancellation)
    {
        var rows = input.Terminals.Rows;
        var previews = new TerminalPreview[rows.Length];
        workers.ForRanges(rows.Length, 128, PreviewRange, cancellation);
        return previews;

        void PreviewRange(int start, int end)
        {
            for (var i = start; i < end; i++)
            {
                previews[i] = Of(rows.Span[i]);
            }
        }
    }

    private TerminalPreview Of(int row)
    {
        var present = input.Serving[row].Satellite;
        var picked = solution.Satellites.Span[row];
        var links = input.Links.Find(row, withTimeLeft: true);
        var best = Enumerable.Range(0, links.Count)
            .Select(i => links[i])
            .OrderByDescending(link => (link.Satellite == present, link.Satellite == picked, link.TimeLeftS, -link.Satellite))
            .Take(candidateCount);
        var dwellS = present == Fleet.NoSatellite ? 0 : input.Time - accounts.Service.ConnectionsOf(row).Since;
        return new(accounts.Roster.IdOf(row), present, Math.Round(dwellS, 6), [.. best.Select(link => Of(row, link.Satellite))]);
    }

    private CandidatePreview Of(int row, int satellite) => new(
        satellite,
        input.Links.Describe(row, satellite, out _),
        held.Counts[satellite],
        Math.Max(0, held.Room(satellite)),
        double.IsFinite(held.FreeMhz(satellite)) ? Math.Max(0, held.FreeMhz(satellite)) : null);
}
