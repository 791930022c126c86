namespace Handover.Server.Tests;

public sealed class ChoiceTests : ServerTest
{
    // At the start p0s0 is straight above 0°N 0°E, and p0s9 is on the far side of the Earth.
    private static Scenario ThreeAtOrigin => new() { Terminals = { Sites.At("a", 0, 0), Sites.At("b", 0, 0), Sites.At("c", 0, 0) } };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Choosing_what_demand_aware_decided_reproduces_its_summary(int seed)
    {
        var scenario = Eventful(Policy.DemandAware, seed, stepCount: 30);
        var decided = await Client.StepsAsync(scenario);
        var (start, steps) = AsLive(scenario);
        start.Policy = Policy.LookAhead;

        await using var run = await Client.StartRunAsync(start, Cancellation);
        foreach (var (step, result) in steps.Zip(decided))
        {
            step.Choices.Add(Staying(result).Select(one => Choose(one.TerminalId, one.SatelliteId)));
            await run.StepAsync(step, Cancellation);
        }

        var expected = await Client.SummaryAsync(scenario);
        Assert.True(expected is { HandoverCount: > 0, OutageCount: > 0 });
        Assert.Equal(Comparable(expected), Comparable(await run.GetSummaryAsync(cancellationToken: Cancellation)));
    }

    [Theory]
    [InlineData(Policy.DemandAware)]
    [InlineData(Policy.Hysteresis)]
    [InlineData(Policy.LookAhead)]
    public async Task A_preview_changes_nothing_and_tells_what_the_step_decides(Policy policy)
    {
        var scenario = Eventful(policy, seed: 3, stepCount: 8);
        scenario.Planning.HorizonS = 200;
        var undisturbed = await Client.StepsAsync(scenario);
        var (start, steps) = AsLive(scenario);

        await using var run = await Client.StartRunAsync(start, Cancellation);
        foreach (var (step, expected) in steps.Zip(undisturbed))
        {
            var other = new Step { ElapsedS = step.ElapsedS + 500, Terminals = { Sites.At("stranger", 10, 10) } };
            other.Choices.Add(Choose("t0", ""));
            await Client.PreviewStepAsync(new() { RunId = run.Run.RunId, Step = other }, Cancellation);
            var preview = await run.PreviewAsync(step, cancellationToken: Cancellation);

            Assert.Equal(expected, Untimed(preview.Result));
            Assert.Equal(expected, Untimed(await run.StepAsync(step, Cancellation)));
            Assert.Equal(
                Staying(expected).Select(one => (one.TerminalId, one.PreviousSatelliteId, one.SatelliteId)),
                preview.Terminals.Select(one => (one.TerminalId, one.SatelliteId, one.DecidedSatelliteId)));
        }
    }

    [Fact]
    public async Task A_preview_lists_the_allowed_links_with_their_load_and_the_dwell_time()
    {
        var scenario = ThreeAtOrigin;
        scenario.TerminalsPerSatellite = 3;
        await using var run = await Client.StartRunAsync(scenario, Cancellation);
        Choice[] choices = [Choose("a", "p0s0"), Choose("b", "p0s0"), Choose("c", "")];
        await run.StepAsync(new() { ElapsedS = 5, Choices = { choices } }, Cancellation);

        var preview = await run.PreviewAsync(new() { ElapsedS = 35 }, candidateCount: 100, Cancellation);
        var allowed = await AllowedAsync(scenario, run.Run, 35);

        var (a, c) = (preview.Terminals[0], preview.Terminals[2]);
        Assert.Equal(("p0s0", 30, "p0s0", "", 0), (a.SatelliteId, a.DwellS, a.DecidedSatelliteId, c.SatelliteId, c.DwellS));
        Assert.Equal(("p0s0", 2, 1), (a.Candidates[0].SatelliteId, a.Candidates[0].Load, a.Candidates[0].Room));
        Assert.Equal(
            allowed.Where(link => link.TerminalId == "c").OrderByDescending(link => link.Link.TimeLeftS)
                .Select(link => (link.SatelliteId, link.Link)),
            c.Candidates.Select(candidate => (candidate.SatelliteId, candidate.Link)));
        Assert.Equal(2, (await run.PreviewAsync(new() { ElapsedS = 35 }, 2, Cancellation)).Terminals[2].Candidates.Count);
    }

    [Fact]
    public async Task A_full_satellite_goes_to_the_higher_class_then_to_its_holder_then_to_the_earlier_choice()
    {
        await using var run = await Client.StartRunAsync(ThreeAtOrigin, Cancellation);

        Assert.Equal("b", await WinnerAsync(new() { ElapsedS = 0 }, "b", "a", "c"));
        Assert.Equal("b", await WinnerAsync(new() { ElapsedS = 1 }, "a", "c", "b"));
        Assert.Equal("c", await WinnerAsync(Json<Step>("{'elapsed_s': 2, 'terminals': [{'id': 'c', 'priority': 1}]}"), "a", "b", "c"));

        async Task<string> WinnerAsync(Step step, params string[] order)
        {
            step.DropOnBadChoice = step.IncludeUnchanged = true;
            step.Choices.Add(order.Select(id => Choose(id, "p0s0")));
            var result = await run.StepAsync(step, Cancellation);
            Assert.Equal([Reason.SatelliteFull, Reason.SatelliteFull], result.SkippedChoices.Select(one => one.Reason));
            return Assert.Single(result.Decisions, one => one.SatelliteId != "").TerminalId;
        }
    }

    [Theory]
    [InlineData("'choices': [{'terminal_id': 'b'}, {'terminal_id': 'a', 'satellite_id': 'p0s9'}]",
        "step.choices[1] gives \"a\" the satellite \"p0s9\", which is below its elevation mask (below-mask)")]
    [InlineData("'choices': [{'terminal_id': 'a', 'satellite_id': 'p0s0'}, {'terminal_id': 'b', 'satellite_id': 'p0s0'}]",
        "step.choices[1] gives \"b\" the satellite \"p0s0\", which is full")]
    [InlineData("'choices': [{'terminal_id': 'a', 'satellite_id': 'p0s0'}], 'terminals': [{'id': 'a', 'demand_mbps': 2000}]",
        "(demand-not-met)")]
    [InlineData("'choices': [{'terminal_id': 'a', 'satellite_id': 'x'}], 'skip_bad_choices': true",
        "step.choices[0].satellite_id is \"x\"")]
    [InlineData("'choices': [{'terminal_id': 'x'}]", "step.choices[0].terminal_id is \"x\", which is not in the run")]
    [InlineData("'choices': [{'terminal_id': 'a'}], 'removed_terminal_ids': ['a']", "leaves the run in this step")]
    [InlineData("'choices': [{'terminal_id': 'a'}, {'terminal_id': 'a'}]",
        "step.choices[1].terminal_id is \"a\", which has an earlier choice")]
    [InlineData("'skip_bad_choices': true, 'drop_on_bad_choice': true", "step.drop_on_bad_choice is set, and so is skip_bad_choices")]
    public async Task A_bad_choice_rejects_its_step_and_its_preview_and_changes_nothing(string fields, string complaint)
    {
        var step = Json<Step>($"{{'elapsed_s': 0, {fields}}}");
        await using var run = await Client.StartRunAsync(ThreeAtOrigin, Cancellation);

        await RefusedAsync(StatusCode.InvalidArgument, complaint, () => run.PreviewAsync(step, cancellationToken: Cancellation));
        await RefusedAsync(StatusCode.InvalidArgument, complaint, () => run.StepAsync(step, Cancellation));

        var undisturbed = await Client.StepsAsync(new(ThreeAtOrigin) { DurationS = 0 });
        Assert.Equal(undisturbed[0], Untimed(await run.StepAsync(new() { ElapsedS = 0 }, Cancellation)));
    }

    [Fact]
    public async Task A_step_with_choices_can_be_sent_again_but_not_with_others_nor_as_a_preview()
    {
        await Client.CreateRunAsync(new() { RunId = "r", Scenario = ThreeAtOrigin }, Cancellation);
        var step = new Step { Sequence = 1, ElapsedS = 0, SkipBadChoices = true, Choices = { Choose("a", "p0s9") } };
        var first = await Client.StepRunAsync(new() { RunId = "r", Step = step }, Cancellation);

        var skipped = Assert.Single(first.Result.SkippedChoices);
        Assert.Equal(new() { TerminalId = "a", SatelliteId = "p0s9", Reason = Reason.BelowMask }, skipped);
        Assert.Equal(3, first.Result.ServedCount);
        Assert.Equal(first, await Client.StepRunAsync(new() { RunId = "r", Step = step }, Cancellation));
        await RefusedAsync(StatusCode.FailedPrecondition, "the run's next is 2",
            () => Client.PreviewStepAsync(new() { RunId = "r", Step = step }, Cancellation));
        step.Choices[0].SatelliteId = "p0s0";
        await RefusedAsync(StatusCode.FailedPrecondition, "a different step",
            () => Client.StepRunAsync(new() { RunId = "r", Step = step }, Cancellation));
    }

    [Theory]
    [InlineData("{'run_id': 'r'}", 400, "step is missing")]
    [InlineData("{'run_id': 'r', 'step': {'elapsed_s': 0}, 'candidate_count': -1}", 400, "candidate_count is -1")]
    [InlineData("{'run_id': 'other', 'step': {'elapsed_s': 0}}", 404, "there is no such run")]
    [InlineData("{'run_id': 'r', 'step': {'elapsed_s': 0, 'choices': [{'terminal_id': 'c', 'satellite_id': 'p0s0'}]}}", 200, "p0s0")]
    public async Task A_preview_can_be_asked_for_in_json(string request, int expectedStatus, string bodyHas)
    {
        await Client.CreateRunAsync(new() { RunId = "r", Scenario = ThreeAtOrigin }, Cancellation);

        var (status, body) = await PostAsync("HandoverService/PreviewStep", request);

        Assert.Contains(bodyHas, body);
        Assert.Equal(expectedStatus, status);
    }

    [Fact]
    public async Task A_stream_previews_no_run_but_its_own()
    {
        using var call = new HandoverService.HandoverServiceClient(Channel).StreamHandovers(cancellationToken: Cancellation);
        await call.RequestStream.WriteAsync(new() { Create = new() { RunId = "r", Scenario = ThreeAtOrigin } }, Cancellation);
        await call.RequestStream.WriteAsync(new() { Preview = new() { RunId = "other", Step = new() { ElapsedS = 0 } } }, Cancellation);
        await call.ResponseStream.MoveNext(Cancellation);

        await RefusedAsync(StatusCode.InvalidArgument, "preview.run_id is \"other\"", () => call.ResponseStream.MoveNext(Cancellation));
    }

    [Fact]
    public async Task A_large_preview_comes_in_parts_that_join_to_the_whole()
    {
        var scenario = new Scenario { RandomTerminals = new() { Count = 4000 }, TerminalsPerSatellite = 30 };
        var step = new Step { ElapsedS = 0, IncludeUnchanged = true };
        await using var run = await Client.StartRunAsync(scenario, Cancellation);

        var joined = await run.PreviewAsync(step, cancellationToken: Cancellation);
        var whole = await Client.PreviewStepAsync(new() { RunId = run.Run.RunId, Step = step }, Cancellation);

        Assert.True(whole.CalculateSize() > 2 << 20);
        Assert.Equal(whole.Terminals, joined.Terminals);
        Assert.Equal(Untimed(whole.Result), Untimed(joined.Result));
    }

    [Theory]
    [InlineData("{'random_terminals': {'count': 50}, 'terminals_per_satellite': 3}")]
    [InlineData("{'random_terminals': {'count': 50}, 'satellite_bandwidth_mhz': 100}")]
    [InlineData("{}")]
    public async Task Columns_hold_what_the_terminals_do(string scenario)
    {
        await using var run = await Client.StartRunAsync(Json<Scenario>(scenario), Cancellation);
        await run.StepAsync(new() { ElapsedS = 0 }, Cancellation);
        var request = new PreviewStepRequest { RunId = run.Run.RunId, Step = new() { ElapsedS = 300 } };

        var terminals = (await Client.PreviewStepAsync(request, Cancellation)).Terminals;
        var reply = await Client.PreviewStepAsync(new(request) { AsColumns = true }, Cancellation);

        var candidates = terminals.SelectMany(terminal => terminal.Candidates).ToList();
        var expected = new PreviewColumns
        {
            TerminalIds = { terminals.Select(one => one.TerminalId) },
            SatelliteIds = { terminals.Select(one => one.SatelliteId) },
            DwellS = { terminals.Select(one => one.DwellS) },
            DecidedSatelliteIds = { terminals.Select(one => one.DecidedSatelliteId) },
            CandidateCounts = { terminals.Select(one => one.Candidates.Count) },
            CandidateIds = { candidates.Select(one => one.SatelliteId) },
            ElevationDeg = { candidates.Select(one => one.Link.ElevationDeg) },
            SnrDb = { candidates.Select(one => one.Link.SnrDb) },
            TimeLeftS = { candidates.Select(one => one.Link.TimeLeftS) },
            Load = { candidates.Select(one => one.Load) },
            Room = { candidates.Select(one => one.Room) },
            RoomMhz = { candidates.Where(one => one.HasRoomMhz).Select(one => one.RoomMhz) },
        };
        Assert.Equal(expected, reply.Columns);
        Assert.Empty(reply.Terminals);
        Assert.Equal(scenario.Contains("bandwidth"), expected.RoomMhz.Count > 0);
    }

    /// <summary>Without what says who decided, and why.</summary>
    internal static Summary Comparable(Summary summary)
    {
        var figures = summary.Clone();
        string[] names =
        [
            "policy", "solve_time_ms", "outage_by_reason", "notices", "violation_count", "avoidable_outage_count",
            "handover_lower_bound", "optimality_gap",
        ];
        foreach (var name in names)
        {
            Summary.Descriptor.FindFieldByName(name).Accessor.Clear(figures);
        }

        return figures;
    }

    private static Choice Choose(string terminal, string satellite) => new() { TerminalId = terminal, SatelliteId = satellite };

    private static IEnumerable<Decision> Staying(StepResult result) => result.Decisions.Where(one => one.Event != Event.Leave);

    private async Task<List<TerminalLink>> AllowedAsync(Scenario scenario, Run run, int elapsedS)
    {
        var time = run.StartTime + new Google.Protobuf.WellKnownTypes.Duration { Seconds = elapsedS };
        var replies = Client.ListLinksAsync(new() { Scenario = scenario, Time = time, AllowedOnly = true }, Cancellation);
        return await replies.SelectMany(reply => reply.Links).ToListAsync(Cancellation);
    }
}
