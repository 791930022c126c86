using Handover.Core.Runs;
using Handover.Core.Visibility;

namespace Handover.Cli.Exports;

/// <summary>Where a scenario's terminals go: along one course after another, as its timeline and tracks say.</summary>
internal sealed class TerminalPaths
{
    private readonly Dictionary<string, List<Course>> courses = [];
    private readonly double start;

    /// <param name="start">The first step, on the timeline of Core.</param>
    public TerminalPaths(Scenario scenario, double start, Func<string, bool> isWanted)
    {
        this.start = start;
        var present = new Dictionary<string, Terminal>();
        foreach (var (time, changes) in scenario.Timeline.Prepend(new(start, scenario.Initial)))
        {
            foreach (var id in changes.Removed)
            {
                present.Remove(id);
            }

            foreach (var change in changes.Terminals.Where(change => isWanted(change.Id)))
            {
                var terminal = present[change.Id] = Terminal.After(present.GetValueOrDefault(change.Id), change, time, scenario);
                Follow(change.Id, terminal.Observer.Course);
            }
        }
    }

    public SampledPath Of(string id, Stretch stretch)
    {
        var legs = courses[id];
        double[] turnsS = [.. legs.Select(leg => Math.Round(leg.Since - start, 6))];
        var withinS = turnsS.Where(turnS => turnS > stretch.FromS && turnS < stretch.ToS);
        return SampledPath.Of(
            elapsedS => legs[LegAt(elapsedS)].At(start + elapsedS).PositionKm,
            withinS.Prepend(stretch.FromS).Append(stretch.ToS).Distinct(),
            degree: 1);

        int LegAt(double elapsedS) => Array.BinarySearch(turnsS, elapsedS) is var found && found < 0 ? Math.Max(0, ~found - 1) : found;
    }

    // A later change overrides those that are not before it, such as the scenario's own when it precedes the start.
    private void Follow(string id, Course course)
    {
        var legs = courses.TryGetValue(id, out var known) ? known : courses[id] = [];
        while (legs is [.., var last] && last.Since >= course.Since)
        {
            legs.RemoveAt(legs.Count - 1);
        }

        legs.Add(course);
    }
}
