using Handover.Core;
using Handover.Core.Links;
using Handover.Core.Orbits;
using Handover.Core.Policies;
using Handover.Core.Runs;
using static System.FormattableString;

namespace Handover.Server.Requests;

/// <summary>What came of reading a scenario's files.</summary>
/// <param name="RecordCount">Records in the element files, and of those, how many were skipped.</param>
internal sealed record Sources(
    int RecordCount, int SkippedCount, IReadOnlyList<Notice> Notices, IReadOnlyList<V1.TableReading> Tables,
    IReadOnlyList<V1.ColumnReading> Columns);

/// <summary>May refuse a scenario before its terminals are read, which takes longest.</summary>
/// <param name="given">With the rows of its tables.</param>
internal delegate void Foresight(Scenario withoutTerminals, V1.Scenario given);

/// <summary>
/// Checks a request's <c>scenario</c>, as scenario.proto states it, and maps it to Core. What is left out takes Core's
/// default.
/// </summary>
internal static class ScenarioReader
{
    private const double DayS = 86_400;

    public static Scenario Read(V1.Scenario? given, Limits limits, Foresight? foresee = null) =>
        Load(given, limits, foresee).Scenario;

    /// <summary>For a call that cannot follow a timeline or tracks, and must not pass over them in silence.</summary>
    /// <param name="advice">What to do instead.</param>
    public static Scenario ReadUnscheduled(V1.Scenario? given, Limits limits, string advice, Foresight? foresee = null) =>
        ScheduledField(given) is { } field
            ? throw Refusal.Invalid($"scenario.{field}", $"is for simulations; {advice}")
            : Read(given, limits, foresee);

    public static (Scenario Scenario, Sources Sources) Load(V1.Scenario? scenario, Limits limits, Foresight? foresee = null) =>
        Check.In("scenario", () =>
    {
        var tables = new ScenarioTables(scenario ?? new());
        try
        {
            return Load(tables, limits, foresee);
        }
        catch (Refusal refusal) when (tables.Locate(refusal) is { } located)
        {
            throw located;
        }
    });

    public static PolicyKind? Policy(V1.Policy policy) =>
        Check.Known("policy", policy) == V1.Policy.Unspecified ? null : (PolicyKind)policy;

    public static double? Demand(bool isPresent, double mbps) => Check.Range("demand_mbps", isPresent, mbps, 0);

    public static double? Frequency(bool isPresent, double ghz) => Check.Range("frequency_ghz", isPresent, ghz, 0.001, 1000);

    private static string? ScheduledField(V1.Scenario? given) => given switch
    {
        { Timeline.Count: > 0 } => "timeline",
        { Tracks.Count: > 0 } => "tracks",
        { ChangeTable: not null } => "change_table",
        { TrackTable: not null } => "track_table",
        _ => null,
    };

    private static (Scenario Scenario, Sources Sources) Load(ScenarioTables tables, Limits limits, Foresight? foresee)
    {
        var given = tables.Scenario;
        var randomCount = Check.Count(
            "random_terminals.count", given.RandomTerminals is not null, given.RandomTerminals?.Count ?? 0, 0) ?? 0;
        ChangesReader.LimitTerminals(
            randomCount > 0 ? "random_terminals.count" : "terminals", (long)given.Terminals.Count + randomCount, limits);
        var tracks = new TrackReader(given.Tracks);
        var start = Check.Time("start_time", given.StartTime) ?? tracks.FirstTime;
        var loaded = Check.In("constellation", () => ConstellationReader.Read(given.Constellation ?? new(), start, limits));
        var defaults = new Scenario(loaded.Constellation) { MaxDepartedTerminals = limits.MaxDepartedTerminals };
        var timed = WithTimes(
            WithRules(defaults, given, tables.ReadModcods()), given, start ?? loaded.Start, tracks.LastTime, limits);
        foresee?.Invoke(timed, given);
        var (initial, timeline) = ScheduleReader.Read(given, tracks, timed, limits);
        var sources = new Sources(
            loaded.RecordCount, loaded.SkippedCount, [.. loaded.Notices, .. tables.Notices], tables.Readings, tables.Columns);
        return (timed with
        {
            Initial = initial,
            Timeline = timeline,
            Notices = [.. sources.Notices, .. UnusedChanges(timed, timeline)]
        }, sources);
    }

    private static Scenario WithRules(Scenario paper, V1.Scenario s, ModcodTable? ownModcods)
    {
        var capS = Check.Range("time_left_cap_s", s.HasTimeLeftCapS, s.TimeLeftCapS, 1, DayS) ?? paper.TimeLeftCapS;
        var (hysteresis, planning) = (s.Hysteresis ?? new(), s.Planning ?? new());
        var scenario = paper with
        {
            Policy = Policy(s.Policy) ?? paper.Policy,
            DemandMbps = Demand(s.HasDemandMbps, s.DemandMbps) ?? paper.DemandMbps,
            Mask = Check.Degrees("min_elevation_deg", s.HasMinElevationDeg, s.MinElevationDeg, 0, 90) ?? paper.Mask,
            TimeLeftCapS = capS,
            MinTimeLeftS = Check.Range("min_time_left_s", s.HasMinTimeLeftS, s.MinTimeLeftS, 0, capS) ?? paper.MinTimeLeftS,
            SatelliteBandwidthMhz =
                Check.Range("satellite_bandwidth_mhz", s.HasSatelliteBandwidthMhz, s.SatelliteBandwidthMhz, 0, 1e6),
            HandoverPenalty =
                Check.Range("handover_penalty", s.HasHandoverPenalty, s.HandoverPenalty, 0, 1000) ?? paper.HandoverPenalty,
            InterruptionS = Check.Range("interruption_ms", s.InterruptionMs, 0, 1000 * DayS) / 1000,
            Gateways = GatewayReader.Read(s.Gateways),
            Link = LinkReader.Read(s, ownModcods),
            Hysteresis = new(
                Check.Range("hysteresis.margin_db", hysteresis.HasMarginDb, hysteresis.MarginDb, 0, 100)
                    ?? paper.Hysteresis.MarginDb,
                Check.Range("hysteresis.time_to_trigger_s", hysteresis.HasTimeToTriggerS, hysteresis.TimeToTriggerS, 0,
                    DayS) ?? paper.Hysteresis.TimeToTriggerS),
            Planning = new(
                Check.Count("planning.effort", planning.HasEffort, planning.Effort, 1, 10_000) ?? paper.Planning.Effort,
                Check.Range("planning.horizon_s", planning.HasHorizonS, planning.HorizonS, 1, DayS)),
        };

        // Left out, N depends on whether bandwidth is shared.
        return Check.Count("terminals_per_satellite", s.HasTerminalsPerSatellite, s.TerminalsPerSatellite, 0) is { } capacity
            ? scenario with { TerminalsPerSatellite = capacity }
            : scenario;
    }

    private static Scenario WithTimes(
        Scenario scenario, V1.Scenario given, double? givenStart, double? lastFix, Limits limits)
    {
        var start = givenStart ?? Timeline.Round(scenario.Start);
        var durationS = Check.Range("duration_s", given.HasDurationS, given.DurationS, 0)
            ?? (lastFix is { } last ? Math.Max(0, Math.Round(last - start, 6)) : scenario.DurationS);
        if (durationS > limits.MaxDays * DayS)
        {
            throw Refusal.PastLimit(
                "duration_s", Invariant($"comes to {durationS / DayS:G6} days"), limits.MaxDays, "--max-days");
        }

        var stepS = Check.Range("step_s", given.HasStepS, given.StepS, 0.001) ?? scenario.StepS;
        return scenario with { Start = start, DurationS = durationS, StepS = stepS };
    }

    private static IEnumerable<Notice> UnusedChanges(Scenario scenario, IReadOnlyList<TimedChanges> timeline)
    {
        // A change that falls between the last step and the end is what a step that does not divide the duration must lose.
        var end = scenario.Start + scenario.DurationS;
        if (timeline is [.., var last] && last.Time > end + 1e-3)
        {
            yield return new(
                NoticeKind.UnusedChanges,
                $"the timeline or the tracks go on until {Timeline.ToText(Timeline.Round(last.Time - 2e-7))}, but a "
                    + $"simulation ends at {Timeline.ToText(end)}; "
                + "set start_time and duration_s to use them all");
        }
    }
}
