using Google.Protobuf;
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

/// <summary>A run's state as run.proto has it. <see cref="SnapshotReader"/> is its inverse.</summary>
internal static class SnapshotWriter
{
    /// <summary>All but the terminals, the replies and the orbits.</summary>
    public static Stored.Snapshot Write(RunState state, Scenario scenario) => new()
    {
        Satellites = { (state.Constellation ?? scenario.Constellation).Satellites.Select((one, i) => Write(one.Id, i, state)) },
        Gateways = { (state.Gateways ?? scenario.Gateways).Select(Write) },
        PolicyClock = state.PolicyClock,
        Folded = state.Folded.TerminalCount > 0 ? Write(state.Folded) : null,
        Tally = Write(state.Tally),
        Notices = { Reply.Of(state.Notices) },
    };

    public static IEnumerable<byte[]> TerminalParts(RunState state) =>
        Parts.Of(new Stored.Snapshot(), (Stored.Snapshot.TerminalsFieldNumber, state.Terminals.Select(Write)));

    public static IEnumerable<byte[]> ReplyParts(RecentReplies replies) =>
        replies.All.SelectMany(reply => reply.Result, (reply, part) => Write(reply, part).ToByteArray());

    private static Stored.Satellite Write(string id, int satellite, RunState state)
    {
        var stored = new Stored.Satellite
        {
            Id = id,
            Capacity = state.Capacities[satellite],
            InService = state.InService[satellite],
            LoadSum = state.Tally.LoadSums[satellite],
            PeakLoad = state.Tally.PeakLoads[satellite],
        };
        if (state.BandwidthsMhz?[satellite] is < double.PositiveInfinity and { } bandwidthMhz)
        {
            stored.BandwidthMhz = bandwidthMhz;
        }

        if (satellite < state.FeederGateways.Length && state.FeederGateways[satellite] >= 0)
        {
            stored.Gateway = state.FeederGateways[satellite];
        }

        return stored;
    }

    private static Stored.Gateway Write(Gateway gateway) => gateway.AntennaCount is { } count
        ? new() { InService = gateway.InService, AntennaCount = count }
        : new() { InService = gateway.InService };

    private static Stored.Terminal Write(SavedTerminal saved)
    {
        var (id, priority, observer, receiver) = saved.Terminal;
        return new()
        {
            Id = id,
            Present = saved.IsPresent,
            Priority = priority,
            Course = Write(observer.Course),
            MaskRad = observer.Mask.Radians,
            HorizonRad = { observer.Horizon.Points.SelectMany(point => new[] { point.Azimuth.Radians, point.Elevation.Radians }) },
            MinGeoArcAngleRad = observer.MinGeoArcAngle.Radians,
            GainDbi = receiver.GainDbi,
            BandwidthMhz = receiver.BandwidthMhz,
            DemandMbps = receiver.DemandMbps,
            Weather = receiver.Weather is { } weather ? Write(weather) : null,
            Serving = saved.Serving,
            OutageReason = (int)saved.Outage,
            NextSwitch = saved.NextSwitch is { } next ? Write(next) : null,
            Memos = { saved.Memos.Select(Write) },
            Counts = Write(saved.Tally.Counts),
            EndedConnectionsS = saved.Tally.EndedConnectionsS,
            ConnectedSince = saved.Tally.ConnectedSince,
            DepartureNumber = saved.DepartureNumber,
            Connectivity = (int)saved.Tally.Connectivity,
            TimeLeftS = saved.Tally.TimeLeftS,
        };
    }

    private static Stored.FoldedTerminals Write(FoldedTerminals folded) => new()
    {
        TerminalCount = folded.TerminalCount,
        Counts = Write(folded.Counts),
        ReattachCount = folded.ReattachCount,
        ConnectedS = folded.ConnectedS,
    };

    private static Stored.Course Write(Course course) => new()
    {
        LatitudeRad = course.Place.Latitude.Radians,
        LongitudeRad = course.Place.Longitude.Radians,
        AltitudeKm = course.Place.AltitudeKm,
        EastKmPerS = course.Velocity.EastKmPerS,
        NorthKmPerS = course.Velocity.NorthKmPerS,
        UpKmPerS = course.Velocity.UpKmPerS,
        Since = course.Since,
    };

    private static Stored.Weather Write(Weather weather)
    {
        var stored = new Stored.Weather
        {
            RainRateMmPerH = weather.RainRateMmPerH,
            RainHeightKm = weather.RainHeightKm,
            PolarizationTiltRad = weather.PolarizationTilt.Radians,
            CloudLiquidKgPerM2 = weather.CloudLiquidKgPerM2,
            ExtraLossDb = weather.ExtraLossDb,
        };
        if (weather.RainExceedancePercent is { } percent)
        {
            stored.RainExceedancePercent = percent;
        }

        return stored;
    }

    private static Stored.Memo Write(Memo memo) => new() { Satellite = memo.Satellite, Time = memo.Time };

    private static Stored.Counts Write(Counts counts) => new()
    {
        ServedCount = counts.ServedCount,
        OutageCount = counts.OutageCount,
        ShortfallCount = counts.ShortfallCount,
        HandoverCount = counts.HandoverCount,
        AttachCount = counts.AttachCount,
        DropCount = counts.DropCount,
        SnrSum = counts.SnrSum,
        TimeS = counts.Delivery.TimeS,
        LapseS = counts.Delivery.LapseS,
        LostS = counts.Delivery.LostS,
        ThroughputSumMbps = counts.Delivery.ThroughputSumMbps,
        ThroughputCount = counts.Delivery.ThroughputCount,
    };

    private static Stored.Tally Write(RunTally tally) => new()
    {
        StepCount = tally.StepCount,
        FirstTime = tally.FirstTime,
        LastTime = tally.LastTime,
        OutageByReason = { tally.OutageByReason },
        ServedByClass = { tally.ServedByClass },
        OutageByClass = { tally.OutageByClass },
        Stretches = { tally.Stretches.Select(part => new Stored.Stretch { Start = part.Start, StepCount = part.StepCount, Counts = Write(part.Counts) }) },
        SolveTimeBins = { tally.SolveTimes.Bins },
        SolveTimeMs = tally.SolveTimes.TotalMs,
        ThroughputBins = { Write(tally.Throughputs) },
        FeederHandoverCount = tally.FeederHandoverCount,
    };

    private static IEnumerable<Stored.ThroughputBin> Write(ThroughputHistogram histogram) =>
        from bin in histogram.Counts.Index()
        where bin.Item > 0
        select new Stored.ThroughputBin { Index = bin.Index, Count = bin.Item, SumMbps = histogram.SumsMbps[bin.Index] };

    private static Stored.Reply Write(RecentReply reply, byte[] part) => new()
    {
        Sequence = reply.Sequence,
        StepDigest = ByteString.CopyFrom(reply.StepDigest),
        Result = UnsafeByteOperations.UnsafeWrap(part),
    };
}
