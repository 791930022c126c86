namespace Handover.Core.Runs;

/// <summary>Steps a run by its scenario's own clock and timeline.</summary>
internal static class Schedule
{
    public static StepResult StepAsScheduled(this Run run, DecisionDetail detail, CancellationToken cancellation)
    {
        var time = run.Scenario.TimeOfStep(run.StepCount);
        return run.Step(time, run.Scenario.ChangesBetween(run.LastTime, time), detail, cancellation);
    }

    /// <summary>The timeline's changes after one time, or from its start, up to and including another.</summary>
    public static IEnumerable<TimedChanges> ChangesBetween(this Scenario scenario, double? after, double through)
    {
        var timeline = scenario.Timeline;
        var first = 0;
        for (var end = timeline.Count; first < end;)
        {
            var middle = (first + end) / 2;
            (first, end) = timeline[middle].Time <= after ? (middle + 1, end) : (first, middle);
        }

        for (var i = first; i < timeline.Count && timeline[i].Time <= through; i++)
        {
            yield return timeline[i];
        }
    }
}
