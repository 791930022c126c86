using Handover.Core.Candidates;
using Handover.Core.Links;
using Handover.Core.Visibility;

namespace Handover.Core.Runs;

/// <summary>A terminal with every value settled. A change makes a new one.</summary>
public sealed record Terminal(string Id, int Priority, Observer Observer, Receiver Receiver)
{
    /// <param name="before">Null for a terminal that joins.</param>
    public static Terminal After(Terminal? before, TerminalChange change, double time, Scenario scenario)
    {
        var maker = new SiteMaker(scenario);
        return Of(change.Id, before is null ? maker.Joining(change, time) : maker.After(maker.Of(before), change, time));
    }

    internal static Terminal Of(string id, in Site site) =>
        new(id, site.Priority, new(new Course(site.Trajectory), site.FieldOfView), site.Receiver);
}
