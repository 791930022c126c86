namespace Handover.Cli.Tests;

public sealed class ScoreCommandTests : ToolTest
{
    [Fact]
    public async Task A_decisions_file_scores_as_its_simulation_with_no_violation()
    {
        string[] scenario = ["--terminals", Example("four-sites.csv"), "--tracks", Example("ferry.csv"), "--step-s", "60"];
        var simulated = (await RunAsync<SimulateResponse>(["simulate", .. scenario, "--decisions", "ours.csv"])).Summary;

        var scored = (await RunAsync<ScoreScheduleResponse>(["score", .. scenario, "--schedule", "ours.csv", "--decisions", "scored.csv"])).Summary;

        Assert.Equal((0, 0), (scored.ViolationCount, scored.AvoidableOutageCount));
        Assert.Equal(simulated.Notices, scored.Notices);
        Assert.Equal(
            (simulated.DurationS, simulated.HandoverCount, simulated.ServiceTimeS, simulated.MeanSnr, simulated.Stretches),
            (scored.DurationS, scored.HandoverCount, scored.ServiceTimeS, scored.MeanSnr, scored.Stretches));
        Assert.Equal(ReadCsv("ours.csv").Select(row => row["satellite"]), ReadCsv("scored.csv").Select(row => row["satellite"]));
    }

    [Fact]
    public async Task The_screen_has_the_violations_and_our_policies_and_a_fault_names_its_line()
    {
        string[] score = ["score", "--terminals", Write("sites.csv", "id,lat,lon\na,0,0"), "--duration-s", "9", "--schedule"];

        var (_, output, warnings) = await TryAsync([.. score, Write("s.csv", "elapsed_s,terminal,satellite\n0,a,p0s0\n6,a,p0s9")]);
        var (exitCode, _, errors) = await TryAsync([.. score, Write("bad.csv", "elapsed_s,terminal,satellite\n0,a,p0s0\n6,b,p0s9")]);

        Assert.Matches(@"(?s)Violations +4 of 10 .*00:00:06.000Z +4 +a +p0s9 +below-mask +3.*the schedule.*demand-aware.*planned", output);
        Assert.Contains("the lower bound does not apply", warnings);
        Assert.Equal(1, exitCode);
        Assert.StartsWith("error: bad.csv: line 3: terminal is \"b\"", errors);
    }
}
