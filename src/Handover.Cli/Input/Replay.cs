using Google.Protobuf.WellKnownTypes;
using Handover.Cli.Output;
using Handover.Core.Geometry;
using Handover.Server.Replies;
using Handover.Server.Requests;
using Handover.V1;

namespace Handover.Cli.Input;

/// <summary>
/// Turns a scenario's tracks into the steps of a live run. The server carries a terminal along the great circle at its stated
/// velocity, so a step holds only the terminals that have a fix at its time.
/// </summary>
internal sealed class Replay
{
    private readonly Origins origins;
    private readonly Fix[] fixes;

    // Indexes into fixes: those of each step, and each fix's successor on its own track.
    private readonly List<int[]> instants;
    private readonly int?[] successors;

    /// <param name="given">Its tables are read here, as the steps are made from their rows.</param>
    public Replay(Scenario given, Origins origins)
    {
        var tables = new ScenarioTables(given);
        var scenario = tables.Scenario;
        Scenario = scenario;
        Notices = [.. Reply.Of(tables.Notices)];
        this.origins = origins;
        fixes = [.. scenario.Tracks];
        if (given.TrackTable is not null)
        {
            origins.AddList("tracks", index => tables.PlaceOf("tracks", index[0]));
        }

        CheckFixes();
        var order = Enumerable.Range(0, fixes.Length).OrderBy(index => fixes[index].Time).ToList();
        successors = LinkTracks(order);

        var first = fixes[order[0]].Time;
        scenario.StartTime ??= first;
        var inRange = order.GroupBy(index => fixes[index].Time)
            .TakeWhile(instant => !scenario.HasDurationS || Seconds(scenario.StartTime, instant.Key) <= scenario.DurationS);
        instants = [.. inRange.Select(instant => instant.ToArray())];
        if (scenario.StartTime > first || instants.Count == 0)
        {
            throw new ToolException($"a replay begins at the first fix, {Words.Time(first)}, which is outside the range of time; "
                + "leave out the start and the duration, or use simulate --tracks");
        }

        scenario.Tracks.Clear();
        scenario.ClearDurationS();
    }

    public Scenario Scenario { get; }

    /// <summary>What came up in reading the tables.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    public int StepCount => instants.Count;

    public IEnumerable<Step> Steps()
    {
        string[] finished = [];
        foreach (var instant in instants)
        {
            origins.AddList("terminals", index => origins.PlaceOf($"tracks[{instant[index[0]]}]"));
            yield return new() { Time = fixes[instant[0]].Time, Terminals = { instant.Select(UnderWay) }, RemovedTerminalIds = { finished } };
            finished = [.. instant.Where(index => successors[index] is null).Select(index => fixes[index].Terminal.Id)];
        }
    }

    private Terminal UnderWay(int index)
    {
        var (fix, terminal) = (fixes[index], fixes[index].Terminal.Clone());
        if (successors[index] is { } next)
        {
            var velocity = Core.Geometry.Velocity.Between(PlaceOf(fix), PlaceOf(fixes[next]), Seconds(fix.Time, fixes[next].Time));
            terminal.Velocity = new()
            {
                EastMPerS = velocity.EastKmPerS * 1000,
                NorthMPerS = velocity.NorthKmPerS * 1000,
                UpMPerS = velocity.UpKmPerS * 1000,
            };
        }

        return terminal;
    }

    private int?[] LinkTracks(List<int> order)
    {
        var next = new int?[fixes.Length];
        var latest = new Dictionary<string, int>();
        foreach (var index in order)
        {
            var fix = fixes[index];
            if (latest.TryGetValue(fix.Terminal.Id, out var before))
            {
                next[before] = fixes[before].Time.Equals(fix.Time) ? throw Error(index, "this terminal has two fixes at one time") : index;

                // A fix with no altitude keeps the one before, and the climb must be worked out from that.
                if (!fix.Terminal.HasAltitudeM)
                {
                    fix.Terminal.AltitudeM = fixes[before].Terminal.AltitudeM;
                }
            }

            latest[fix.Terminal.Id] = index;
        }

        return next;
    }

    private void CheckFixes()
    {
        if (fixes.Length == 0)
        {
            throw new ToolException("there is nothing to replay; give --tracks FILE, a table with time, latitude_deg and longitude_deg");
        }

        var fixedIds = Scenario.Terminals.Select(terminal => terminal.Id).ToHashSet();
        foreach (var (index, fix) in fixes.Index())
        {
            if (fix is not { Time: not null, Terminal: { HasLatitudeDeg: true, HasLongitudeDeg: true, Velocity: null } })
            {
                throw Error(index, "a fix needs a time and a terminal with a position, and takes no velocity");
            }

            if (fixedIds.Contains(fix.Terminal.Id))
            {
                throw Error(index, $"the id \"{fix.Terminal.Id}\" is also that of a fixed terminal; rename one of them");
            }
        }
    }

    private ToolException Error(int index, string message) => new($"{origins.PlaceOf($"tracks[{index}]")}: {message}");

    private static GeodeticPoint PlaceOf(Fix fix) =>
        GeodeticPoint.FromDegrees(fix.Terminal.LatitudeDeg, fix.Terminal.LongitudeDeg, fix.Terminal.AltitudeM / 1000);

    private static double Seconds(Timestamp from, Timestamp to) => (to - from).ToTimeSpan().TotalSeconds;
}
