using System.Text.Json;

namespace Handover.Server.Tests;

public sealed class WatchTests : ServerTest
{
    protected override ServerOptions Options => new() { Limits = new() { MaxWatchers = 100 } };

    [Fact]
    public async Task A_watcher_gets_the_assignment_then_every_result_and_then_the_end()
    {
        var (start, steps) = AsLive(Eventful(Policy.DemandAware, seed: 1, stepCount: 60));
        var run = await Client.StartRunAsync(start, Cancellation);
        await using var watch = Watch(new() { RunId = run.Run.RunId });
        var first = (await NextAsync(watch)).Assignment;

        List<StepResult> written = [];
        foreach (var step in steps)
        {
            written.Add(await run.StepAsync(step, Cancellation));
        }

        await run.DisposeAsync();
        var rest = await RestAsync(watch);

        Assert.Equal((0, 30, 0, 0), (first.Sequence, first.TerminalCount, first.ServedCount, first.OutageCount));
        Assert.Equal(start.Terminals.Select(terminal => terminal.Id), first.Terminals.Select(terminal => terminal.Id));
        Assert.Equal(written, rest[..^1].Select(message => message.Result));
        Assert.All(rest, message => Assert.Equal(0, message.MissedStepCount));
        Assert.Contains("ended after step 60", Assert.Single(rest[^1].Notices, notice => notice.Kind == NoticeKind.RunEnded).Message);
    }

    [Theory]
    [InlineData(Policy.DemandAware, 2)]
    [InlineData(Policy.LookAhead, 3)]
    public async Task The_assignment_is_what_the_decisions_so_far_add_up_to(Policy policy, int seed)
    {
        var (start, steps) = AsLive(Eventful(policy, seed, stepCount: 12));
        await using var run = await Client.StartRunAsync(start, Cancellation);
        var handoverCount = 0;
        foreach (var step in steps)
        {
            var result = await run.StepAsync(step, Cancellation);
            var assignment = await AssignmentAsync(run.Run.RunId, new());
            handoverCount += result.HandoverCount;

            var present = result.Decisions.Where(decision => decision.Event != Event.Leave).ToList();
            Assert.Equal(
                present.Select(decision => (decision.TerminalId, decision.SatelliteId, decision.OutageReason)),
                assignment.Terminals.Select(terminal => (terminal.Id, terminal.SatelliteId, terminal.OutageReason)));
            Assert.Equal(
                present.Where(decision => decision.Link is not null).CountBy(decision => decision.SatelliteId).ToDictionary(),
                assignment.Satellites.ToDictionary(satellite => satellite.Id, satellite => satellite.Load));
            Assert.Equal(
                (result.Time, result.ServedCount, result.OutageCount, handoverCount),
                (assignment.Time, assignment.ServedCount, assignment.OutageCount, (int)assignment.TotalHandoverCount));
        }
    }

    [Fact]
    public async Task A_watcher_that_asks_for_no_terminals_takes_none_from_the_next()
    {
        await using var run = await Client.StartRunAsync(new() { Terminals = { Sites.At("a", 0, 0) } }, Cancellation);
        await using var brief = Watch(new() { RunId = run.Run.RunId, AssignmentOptions = new() { MaxTerminalCount = 0 } });
        Assert.Empty((await NextAsync(brief)).Assignment.Terminals);

        await using var whole = Watch(new() { RunId = run.Run.RunId });

        Assert.Single((await NextAsync(whole)).Assignment.Terminals);
    }

    [Fact]
    public async Task An_assignment_says_where_everything_is_at_its_time()
    {
        var ship = Sites.At("ship", 0, 350);
        ship.Velocity = new() { EastMPerS = 10 };
        var scenario = new Scenario { Terminals = { ship }, Satellites = { new SatelliteChange { Id = "p0s1", InService = false } } };
        await using var run = await Client.StartRunAsync(scenario, Cancellation);
        var before = await AssignmentAsync(run.Run.RunId, new() { IncludeIdleSatellites = true });
        await run.StepAsync(new() { ElapsedS = 0 }, Cancellation);
        var result = await run.StepAsync(new() { ElapsedS = 1000 }, Cancellation);

        var after = await AssignmentAsync(run.Run.RunId, new() { IncludeIdleSatellites = true });

        var listed = await Client.ListPositionsAsync(
            new() { Scenario = new() { StartTime = result.Time, DurationS = 0 } }, Cancellation).SingleAsync(Cancellation);
        Assert.Equal(
            listed.Positions.Select(position => (position.SatelliteId, position.LatitudeDeg, position.LongitudeDeg)),
            after.Satellites.Select(satellite => (satellite.Id, satellite.LatitudeDeg, satellite.LongitudeDeg)));
        Assert.All([before, after], both => Assert.Equal("p0s1", both.Satellites.Single(satellite => !satellite.InService).Id));

        // A degree of the equator is 111.3195 km.
        Assert.Equal(-10, before.Terminals[0].LongitudeDeg);
        Assert.Equal(-10 + 10 / 111.3195, after.Terminals[0].LongitudeDeg, 1e-6);
    }

    [Fact]
    public async Task A_sampled_assignment_lists_evenly_and_counts_all()
    {
        await using var run = await Client.StartRunAsync(new() { RandomTerminals = new() { Count = 100 } }, Cancellation);
        var result = await run.StepAsync(new() { ElapsedS = 0 }, Cancellation);

        var sampled = await AssignmentAsync(run.Run.RunId, new() { MaxTerminalCount = 4 });

        Assert.Equal(["r0", "r25", "r50", "r75"], sampled.Terminals.Select(terminal => terminal.Id));
        Assert.Equal((100, result.ServedCount), (sampled.TerminalCount, sampled.Satellites.Sum(satellite => satellite.Load)));
        Assert.Empty((await AssignmentAsync(run.Run.RunId, new() { MaxTerminalCount = 0 })).Terminals);
        Assert.Null((await Client.GetRunAsync(new() { RunId = run.Run.RunId }, Cancellation)).Assignment);
    }

    [Fact]
    public async Task A_hundred_watchers_change_no_decision_and_those_that_stall_are_told_what_they_missed()
    {
        // Each reply is 100 kB, so the unread ones fill every buffer on the way.
        var scenario = new Scenario { RandomTerminals = new() { Count = 1000 }, TerminalsPerSatellite = 8, StepS = 5, DurationS = 5 * 79 };
        var undisturbed = await Client.StepsAsync(scenario);
        await using var run = await Client.StartRunAsync(scenario, Cancellation);
        var stalled = Enumerable.Range(0, 10).Select(_ => Watch(new() { RunId = run.Run.RunId })).ToList();
        await Task.WhenAll(stalled.Select(NextAsync));
        var displays = Enumerable.Range(0, 90).Select(i => RestAsync(Watch(new()
        {
            RunId = run.Run.RunId,
            IntervalS = 0.1,
            AssignmentOptions = new() { MaxTerminalCount = i % 3 },
        }))).ToList();
        await UntilAsync("handover_watchers", 100);
        await RefusedAsync(StatusCode.ResourceExhausted, "--max-watchers", () => NextAsync(Watch(new() { RunId = run.Run.RunId })));

        foreach (var expected in undisturbed)
        {
            Assert.Equal(expected, Untimed(await run.StepAsync(new() { Time = expected.Time, IncludeUnchanged = true }, Cancellation)));
        }

        var reached = 0L;
        List<Notice> notices = [];
        while (reached < undisturbed.Count)
        {
            var message = await NextAsync(stalled[0]);
            reached += message.Result is null ? message.MissedStepCount : 1;
            notices.AddRange(message.Notices);
            Assert.Equal(reached, message.Result?.Sequence ?? message.Assignment.Sequence);
        }

        Assert.Matches(@"missed steps \d+ to \d+", notices.First(notice => notice.Kind == NoticeKind.MissedSteps).Message);
        await Client.DeleteRunAsync(new() { RunId = run.Run.RunId }, Cancellation);
        Assert.All(await Task.WhenAll(displays), messages =>
        {
            Assert.DoesNotContain(messages, message => message.Result is not null);
            Assert.Equal(undisturbed.Count, messages[0].Assignment.Sequence + messages.Sum(message => message.MissedStepCount));
        });
        await Task.WhenAll(stalled.Select(watch => watch.DisposeAsync().AsTask()));
        Elapsed += TimeSpan.FromMinutes(1);
        await UntilAsync("handover_watchers", 0);
        await UntilAsync("handover_memory_reserved_bytes", 0);
    }

    [Fact]
    public async Task Through_the_gateway_a_watch_can_be_taken_up_where_it_ended()
    {
        await Client.CreateRunAsync(new() { RunId = "r", Scenario = new() { Terminals = { Sites.At("a", 0, 0) } } }, Cancellation);
        for (var elapsedS = 0; elapsedS < 4; elapsedS++)
        {
            await Client.StepRunAsync(new() { RunId = "r", Step = new() { ElapsedS = elapsedS } }, Cancellation);
        }

        var (_, now) = await PostAsync("HandoverService/WatchRun", "{'run_id': 'r', 'duration_s': 0}");
        var (_, since) = await PostAsync("HandoverService/WatchRun", "{'run_id': 'r', 'duration_s': 0, 'after_sequence': 1}");

        Assert.Equal(["4"], Sequences(now, "assignment"));
        Assert.Equal(["2", "3", "4"], Sequences(since, "result"));

        static IEnumerable<string?> Sequences(string lines, string field) => lines.TrimEnd().Split('\n')
            .Select(line => JsonElement.Parse(line).GetProperty(field).GetProperty("sequence").GetString());
    }

    [Fact]
    public async Task Neither_watching_nor_listing_keeps_a_run_alive_and_a_watch_never_moves_to_a_namesake()
    {
        await Client.CreateRunAsync(new() { RunId = "r" }, Cancellation);
        Elapsed += TimeSpan.FromSeconds(800);
        await using var watch = Watch(new() { RunId = "r" });
        await NextAsync(watch);
        Assert.Single((await Client.ListRunsAsync(new(), Cancellation)).Runs);

        Elapsed += TimeSpan.FromSeconds(101);

        Assert.Empty((await Client.ListRunsAsync(new(), Cancellation)).Runs);
        await Client.CreateRunAsync(new() { RunId = "r" }, Cancellation);
        await Client.StepRunAsync(new() { RunId = "r", Step = new() { ElapsedS = 0 } }, Cancellation);
        var last = Assert.Single(await RestAsync(watch));
        Assert.Equal((WatchRunResponse.KindOneofCase.None, NoticeKind.RunEnded), (last.KindCase, last.Notices.Single().Kind));
    }

    [Fact]
    public async Task A_watch_does_not_hold_up_a_server_that_stops()
    {
        await Client.CreateRunAsync(new() { RunId = "r" }, Cancellation);
        using var call = new HandoverService.HandoverServiceClient(Channel).WatchRun(new() { RunId = "r" }, cancellationToken: Cancellation);
        await call.ResponseStream.MoveNext(Cancellation);

        var stopping = StopAsync();

        await RefusedAsync(StatusCode.Unavailable, "stopping", () => call.ResponseStream.MoveNext(Cancellation));
        await stopping;
    }

    [Theory]
    [InlineData("WatchRun", "{'run_id': 'other'}", 404, "no such run")]
    [InlineData("WatchRun", "{'run_id': 'r', 'interval_s': 0}", 400, "interval_s is 0; it must be between 0.1 and 3600")]
    [InlineData("WatchRun", "{'run_id': 'r', 'duration_s': 'NaN'}", 400, "duration_s is NaN")]
    [InlineData("WatchRun", "{'run_id': 'r', 'after_sequence': -1}", 400, "after_sequence is -1")]
    [InlineData("WatchRun", "{'run_id': 'r', 'after_sequence': 3}", 400, "last step is 0")]
    [InlineData("GetRun", "{'run_id': 'r', 'assignment_options': {'max_terminal_count': -1}}", 400, "max_terminal_count is -1")]
    [InlineData("ListRuns", "{'page_size': 1001}", 400, "page_size is 1001")]
    [InlineData("ListRuns", "{'page_token': 'r'}", 400, "must be the next_page_token")]
    public async Task A_bad_request_is_refused_by_its_field(string method, string json, int status, string message)
    {
        await Client.CreateRunAsync(new() { RunId = "r" }, Cancellation);

        var reply = await PostAsync($"HandoverService/{method}", json);

        Assert.Contains(message, reply.Body);
        Assert.Equal(status, reply.Status);
    }

    private static async Task<WatchRunResponse> NextAsync(IAsyncEnumerator<WatchRunResponse> watch)
    {
        Assert.True(await watch.MoveNextAsync().AsTask().WaitAsync(Patience, Cancellation));
        return watch.Current;
    }

    private static async Task<List<WatchRunResponse>> RestAsync(IAsyncEnumerator<WatchRunResponse> watch)
    {
        List<WatchRunResponse> messages = [];
        while (await watch.MoveNextAsync().AsTask().WaitAsync(Patience, Cancellation))
        {
            messages.Add(watch.Current);
        }

        return messages;
    }

    private IAsyncEnumerator<WatchRunResponse> Watch(WatchRunRequest request) =>
        Client.WatchRunAsync(request, Cancellation).GetAsyncEnumerator(Cancellation);

    private async Task<Assignment> AssignmentAsync(string runId, AssignmentOptions options) =>
        (await Client.GetRunAsync(new() { RunId = runId, AssignmentOptions = options }, Cancellation)).Assignment;
}
