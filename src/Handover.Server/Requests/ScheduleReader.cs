using Handover.Core.Orbits;
using Handover.Core.Runs;

namespace Handover.Server.Requests;

/// <summary>Follows a scenario's terminals from the first step through its timeline and tracks, so that no simulation fails half way.</summary>
internal static class ScheduleReader
{
    public static (Changes Initial, IReadOnlyList<TimedChanges> Timeline) Read(V1.Scenario given, TrackReader tracks, Scenario scenario, Limits limits)
    {
        var present = new HashSet<string>(given.Terminals.Count);
        var departed = new HashSet<string>();
        var reader = new ChangesReader(scenario.Constellation, present.Contains, limits);
        var initial = Follow(reader.Read(given.Terminals, [], given.Satellites, 0));
        if (given.RandomTerminals is { Count: > 0 } random)
        {
            var placed = RandomTerminals.Place(random.Count, random.Seed, random.UniformInLatitude);
            initial = initial with { Terminals = [.. initial.Terminals, .. placed.Select(Unique)] };
        }

        var before = double.NegativeInfinity;
        List<TimedChanges> timeline = [.. Check.Each("timeline", given.Timeline, ReadChange)];
        var count = present.Count;
        foreach (var track in tracks.Tracks(id => present.Contains(id) || departed.Contains(id)))
        {
            ChangesReader.LimitTerminals("tracks", ++count, limits);
            timeline.AddRange(track);
        }

        return (initial, [.. timeline.OrderBy(change => change.Time)]);

        TerminalChange Unique(TerminalChange terminal) => present.Add(terminal.Id)
            ? terminal
            : throw Refusal.Invalid("random_terminals", $"names a terminal {Refusal.Quote(terminal.Id)}, as terminals does; ids must differ");

        TimedChanges ReadChange(V1.ScheduledChange change)
        {
            var (time, field) = Check.When(change.Time, change.HasElapsedS, change.ElapsedS, scenario.Start);
            before = time >= before
                ? time
                : throw Refusal.Invalid(field, $"is at {Timeline.ToText(time)}, earlier than the change before it; the timeline goes in order of time");
            var changes = reader.Read(change.Terminals, change.RemovedTerminalIds, change.Satellites, present.Count);
            return new(time, Follow(changes) with { Gateways = GatewayReader.ReadChanges(change.Gateways, scenario.Gateways) });
        }

        Changes Follow(Changes changes)
        {
            present.ExceptWith(changes.Removed);
            departed.UnionWith(changes.Removed);
            present.UnionWith(changes.Terminals.Select(terminal => terminal.Id));
            return changes;
        }
    }
}
