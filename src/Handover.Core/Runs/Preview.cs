using Handover.Core.Candidates;
using Handover.Core.Links;
using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <param name="CandidateCount">The most links to list for a terminal.</param>
/// <param name="WithUsableTime">Without it, which halves the work, each candidate's <see cref="Link.UsableS"/> is 0.</param>
public readonly record struct PreviewOptions(int CandidateCount, bool WithUsableTime = true);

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
internal sealed class Previewer(PolicyInput input, Solution solution, Accounts accounts, PreviewOptions options)
{
    // Up to so many candidates, the ends of their passes take no memory to speak of, and are kept for the next preview.
    private const int MostRemembered = 10_000;

    private readonly Loads held = Loads.Held(input.Links, input.Serving);
    private readonly bool remembers = (long)input.Terminals.Rows.Length * options.CandidateCount <= MostRemembered;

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
        var ranks = new (int Place, double MinusTimeLeftS, int Satellite)[links.Count];
        for (var i = 0; i < ranks.Length; i++)
        {
            var satellite = links.Satellites[i];
            ranks[i] = (satellite == present ? 0 : satellite == picked ? 1 : 2, -links.TimesLeftS[i], satellite);
        }

        Array.Sort(ranks);
        var best = Array.ConvertAll(ranks[..Math.Min(ranks.Length, options.CandidateCount)], rank => Of(row, rank.Satellite));
        var dwellS = present == Fleet.NoSatellite ? 0 : input.Time - accounts.Service.ConnectionsOf(row).Since;
        return new(accounts.Roster.IdOf(row), present, Math.Round(dwellS, 6), best);
    }

    private CandidatePreview Of(int row, int satellite)
    {
        if (remembers)
        {
            input.Links.Remember(row, satellite);
        }

        return new(
            satellite,
            input.Links.Describe(row, satellite, out _, options.WithUsableTime),
            held.Counts[satellite],
            Math.Max(0, held.Room(satellite)),
            double.IsFinite(held.FreeMhz(satellite)) ? Math.Max(0, held.FreeMhz(satellite)) : null);
    }
}
