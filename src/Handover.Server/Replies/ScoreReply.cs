using Handover.Core;
using Handover.Core.Runs;
using Handover.Server.Requests;
using static System.FormattableString;

namespace Handover.Server.Replies;

/// <summary>How a schedule fared, beside our own policies.</summary>
internal static class ScoreReply
{
    /// <summary>The schedule's summary, without its long lists, and with only the notices of the scoring itself.</summary>
    /// <param name="baselines">The planned policy is among them.</param>
    public static V1.Summary Figures(Score score, GivenSchedule schedule, List<V1.Summary> baselines)
    {
        var planned = baselines.First(baseline => baseline.Policy == V1.Policy.Planned);
        var figures = Figures(score, planned);
        figures.Notices.Add(Reply.Of([.. UnusedRows(score, schedule), .. FewerServed(figures, planned)]));
        return figures;
    }

    /// <summary>The last ScoreScheduleResponse.</summary>
    public static EncodedReply Of(V1.Summary figures, Score score, List<V1.Summary> baselines, V1.SummaryOptions? options)
    {
        var summary = EncodedReply.Of(SummaryReply.Of(figures, score.Summary, options));
        var beside = EncodedReply.Of(new V1.ScoreScheduleResponse { Baselines = { baselines } });
        return summary.Within(V1.ScoreScheduleResponse.SummaryFieldNumber).With(beside);
    }

    private static V1.Summary Figures(Score score, V1.Summary planned)
    {
        var figures = SummaryReply.Figures(score.Summary);
        figures.Policy = V1.Policy.Unspecified;
        figures.ViolationCount = score.ViolationCounts.Values.Sum();
        figures.ViolationsByRule.Add(score.ViolationCounts.Select(rule =>
            new V1.ViolationsByRule { Reason = (V1.Reason)rule.Key, ViolationCount = rule.Value }));
        figures.Violations.Add(score.FirstViolations.Select(violation => new V1.Violation
        {
            StartTime = Reply.Time(violation.Start),
            StepCount = violation.StepCount,
            TerminalId = violation.Choice.TerminalId,
            SatelliteId = Reply.IdOf(violation.Choice.Satellite, score.Summary.Constellation),
            Reason = (V1.Reason)violation.Choice.Reason,
            Line = violation.Line,
        }));

        figures.AvoidableOutageCount = WorstShortfall(figures, planned).Count;
        if (planned.HasHandoverLowerBound)
        {
            figures.HandoverLowerBound = planned.HandoverLowerBound;
            if (figures.AvoidableOutageCount == 0)
            {
                figures.OptimalityGap = SummaryReply.GapOf(figures);
            }
        }

        return figures;
    }

    // In every step, a plan that has a bound serves the most of each class together with those above it. So a schedule
    // with the same totals does so too, and the bound holds for it.
    private static Shortfall WorstShortfall(V1.Summary figures, V1.Summary planned)
    {
        var shortfalls = planned.Classes.Select(lowest => lowest.Priority).Order()
            .Select(priority => new Shortfall(priority, ServedFrom(figures, priority), ServedFrom(planned, priority)));
        return shortfalls.DefaultIfEmpty().MaxBy(shortfall => shortfall.Count);

        static long ServedFrom(V1.Summary summary, int priority) =>
            summary.Classes.Where(one => one.Priority >= priority).Sum(one => one.ServedCount);
    }

    private static IEnumerable<Notice> UnusedRows(Score score, GivenSchedule schedule)
    {
        if (score.UnusedRows is [var first, ..] rows)
        {
            var others = rows.Count > 1 ? Invariant($" (and likewise for {rows.Count - 1} more)") : "";
            yield return new(
                NoticeKind.SuspectSchedule,
                $"{schedule.File}: {schedule.LineWord} {first.Line} holds in no step{others}: it is outside the run or its "
                    + "terminal's time in it, or the next row comes before the next step",
                File: schedule.File,
                Line: first.Line);
        }
    }

    private static IEnumerable<Notice> FewerServed(V1.Summary figures, V1.Summary planned)
    {
        if (WorstShortfall(figures, planned) is { Count: > 0 } shortfall)
        {
            var (priority, servedCount, possibleCount) = shortfall;
            var whose = planned.Classes.Any(one => one.Priority < priority) ? Invariant($" of priority {priority} or above") : "";
            var consequence = planned.HasHandoverLowerBound
                ? "the lower bound does not apply to it"
                : "its handovers cannot be compared with the baselines'";
            yield return new(
                NoticeKind.FewerServed,
                Invariant($"the schedule serves {servedCount} terminal-steps{whose} where {possibleCount} could be served, ")
                    + $"so {consequence}: leaving terminals unserved can save handovers");
        }
    }

    /// <summary>The terminal-steps that are served, of one class and those above it.</summary>
    private readonly record struct Shortfall(int Priority, long ServedCount, long PossibleCount)
    {
        public long Count => Math.Max(0, PossibleCount - ServedCount);
    }
}
