using Handover.Core;
using Handover.Core.Orbits;
using Handover.Core.Runs;
using Handover.Formats.Tables;
using Handover.Server.Replies;
using static System.FormattableString;

namespace Handover.Server.Requests;

/// <summary>A schedule, and the scenario in which to follow it.</summary>
/// <param name="Scenario">Its notices include those of the schedule.</param>
/// <param name="File">The schedule's name in messages.</param>
/// <param name="LineWord">What its lines are called.</param>
internal sealed record GivenSchedule(Scenario Scenario, IReadOnlyList<ScheduleRow> Rows, string File, string LineWord);

/// <summary>Reads a request to score a schedule.</summary>
internal static class ScoreReader
{
    private const string Field = "schedule";

    // Files round their times to a millisecond, and a row that was rounded up must not miss its step.
    private const double RoundingS = 0.0005 + 1e-6;

    public static GivenSchedule Read(V1.ScoreScheduleRequest request, Limits limits)
    {
        var given = request.Scenario ?? new();
        var tables = Check.In("scenario", () => new ScenarioTables(new() { TableOptions = given.TableOptions }));
        var (rows, origin) = tables.Read(Field, request.Schedule, TableKind.Schedule)
            ?? throw Refusal.Invalid(Field, "is missing; give a table of time, terminal and satellite");
        if (rows.Count == 0)
        {
            throw Refusal.Invalid(Field, $"cannot be used: {origin.File}: the table has no rows");
        }

        var usual = ScenarioReader.Read(given, limits);
        var fitted = Fitted(given, usual, rows);
        var scenario = StatedIn(fitted) == StatedIn(given) ? usual : ScenarioReader.Read(fitted, limits);
        var names = new ScheduleNames(scenario);
        List<ScheduleRow> schedule = [.. rows.Select(ReadRow).OrderBy(row => row.Time)];
        var doubts = new[] { AssumedRange(scenario, usual), EarlyEnd(schedule, scenario), names.Unmentioned() }.OfType<string>()
            .Select(doubt => new Notice(NoticeKind.SuspectSchedule, $"{origin.File}: {doubt}", File: origin.File));
        scenario = scenario with { Notices = [.. scenario.Notices, .. tables.Notices, .. doubts] };
        return new(scenario, schedule, origin.File, origin.LineWord);

        ScheduleRow ReadRow(TerminalRow row)
        {
            try
            {
                var choice = new Choice(names.TerminalOf(row.Id), names.SatelliteOf(row.Satellite));
                return new(TimeOf(row, scenario.Start) - RoundingS, choice, row.Line);
            }
            catch (Refusal refusal)
            {
                throw Refusal.Invalid(Field, $"cannot be used: {origin.File}: {origin.LineWord} {row.Line}: {refusal.Message}");
            }
        }
    }

    private static double TimeOf(TerminalRow row, double start) =>
        row.Time is { } time ? Timeline.ToSeconds(time) : start + row[Quantity.ElapsedS]!.Value;

    // A message's own equality takes a duration of 0 for one that is left out.
    private static (bool HasStart, bool HasDuration, bool HasStep) StatedIn(V1.Scenario scenario) =>
        (scenario.StartTime is not null, scenario.HasDurationS, scenario.HasStepS);

    // What the request leaves open is the schedule's own, unless a simulation's default gives the same steps.
    private static V1.Scenario Fitted(V1.Scenario given, Scenario usual, IReadOnlyList<TerminalRow> rows)
    {
        var fitted = given.Clone();
        var hasTracks = given.Tracks.Count > 0 || given.TrackTable is not null;
        var start = usual.Start;
        var firstTime = rows.Min(row => row.Time);
        if (given.StartTime is null && !hasTracks && firstTime is { } first
            && Math.Abs(Timeline.ToSeconds(first) - start) > RoundingS)
        {
            start = Timeline.ToSeconds(first);
            fitted.StartTime = Reply.Time(start);
        }

        double[] times = [.. rows.Select(row => TimeOf(row, start)).Distinct().Order()];
        var stepS = usual.StepS;
        if (!given.HasStepS && RestatesChoices(rows) && EvenSpacing(times) is { } spacingS)
        {
            fitted.StepS = stepS = spacingS;
        }

        var lastStep = Math.Max(0, Math.Ceiling((times[^1] - RoundingS - start) / stepS));
        if (!given.HasDurationS && !hasTracks && lastStep + 1 != (usual with { StepS = stepS }).StepCount)
        {
            fitted.DurationS = lastStep * stepS;
        }

        return fitted;
    }

    // A table of changes alone says nothing of the steps between them.
    private static bool RestatesChoices(IReadOnlyList<TerminalRow> rows) =>
        rows.GroupBy(row => row.Id, row => row.Satellite).Any(own => own.Zip(own.Skip(1)).Any(two => two.First == two.Second));

    private static double? EvenSpacing(double[] times)
    {
        var spacingS = (times[^1] - times[0]) / (times.Length - 1);
        return Array.Find<double?>([Math.Round(spacingS, 3), spacingS], Fits);

        bool Fits(double? stepS) => stepS >= 0.001
            && times.Index().All(time => Math.Abs(times[0] + time.Index * stepS.Value - time.Item) <= 2 * RoundingS);
    }

    private static string? EarlyEnd(List<ScheduleRow> schedule, Scenario scenario) =>
        schedule[^1].Time + RoundingS is var last && last < scenario.Start - scenario.StepS
            ? $"its last row is at {Timeline.ToText(last)}, but the run starts at {Timeline.ToText(scenario.Start)}, "
                + "so each terminal keeps its last satellite throughout"
            : null;

    private static string? AssumedRange(Scenario scenario, Scenario usual) =>
        (scenario.Start, scenario.DurationS, scenario.StepS) == (usual.Start, usual.DurationS, usual.StepS)
            ? null
            : Invariant($"going by its rows, it was scored from {Timeline.ToText(scenario.Start)} for {scenario.DurationS:0.###} s ")
                + Invariant($"in steps of {scenario.StepS:0.######} s; start_time, duration_s and step_s set these");
}
