using static Handover.Tests.Support.Ephemerides;

namespace Handover.Server.Tests;

public sealed class FreshOrbitTests : ServerTest
{
    private static readonly Scenario UntilAMinute = new()
    {
        Terminals = { Sites.At("origin", 0, 0) },
        Constellation = new() { ElementFiles = { FileOf("A", 60) } },
    };

    [Fact]
    public async Task A_known_satellite_keeps_its_link_on_its_new_orbit_and_a_new_one_joins()
    {
        await using var run = await Client.StartRunAsync(UntilAMinute, Cancellation);

        var first = await StepAsync(run, new() { ElapsedS = 0 });
        var renewed = await StepAsync(run, new() { ElapsedS = 50, ElementFiles = { FileOf("A", 100) } });
        var joined = await StepAsync(run, new() { ElapsedS = 110, ElementFiles = { FileOf("B", 150) } });

        Decision[] decisions = [first.Decisions[0], renewed.Decisions[0], joined.Decisions[0]];
        Assert.Equal([("A", Event.Attach), ("A", Event.Keep), ("B", Event.Handover)],
            decisions.Select(one => (one.SatelliteId, one.Event)));
        Assert.Equal([60, 50, 40], decisions.Select(one => Math.Round(one.Link.TimeLeftS, 3)));
        Assert.Equal(2, (await Client.GetRunAsync(new() { RunId = run.Run.RunId }, Cancellation)).Run.SatelliteCount);
    }

    [Fact]
    public async Task Each_ephemeris_that_runs_out_has_one_notice()
    {
        await using var run = await Client.StartRunAsync(UntilAMinute, Cancellation);
        Step[] steps =
        [
            new() { ElapsedS = 70 },
            new() { ElapsedS = 80, ElementFiles = { FileOf("B", 500) } },
            new() { ElapsedS = 90, ElementFiles = { FileOf("A", 100) } },
            new() { ElapsedS = 110 },
            new() { ElapsedS = 120 },
        ];

        List<int> counts = [];
        foreach (var step in steps)
        {
            counts.Add((await StepAsync(run, step)).Notices.Count);
        }

        Assert.Equal([1, 0, 0, 1, 0], counts);
    }

    [Fact]
    public async Task A_rejected_step_brings_no_orbits()
    {
        await using var run = await Client.StartRunAsync(UntilAMinute, Cancellation);
        var outOfService = new SatelliteChange { Id = "B", InService = false };

        await RefusedAsync(StatusCode.InvalidArgument, "step.element_files[1].content", () =>
            StepAsync(run, new() { ElapsedS = 0, ElementFiles = { FileOf("B", 99), new ElementFile() } }));
        await RefusedAsync(StatusCode.InvalidArgument, "removed_terminal_ids", () =>
            StepAsync(run, new() { ElapsedS = 0, ElementFiles = { FileOf("B", 99) }, RemovedTerminalIds = { "nobody" } }));
        await RefusedAsync(StatusCode.InvalidArgument, "not in the constellation", () =>
            StepAsync(run, new() { ElapsedS = 0, Satellites = { outOfService } }));
        var taken = await StepAsync(
            run, new() { ElapsedS = 0, ElementFiles = { FileOf("B", 99) }, Satellites = { outOfService } });

        Assert.Equal("A", taken.Decisions[0].SatelliteId);
    }

    [Fact]
    public async Task A_terminal_that_joins_under_a_look_alike_id_is_pointed_out()
    {
        await using var run = await Client.StartRunAsync(new() { Terminals = { Sites.At("\u00C5", 0, 0) } }, Cancellation);

        var joined = await StepAsync(run, new() { ElapsedS = 0, Terminals = { Sites.At("A\u030A", 0, 0) } });
        var moved = await StepAsync(run, new() { ElapsedS = 1, Terminals = { Sites.At("A\u030A", 1, 0) } });

        Assert.Equal(["\u00C5", "A\u030A"], joined.Decisions.Select(decision => decision.TerminalId));
        Assert.Equal((NoticeKind.LookAlikeIds, 0), (Assert.Single(joined.Notices).Kind, moved.Notices.Count));
    }

    private static ElementFile FileOf(string name, double untilS) =>
        new() { Name = name, Content = ByteString.CopyFromUtf8(Oem(name, Every(60, 0, untilS))) };

    private static Task<StepResult> StepAsync(LiveRun run, Step step)
    {
        step.IncludeUnchanged = true;
        return run.StepAsync(step, Cancellation);
    }
}
