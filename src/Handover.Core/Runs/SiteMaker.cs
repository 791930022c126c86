using Handover.Core.Atmosphere;
using Handover.Core.Candidates;
using Handover.Core.Geometry;
using Handover.Core.Links;
using Handover.Core.Visibility;

namespace Handover.Core.Runs;

/// <summary>
/// Settles a terminal's values: those that a change states, else those that it had, else the scenario's. Terminals that
/// come one after another with the same sky or radio share one object for it.
/// </summary>
internal sealed class SiteMaker(Scenario scenario)
{
    private static readonly Weather Clear = new();

    private FieldOfView? lastFieldOfView;
    private Receiver? lastReceiver;
    private long version;

    public Site Of(Terminal terminal)
    {
        var observer = terminal.Observer;
        var receiver = terminal.Receiver;
        var trajectory = observer.Course.Trajectory;
        return new(
            trajectory,
            FieldOfViewWith(observer.Mask, observer.Horizon, observer.MinGeoArcAngle),
            ReceiverWith(receiver.GainDbi, receiver.BandwidthMhz, receiver.DemandMbps, receiver.Weather, trajectory.Place),
            terminal.Priority,
            ++version);
    }

    /// <param name="change">It has a position.</param>
    public Site Joining(TerminalChange change, double time)
    {
        var (latitude, longitude) = change.Position
            ?? throw new ArgumentException($"\"{change.Id}\" is not in the run, so it needs a position.", nameof(change));
        var trajectory = new Trajectory(new(latitude, longitude, change.AltitudeKm ?? 0), change.Velocity ?? default, time);
        return new(
            trajectory,
            FieldOfViewAfter(null, change),
            ReceiverAfter(null, change, trajectory.Place),
            change.Priority ?? 0,
            ++version);
    }

    public Site After(in Site before, TerminalChange change, double time)
    {
        var moved = TrajectoryAfter(before.Trajectory, change, time);
        var keepsSky = change is { Mask: null, Horizon: null, MinGeoArcAngle: null };
        var keepsRadio = change is { DemandMbps: null, GainDbi: null, BandwidthMhz: null, Weather: null }
            && (moved is null || before.Receiver.Weather is null);
        var trajectory = moved ?? before.Trajectory;
        return new(
            trajectory,
            keepsSky ? before.FieldOfView : FieldOfViewAfter(before.FieldOfView, change),
            keepsRadio ? before.Receiver : ReceiverAfter(before.Receiver, change, trajectory.Place),
            change.Priority ?? before.Priority,
            moved is null && keepsSky && keepsRadio ? before.Version : ++version);
    }

    // Null if the terminal keeps to its path.
    private static Trajectory? TrajectoryAfter(in Trajectory before, TerminalChange change, double time)
    {
        if (change.Position is var (latitude, longitude))
        {
            var place = new GeodeticPoint(latitude, longitude, change.AltitudeKm ?? before.AltitudeKmAt(time));
            var velocity = change.Velocity ?? default;

            // Simulators often repeat where a fixed terminal is.
            var staysPut = !before.IsMoving && before.Place == place && velocity == default;
            return staysPut ? null : new(place, velocity, time);
        }

        if (change is { AltitudeKm: null, Velocity: null })
        {
            return null;
        }

        var reached = before.PlaceAt(time);
        var start = reached with { AltitudeKm = change.AltitudeKm ?? reached.AltitudeKm };
        return new(start, change.Velocity ?? before.VelocityAt(time), time);
    }

    private FieldOfView FieldOfViewAfter(FieldOfView? before, TerminalChange change) => FieldOfViewWith(
        change.Mask ?? before?.Mask ?? scenario.Mask,
        change.Horizon ?? before?.Horizon ?? HorizonProfile.Open,
        change.MinGeoArcAngle ?? before?.MinGeoArcAngle ?? Angle.Zero);

    private Receiver ReceiverAfter(Receiver? before, TerminalChange change, GeodeticPoint place) => ReceiverWith(
        change.GainDbi ?? before?.GainDbi ?? scenario.Link.TerminalGainDbi,
        change.BandwidthMhz ?? before?.BandwidthMhz ?? scenario.Link.BandwidthMhz,
        change.DemandMbps ?? before?.DemandMbps ?? scenario.DemandMbps,
        change.Weather == Clear ? null : change.Weather ?? before?.Weather,
        place);

    private FieldOfView FieldOfViewWith(Angle mask, HorizonProfile horizon, Angle minGeoArcAngle) =>
        lastFieldOfView is { } last && (last.Mask, last.Horizon, last.MinGeoArcAngle) == (mask, horizon, minGeoArcAngle)
            ? last
            : lastFieldOfView = new(mask, horizon, minGeoArcAngle);

    // What weather takes depends on the place, so only receivers under a clear sky are shared.
    private Receiver ReceiverWith(
        double gainDbi, double bandwidthMhz, double demandMbps, Weather? weather, GeodeticPoint place) =>
        weather is null && lastReceiver is { Weather: null } last
            && (last.GainDbi, last.BandwidthMhz, last.DemandMbps) == (gainDbi, bandwidthMhz, demandMbps)
            ? last
            : lastReceiver = new(scenario.Link, gainDbi, bandwidthMhz, demandMbps, weather, place);
}
