using static Handover.Server.Tests.ChoiceTests;

namespace Handover.Server.Tests;

public sealed class ScoreTests : ServerTest
{
    // At the start p0s0 is straight above 0°N 0°E, and p0s9 is on the far side of the Earth.
    private static Scenario TwoAtOrigin => new() { Terminals = { Sites.At("a", 0, 0), Sites.At("b", 0, 0) } };

    [Theory]
    [InlineData(Policy.DemandAware, true)]
    [InlineData(Policy.DemandAware, false)]
    [InlineData(Policy.Planned, false)]
    public async Task Our_own_decisions_score_as_their_simulation(Policy policy, bool hasEveryStep)
    {
        // A file rounds these times up, past their steps.
        var scenario = Eventful(policy, seed: 4, stepCount: 25);
        scenario.StartTime = new() { Seconds = 1_800_000_000, Nanos = 123_600_000 };

        var score = await ScoreAsync(scenario, await ScheduleOfAsync(scenario, hasEveryStep));

        var (summary, planned) = (score.Summary, score.Baselines[1]);
        var expected = await Client.SummaryAsync(scenario);
        Assert.Equal(Comparable(expected), Comparable(summary));
        Assert.Equal(Comparable(expected), Comparable(score.Baselines.Single(baseline => baseline.Policy == policy)));
        Assert.Equal([Policy.DemandAware, Policy.Planned], score.Baselines.Select(baseline => baseline.Policy));
        Assert.True(summary is { Policy: Policy.Unspecified, HasViolationCount: true, ViolationCount: 0 });
        Assert.True(summary is { AvoidableOutageCount: 0, HasOptimalityGap: true });
        Assert.Equal(expected.Notices, summary.Notices.Where(notice => hasEveryStep || !notice.Message.Contains("no row for")));
        Assert.Equal(planned.HandoverLowerBound, summary.HandoverLowerBound);
        Assert.InRange(summary.HandoverLowerBound, 1, summary.HandoverCount + summary.ReattachCount);
    }

    [Fact]
    public async Task Violations_count_by_rule_as_unserved_and_the_bound_then_does_not_apply()
    {
        var scenario = TwoAtOrigin;
        scenario.MergeFrom(new Scenario { DurationS = 9, Policy = Policy.MaxElevation });

        var score = await ScoreAsync(scenario, "elapsed_s,terminal,satellite\n0,a,p0s0\n0,b,p0s9\n3,b,p0s0\n8,a,");

        var summary = score.Summary;
        Assert.Equal((8, 10, 10, 10), (summary.ViolationCount, summary.ServedCount, summary.OutageCount, summary.AvoidableOutageCount));
        Assert.Equal([(Reason.BelowMask, 3), (Reason.SatelliteFull, 5)], summary.ViolationsByRule.Select(rule => (rule.Reason, rule.ViolationCount)));
        Assert.Equal(
            [(0, 3, "b", "p0s9", Reason.BelowMask, 3), (3, 5, "b", "p0s0", Reason.SatelliteFull, 4)],
            summary.Violations.Select(one => ((one.StartTime - summary.StartTime).Seconds, one.StepCount, one.TerminalId, one.SatelliteId, one.Reason, one.Line)));
        Assert.True(summary is { HasHandoverLowerBound: true, HasOptimalityGap: false });
        Assert.Contains("serves 10 terminal-steps where 20 could be", Assert.Single(summary.Notices, one => one.Kind == NoticeKind.FewerServed).Message);
        Assert.Equal([Policy.DemandAware, Policy.Planned, Policy.MaxElevation], score.Baselines.Select(baseline => baseline.Policy));
    }

    [Fact]
    public async Task The_bound_does_not_apply_to_a_schedule_that_serves_a_lower_class_in_place_of_a_higher()
    {
        // Only p0s0 is above this mask, and it has one place.
        var scenario = new Scenario(TwoAtOrigin) { DurationS = 4, MinElevationDeg = 80 };
        scenario.Terminals[1].Priority = 1;

        var score = await ScoreAsync(scenario, "elapsed_s,terminal,satellite\n0,a,p0s0\n0,b,");

        Assert.Equal((5, 5), (score.Summary.ServedCount, score.Baselines[1].ServedCount));
        Assert.True(score.Summary is { AvoidableOutageCount: 5, ViolationCount: 0, HasOptimalityGap: false });
        Assert.Contains(score.Summary.Notices, notice => notice.Message.Contains("0 terminal-steps of priority 1 or above where 5"));
    }

    [Theory]
    [InlineData("{'satellite_bandwidth_mhz': 150}")]
    [InlineData("{'gateways': [{'id': 'g', 'latitude_deg': 10, 'longitude_deg': 10, 'antenna_count': 4}]}")]
    public async Task Our_own_decisions_score_as_their_simulation_where_there_is_no_bound(string network)
    {
        var scenario = Eventful(Policy.DemandAware, seed: 6, stepCount: 15);
        scenario.MergeFrom(Json<Scenario>(network));

        var score = await ScoreAsync(scenario, await ScheduleOfAsync(scenario, hasEveryStep: true));

        Assert.Equal(Comparable(await Client.SummaryAsync(scenario)), Comparable(score.Summary));
        Assert.True(score.Summary is { ViolationCount: 0, OutageCount: > 0, HasHandoverLowerBound: false, HasOptimalityGap: false });
    }

    [Theory]
    [InlineData("00:01:00 p0s0, 00:01:10 p0s0, 00:01:20 p0s0", 20, 3)]
    [InlineData("00:01:00 p0s0, 00:01:10 , 00:01:20 p0s0", 20, 21)]
    [InlineData("00:01:00 p0s0, 00:01:02.5 p0s0, 00:01:20.5 p0s0", 21, 22)]
    [InlineData("00:01:00 p0s0", 0, 1)]
    public async Task What_is_left_open_is_taken_from_the_schedule_and_said(string rows, double durationS, long stepCount)
    {
        var lines = rows.Split(", ").Select(row => $"2000-01-01T{row.Replace(" ", "Z,a,")}");

        var summary = (await ScoreAsync(TwoAtOrigin, $"time,terminal,satellite\n{string.Join('\n', lines)}")).Summary;

        Assert.Equal((946_684_860, durationS, stepCount), (summary.StartTime.Seconds, summary.DurationS, summary.StepCount));
        Assert.Contains(summary.Notices, notice => notice.Message.Contains($"for {durationS} s in steps of"));
        Assert.Contains(summary.Notices, notice => notice.Message.Contains("no row for the terminal \"b\""));
    }

    [Fact]
    public async Task A_schedule_that_ends_before_the_run_begins_is_pointed_out()
    {
        var scenario = new Scenario(TwoAtOrigin) { StartTime = new() { Seconds = 946_684_900 } };

        var summary = (await ScoreAsync(scenario, "time,terminal,satellite\n2000-01-01T00:00:00Z,a,p0s0")).Summary;

        Assert.Equal(1, summary.StepCount);
        Assert.Contains(summary.Notices, notice => notice.Message.Contains("but the run starts at 2000-01-01T00:01:40"));
    }

    [Theory]
    [InlineData("900")]
    [InlineData("00900")]
    [InlineData("900.0")]
    [InlineData("Test Object")]
    public async Task A_satellite_goes_by_its_catalogue_number_or_its_name(string cell)
    {
        const string Omm = "OBJECT_NAME,NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,"
            + "ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR\nTEST OBJECT,900,2026-01-01T00:00:00,14,0.001,90,0,0,90,0";
        var scenario = new Scenario
        {
            Constellation = new() { ElementFiles = { new ElementFile { Content = ByteString.CopyFromUtf8(Omm) } } },
            Terminals = { Sites.At("north-pole", 90, 0) },
            DurationS = 4,
        };

        var summary = (await ScoreAsync(scenario, $"elapsed_s,terminal,satellite\n0,north-pole,{cell}")).Summary;

        Assert.Equal((5, 0), (summary.ServedCount, summary.ViolationCount));
    }

    [Fact]
    public async Task Rows_that_hold_in_no_step_are_pointed_out()
    {
        var scenario = TwoAtOrigin;
        scenario.MergeFrom(new Scenario { DurationS = 20, StepS = 10 });

        var summary = (await ScoreAsync(scenario, "elapsed_s,terminal,satellite\n0,a,p0s0\n0,b,\n12,a,p0s9\n15,a,p0s0\n50,a,p0s1")).Summary;

        Assert.Equal(0, summary.ViolationCount);
        Assert.Contains(summary.Notices, notice => notice.Line == 4 && notice.Message.Contains("holds in no step (and likewise for 1 more)"));
    }

    [Theory]
    [InlineData("id;Terminal;Sat ID;Elapsed (min);lat;lon\n1;a;p0s0;0;x;y\n2;a;NaN;0,5;x;y\n3;b;;1;x;y")]
    [InlineData("[{\"elapsed_s\": 60, \"terminal_id\": \"b\", \"satellite_id\": null}, {\"elapsed_s\": 30, \"terminal_id\": \"a\"},"
        + "{\"elapsed_s\": 0, \"terminal_id\": \"a\", \"satellite_id\": \"p0s0\", \"previous_satellite_id\": \"p0s9\"}]")]
    public async Task A_schedule_is_read_as_any_table(string text)
    {
        var summary = (await ScoreAsync(TwoAtOrigin, text)).Summary;

        Assert.Equal((61, 30, 0), (summary.StepCount, summary.ServedCount, summary.ViolationCount));
    }

    [Theory]
    [InlineData("elapsed_s,terminal,satellite\n0,a,p0s0\n1,x,p0s0", "s.csv: line 3: terminal is \"x\", which is not in the scenario")]
    [InlineData("elapsed_s,terminal,satellite\n0,a,-1", "s.csv: line 2: satellite is \"-1\", which is not in the constellation")]
    [InlineData("elapsed_s,terminal,satellite\n0,,p0s0", "line 2: terminal is empty")]
    [InlineData("elapsed_s,terminal,satellite\n#DIV/0!,a,p0s0\n5,a,", "line 2: elapsed_s is \"#DIV/0!\"")]
    [InlineData("elapsed_s,terminal,beam\n0,a,p0s0", "found no column for satellite")]
    [InlineData("time,terminal,satellite\n0,a,p0s0", "line 2: the time \"0\" is a bare number")]
    [InlineData("elapsed_s,terminal,satellite\n", "the table has no rows")]
    public async Task A_bad_schedule_is_refused_with_its_line(string text, string complaint) =>
        await RefusedAsync(StatusCode.InvalidArgument, complaint, () => ScoreAsync(TwoAtOrigin, text));

    [Fact]
    public async Task A_request_needs_a_schedule()
    {
        var (status, body) = await PostAsync("HandoverService/ScoreSchedule", "{}");

        Assert.Equal(400, status);
        Assert.Contains("schedule is missing", body);
    }

    private async Task<string> ScheduleOfAsync(Scenario scenario, bool hasEveryStep)
    {
        var rows = from step in await Client.StepsAsync(scenario)
                   let time = $"{step.Time.ToDateTime().AddTicks(5000):yyyy-MM-ddTHH:mm:ss.fff}Z"
                   from decision in step.Decisions
                   where hasEveryStep || decision.SatelliteId != decision.PreviousSatelliteId
                   select $"{time},{decision.TerminalId},{decision.SatelliteId}";
        return $"time,terminal,satellite\n{string.Join('\n', rows)}";
    }

    private async Task<ScoreScheduleResponse> ScoreAsync(Scenario scenario, string text)
    {
        var schedule = new TableFile { Name = "s.csv", Content = ByteString.CopyFromUtf8(text) };
        return await Client.ScoreScheduleAsync(new() { Scenario = scenario, Schedule = schedule }, Cancellation).LastAsync(Cancellation);
    }
}
