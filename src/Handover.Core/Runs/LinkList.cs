using Handover.Core.Candidates;
using Handover.Core.Links;
using Handover.Core.Orbits;

namespace Handover.Core.Runs;

/// <param name="Refusal">None for a link that a step could use.</param>
public readonly record struct ListedLink(string TerminalId, int Satellite, Link Link, Reason Refusal);

/// <summary>Every link of a scenario's terminals at one instant, just as a step would see them.</summary>
public sealed class LinkList
{
    private const int TerminalsPerBatch = 64;

    private readonly Roster roster;
    private readonly LinkFinder finder;
    private readonly Workers workers;

    public LinkList(Scenario scenario, double time, Workers workers)
    {
        this.workers = workers;
        var network = new Network(scenario, workers);
        var draft = network.With(
            [new(scenario.Start, scenario.Initial), .. scenario.ChangesBetween(null, time)], _ => null, default);
        roster = network.Roster;
        finder = network.LinksOf(draft, time, PolicyCatalog.For(scenario, workers).MeetsDemand).Links;
        Notices =
            [.. scenario.Notices, .. draft.Warnings, .. new OrbitWatch(draft.Fleet.Constellation).Check(time, finder.Faults)];
    }

    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The links to satellites at or above 0°, by terminal and then by falling elevation.</summary>
    public IEnumerable<ListedLink> Links(bool allowedOnly, CancellationToken cancellation = default)
    {
        foreach (var batch in finder.Terminals.Rows.ToArray().Chunk(TerminalsPerBatch))
        {
            var lists = new List<ListedLink>[batch.Length];
            workers.ForEach(
                [.. Enumerable.Range(0, batch.Length)], i => lists[i] = LinksOf(batch[i], allowedOnly), cancellation);
            foreach (var link in lists.SelectMany(list => list))
            {
                yield return link;
            }
        }
    }

    private List<ListedLink> LinksOf(int row, bool allowedOnly) =>
    [
        .. finder.AboveHorizontal(row)
            .Where(satellite => !allowedOnly || finder.Weigh(row, satellite, out _) == Reason.None)
            .Select(satellite => new ListedLink(
                roster.IdOf(row), satellite, finder.Describe(row, satellite, out var refusal), refusal)),
    ];
}
