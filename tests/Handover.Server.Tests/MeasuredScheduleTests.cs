namespace Handover.Server.Tests;

/// <summary>What real terminals did, beside our policies. docs/own-policy.md has these figures.</summary>
public sealed class MeasuredScheduleTests : ServerTest
{
    [Fact]
    public async Task A_Starlink_dish_keeps_the_rules_and_hands_over_ten_times_as_often_as_it_must()
    {
        var score = await ScoreAsync("starlink", "starlink-2024-07-17.tle");

        // The file has 293 connections. A terminal on its own does best by always taking the link that lasts longest.
        Assert.Equal((292, 0, 0), (score.Summary.HandoverCount, score.Summary.ViolationCount, score.Summary.OutageCount));
        Assert.Equal([28, 28, 286], score.Baselines.Select(baseline => baseline.HandoverCount));
        Assert.Equal(28, score.Summary.HandoverLowerBound);
    }

    [Fact]
    public async Task A_OneWeb_terminal_hands_over_as_max_elevation_does()
    {
        var score = await ScoreAsync("oneweb", "oneweb-2025-03-12.tle");
        var scenario = ScenarioOf("oneweb", "oneweb-2025-03-12.tle");
        scenario.StartTime = new() { Seconds = score.Summary.StartTime.Seconds - 60 };
        scenario.DurationS = 540;
        scenario.StepS = 0.25;

        var ours = (await Client.StepsAsync(scenario)).FindAll(step => step.HandoverCount > 0);

        Assert.Equal((3, 0, 0), (score.Summary.HandoverCount, score.Summary.ViolationCount, score.Summary.HandoverLowerBound));
        var rows = File.ReadLines(SharedData.PathOf("measured/oneweb-schedule.csv")).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.Equal(rows.Select(row => row[2]), ours.Select(step => step.Decisions[0].SatelliteId));
        Assert.All(rows.Zip(ours), pair => Assert.Equal(
            DateTimeOffset.Parse(pair.First[0], null), pair.Second.Time.ToDateTimeOffset(), TimeSpan.FromSeconds(2)));
    }

    private static Scenario ScenarioOf(string network, string elements) => new()
    {
        Constellation = new() { ElementFiles = { ElementFile.Load(SharedData.PathOf($"measured/{elements}")) } },
        TerminalTable = TableFile.Load(SharedData.PathOf($"measured/{network}-terminal.csv")),
        MinElevationDeg = 25,
        MinTimeLeftS = 1,
        DemandMbps = 0,
        Policy = Policy.MaxElevation,
        Planning = new() { Effort = 5 },
    };

    private async Task<ScoreScheduleResponse> ScoreAsync(string network, string elements)
    {
        var request = new ScoreScheduleRequest
        {
            Scenario = ScenarioOf(network, elements),
            Schedule = TableFile.Load(SharedData.PathOf($"measured/{network}-schedule.csv")),
        };
        return await Client.ScoreScheduleAsync(request, Cancellation).LastAsync(Cancellation);
    }
}
