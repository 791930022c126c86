using Google.Protobuf.WellKnownTypes;
using Handover.V1;

namespace Handover.Cli.Output;

/// <summary>The messages of a watch, as lines for people.</summary>
internal static class WatchLines
{
    private const int MostChangesShown = 10;

    public static IEnumerable<string> Of(WatchRunResponse response)
    {
        var lines = response switch
        {
            { Assignment: { } assignment } => [Of(assignment)],
            { Result: { } result } => Of(result),
            _ => response.Notices.Where(notice => notice.Kind == NoticeKind.RunEnded).Select(notice => notice.Message),
        };
        return lines.Select(Words.Visible);
    }

    private static string Of(Assignment assignment) => assignment.Sequence == 0
        ? $"no step yet: {Words.Count(assignment.TerminalCount, "terminal")}"
        : $"{Heading(assignment.Sequence, assignment.Time, assignment.ServedCount, assignment.OutageCount)}, "
            + $"{Words.Count(assignment.TotalHandoverCount, "handover")} so far";

    private static IEnumerable<string> Of(StepResult result)
    {
        var heading = Heading(result.Sequence, result.Time, result.ServedCount, result.OutageCount);
        yield return $"{heading}, {Words.Count(result.HandoverCount, "handover")}";

        var changes = result.Decisions.Where(decision => decision.Event is not (Event.Keep or Event.Outage)).ToList();
        foreach (var change in changes.Take(MostChangesShown))
        {
            yield return $"  {change.TerminalId}: {Of(change)}";
        }

        if (changes.Count > MostChangesShown)
        {
            yield return $"  and {changes.Count - MostChangesShown:N0} more; --json has them all";
        }
    }

    private static string Of(Decision change) => change.Event switch
    {
        Event.Attach => $"attaches to {change.SatelliteId}",
        Event.Handover => $"{change.PreviousSatelliteId} to {change.SatelliteId} ({Words.Of(change.Reason)})",
        Event.Drop => $"loses {change.PreviousSatelliteId} ({Words.Of(change.Reason)}), unserved ({Words.Of(change.OutageReason)})",
        Event.Leave => "leaves",
        var other => Words.Of(other),
    };

    private static string Heading(long sequence, Timestamp time, int servedCount, int outageCount) =>
        $"step {sequence} at {Words.Time(time)}: {servedCount:N0} served, {outageCount:N0} unserved";
}
