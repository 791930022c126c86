using Google.Protobuf.Collections;
using Handover.Core;
using Handover.Core.Atmosphere;
using Handover.Core.Links;
using Handover.Core.Policies;
using Handover.Core.Runs;
using Handover.Core.Statistics;
using Handover.Core.Visibility;
using Handover.Server.Replies;
using Handover.Server.Runs;
using Stored = Handover.Storage.V1;

namespace Handover.Cluster.Storage;

/// <summary>Makes a run's state from what <see cref="SnapshotWriter"/> wrote.</summary>
internal static class SnapshotReader
{
    /// <param name="terminalParts">They are read as the run takes its terminals in.</param>
    public static RunState Read(Stored.Snapshot snapshot, IEnumerable<Stored.Snapshot> terminalParts, Scenario scenario)
    {
        return new(
            terminalParts.Prepend(snapshot).SelectMany(part => part.Terminals).Select(terminal => Read(terminal, scenario)),
            [.. snapshot.Satellites.Select(satellite => satellite.Capacity)],
            [.. snapshot.Satellites.Select(satellite => satellite.InService)],
            snapshot.PolicyClock,
            Read(snapshot.Tally, snapshot.Satellites),
            [.. snapshot.Notices.Select(Read)])
        {
            Folded = snapshot.Folded is { } sums
                ? new(sums.TerminalCount, Read(sums.Counts), sums.ReattachCount, sums.ConnectedS)
                : default,
            BandwidthsMhz = [.. snapshot.Satellites.Select(one => one.HasBandwidthMhz ? one.BandwidthMhz : double.PositiveInfinity)],
            Gateways = [.. scenario.Gateways.Zip(snapshot.Gateways, Read)],
            FeederGateways = snapshot.Gateways.Count > 0
                ? [.. snapshot.Satellites.Select(one => one.HasGateway ? one.Gateway : -1)]
                : [],
        };
    }

    /// <param name="whole">Those of format 1.</param>
    public static IEnumerable<RecentReply> Read(IEnumerable<Stored.Reply> whole, IEnumerable<Stored.Reply> parts) =>
        from part in whole.Concat(parts)
        group Parts.Split(part.Result.ToByteArray()) by (part.Sequence, part.StepDigest) into reply
        select new RecentReply(reply.Key.Sequence, reply.Key.StepDigest.ToByteArray(), [.. reply.SelectMany(split => split)]);

    private static Gateway Read(Gateway gateway, Stored.Gateway stored) =>
        gateway with { InService = stored.InService, AntennaCount = stored.HasAntennaCount ? stored.AntennaCount : null };

    private static SavedTerminal Read(Stored.Terminal t, Scenario scenario)
    {
        var course = Read(t.Course);
        var horizon = t.HorizonRad.Count == 0 ? null : new HorizonProfile(t.HorizonRad.Chunk(2).Select(pair => new HorizonPoint(new(pair[0]), new(pair[1]))));
        var terminal = new Terminal(
            t.Id,
            t.Priority,
            new(course, new(t.MaskRad), horizon, new(t.MinGeoArcAngleRad)),
            new(scenario.Link, t.GainDbi, t.BandwidthMhz, t.DemandMbps, t.Weather is null ? null : Read(t.Weather), course.Place));
        return new(
            terminal,
            t.Present,
            t.Serving,
            (OutageReason)t.OutageReason,
            t.NextSwitch is null ? null : Read(t.NextSwitch),
            [.. t.Memos.Select(Read)],
            new(Read(t.Counts), t.EndedConnectionsS, t.ConnectedSince)
            {
                Connectivity = (Connectivity)t.Connectivity,
                TimeLeftS = t.TimeLeftS,
            })
        {
            DepartureNumber = t.DepartureNumber,
        };
    }

    private static Course Read(Stored.Course c) =>
        new(new(new(c.LatitudeRad), new(c.LongitudeRad), c.AltitudeKm), new(c.EastKmPerS, c.NorthKmPerS, c.UpKmPerS), c.Since);

    private static Weather Read(Stored.Weather w) => new()
    {
        RainRateMmPerH = w.RainRateMmPerH,
        RainHeightKm = w.RainHeightKm,
        RainExceedancePercent = w.HasRainExceedancePercent ? w.RainExceedancePercent : null,
        PolarizationTilt = new(w.PolarizationTiltRad),
        CloudLiquidKgPerM2 = w.CloudLiquidKgPerM2,
        ExtraLossDb = w.ExtraLossDb,
    };

    private static Notice Read(V1.Notice notice) =>
        new((NoticeKind)notice.Kind, notice.Message, notice.SatelliteId, notice.File, notice.Line);

    private static Memo Read(Stored.Memo memo) => new(memo.Satellite, memo.Time);

    private static Counts Read(Stored.Counts c) =>
        new(c.ServedCount, c.OutageCount, c.ShortfallCount, c.HandoverCount, c.AttachCount, c.DropCount, c.SnrSum)
        {
            Delivery = new(c.TimeS, c.LapseS, c.LostS, c.ThroughputSumMbps, c.ThroughputCount),
        };

    private static ThroughputHistogram Read(IEnumerable<Stored.ThroughputBin> bins)
    {
        var histogram = new ThroughputHistogram();
        foreach (var bin in bins)
        {
            histogram.Counts[bin.Index] = bin.Count;
            histogram.SumsMbps[bin.Index] = bin.SumMbps;
        }

        return histogram;
    }

    private static RunTally Read(Stored.Tally tally, RepeatedField<Stored.Satellite> satellites) => new(satellites.Count)
    {
        StepCount = tally.StepCount,
        FirstTime = tally.FirstTime,
        LastTime = tally.LastTime,
        OutageByReason = [.. tally.OutageByReason],
        ServedByClass = [.. tally.ServedByClass],
        OutageByClass = [.. tally.OutageByClass],
        LoadSums = [.. satellites.Select(satellite => satellite.LoadSum)],
        PeakLoads = [.. satellites.Select(satellite => satellite.PeakLoad)],
        Stretches = [.. tally.Stretches.Select(part => new Stretch(part.Start, part.StepCount, Read(part.Counts)))],
        SolveTimes = new() { Bins = [.. tally.SolveTimeBins], TotalMs = tally.SolveTimeMs },
        Throughputs = Read(tally.ThroughputBins),
        FeederHandoverCount = tally.FeederHandoverCount,
    };
}
