using Handover.Server.Security;

namespace Handover.Server.Tests;

public sealed class ListRunsTests : ServerTest
{
    private const string Own = "the-first-users-token";
    private const string Other = "the-second-users-token";

    protected override ServerOptions Options => new() { Tokens = new BearerTokens($"{Own}\n{Other}") };

    [Fact]
    public async Task Pages_hold_each_of_a_tokens_runs_once_while_others_come_and_go()
    {
        using var own = Connect(Own);
        using var other = Connect(Other);
        await other.CreateRunAsync(new() { RunId = "c2" }, Cancellation);
        foreach (var id in "edcba")
        {
            await own.CreateRunAsync(new() { RunId = $"{id}" }, Cancellation);
        }

        var first = await own.ListRunsAsync(new() { PageSize = 2 }, Cancellation);
        await own.DeleteRunAsync(new() { RunId = "a" }, Cancellation);
        await own.DeleteRunAsync(new() { RunId = "b" }, Cancellation);
        var second = await own.ListRunsAsync(new() { PageSize = 3, PageToken = first.NextPageToken }, Cancellation);

        Assert.Equal(["a", "b", "c", "d", "e"], first.Runs.Concat(second.Runs).Select(run => run.RunId));
        Assert.Empty(second.NextPageToken);
        Assert.Equal("c2", Assert.Single((await other.ListRunsAsync(new(), Cancellation)).Runs).RunId);
        await RefusedAsync(StatusCode.NotFound, "no such run", () =>
            other.WatchRunAsync(new() { RunId = "c" }, Cancellation).FirstAsync(Cancellation).AsTask());
    }

    [Fact]
    public async Task A_run_is_listed_as_of_its_last_step_even_while_it_takes_the_next()
    {
        using var own = Connect(Own);
        await using var run = await own.StartRunAsync(new() { Policy = Policy.Hysteresis }, Cancellation);
        var result = await run.StepAsync(new() { ElapsedS = 5, Terminals = { Sites.At("a", 0, 0) } }, Cancellation);
        await own.CreateRunAsync(new() { RunId = "slow", Scenario = Slow }, Cancellation);
        var stepping = own.StepRunAsync(new() { RunId = "slow", Step = new() { ElapsedS = 0 } }, Cancellation);
        Http.DefaultRequestHeaders.Authorization = new("Bearer", Own);
        await Calls.UntilAsync(async () => (await Http.GetStringAsync("/metrics", Cancellation)).Split('\n')
            .Any(line => line.StartsWith("handover_solves", StringComparison.Ordinal) && line.Contains("} 1")));

        var runs = (await own.ListRunsAsync(new(), Cancellation)).Runs;

        var expected = new ListedRun
        {
            RunId = run.Run.RunId,
            Incarnation = run.Run.Incarnation,
            Policy = Policy.Hysteresis,
            StartTime = run.Run.StartTime,
            LastSequence = 1,
            LastTime = result.Time,
            TerminalCount = 1,
            SatelliteCount = 190,
            HasWriter = true,
        };
        Assert.Equal(expected, runs[0]);
        Assert.Equal(("slow", 0, false), (runs[1].RunId, runs[1].LastSequence, runs[1].HasWriter));
        await own.DeleteRunAsync(new() { RunId = "slow" }, Cancellation);
        await RefusedAsync(StatusCode.NotFound, "no such run", () => stepping);
    }
}
