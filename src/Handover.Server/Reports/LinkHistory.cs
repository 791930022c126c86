using Handover.Core;
using Handover.Core.Geometry;
using Handover.Core.Links;
using Handover.Core.Runs;
using Handover.Core.Visibility;

namespace Handover.Server.Reports;

/// <summary>One followed terminal's link, at each sampled step and at each change, as the page reads it.</summary>
internal sealed class LinkHistory(string id)
{
    private int changeCount;
    private Decision? lastDecision;

    public string Id => id;

    /// <summary>The least elevation that it may use, for each whole degree of azimuth, as it was when it joined.</summary>
    public Series? SkylineDeg { get; private set; }

    /// <summary>Where it changed too often: the step from which changes are left out.</summary>
    public long? LastChangeStep { get; private set; }

    public Columns Links { get; } = new();

    internal HashSet<int> Satellites { get; } = [];

    /// <summary>Takes note of its next decision, and says whether that changes its satellite, gateway or outage.</summary>
    public bool IsChangedBy(in Decision decision)
    {
        var isAsBefore = decision.Transition is Transition.Keep or Transition.Outage
            && lastDecision is { } last
            && (last.Outage, last.Gateway?.Id) == (decision.Outage, decision.Gateway?.Id);
        lastDecision = decision;
        return !isAsBefore;
    }

    /// <summary>Whether there is room for the change of a step that has no sample.</summary>
    public bool Admits(long step, int mostChanges)
    {
        LastChangeStep ??= changeCount++ < mostChanges ? null : step;
        return LastChangeStep is null;
    }

    /// <param name="seen">Null once it has left.</param>
    public void Add(long step, Transition transition, Reason reason, Observation? seen)
    {
        var terminal = seen?.Terminal;
        Links.Step.Add(step);
        Links.Event.Add((int)transition);
        Links.Reason.Add((int)reason);
        Links.Satellite.Add(terminal?.Satellite ?? -1);
        Links.Gateway.Add(seen?.Gateway ?? -1);
        Links.Outage.Add((int)(terminal?.Outage ?? OutageReason.None));
        Links.LatitudeDeg.Add(terminal?.Place.Latitude.Degrees);
        Links.LongitudeDeg.Add(terminal is { Place: var place } ? Recording.LongitudeDeg(place) : null);
        Links.AzimuthDeg.Add(seen?.Link?.Azimuth.Degrees);
        Links.ElevationDeg.Add(seen?.Link?.Elevation.Degrees);
        Links.SnrDb.Add(seen?.Link is { } link ? Decibels.FromRatio(link.Snr) : null);
        Links.ThroughputMbps.Add(seen?.ThroughputMbps);
        if (seen is not null)
        {
            SkylineDeg ??= Skyline(seen.Mask, seen.Horizon);
            Satellites.Add(seen.Terminal.Satellite);
        }
    }

    private static Series Skyline(Angle mask, HorizonProfile horizon) => Series.Of(
        from azimuthDeg in Enumerable.Range(0, 360)
        let blockedDeg = horizon.IsOpen ? 0 : -horizon.HeightAbove(Angle.FromDegrees(azimuthDeg), Angle.Zero).Degrees
        select (double?)Math.Max(mask.Degrees, blockedDeg),
        stepsPerUnit: 10);

    /// <summary>A satellite or a gateway is its index, or −1. An event or a reason is its number in Core.</summary>
    internal sealed class Columns
    {
        public Series Step { get; } = new();

        public Series Event { get; } = new();

        public Series Reason { get; } = new();

        public Series Satellite { get; } = new();

        public Series Gateway { get; } = new();

        public Series Outage { get; } = new();

        public Series LatitudeDeg { get; } = new(1000);

        public Series LongitudeDeg { get; } = new(1000);

        public Series AzimuthDeg { get; } = new(10);

        public Series ElevationDeg { get; } = new(10);

        public Series SnrDb { get; } = new(100);

        public Series ThroughputMbps { get; } = new(100);
    }
}
