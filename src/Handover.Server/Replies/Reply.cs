using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Handover.Core;
using Handover.Core.Design;
using Handover.Core.Geometry;
using Handover.Core.Links;
using Handover.Core.Orbits;
using Handover.Core.Runs;
using Handover.Core.Visibility;

namespace Handover.Server.Replies;

/// <summary>Core's values as messages. Core's enumerations are numbered as the API's are.</summary>
internal static class Reply
{
    // Larger replies are serialised on several threads, this many decisions at a time.
    private const int DecisionsPerBatch = 16_384;

    public static Timestamp Time(double time) => Timestamp.FromDateTime(Timeline.ToUtc(time));

    public static IEnumerable<V1.Notice> Of(IEnumerable<Notice> notices) => notices.Select(notice => new V1.Notice
    {
        Kind = (V1.NoticeKind)notice.Kind,
        Message = notice.Message,
        SatelliteId = notice.SatelliteId,
        File = notice.File,
        Line = notice.Line,
    });

    /// <summary>A StepResult, in <see cref="Parts"/>.</summary>
    public static byte[][] Of(StepResult step, Constellation constellation)
    {
        var totals = new V1.StepResult
        {
            Sequence = step.Sequence,
            Time = Time(step.Time),
            ServedCount = step.ServedCount,
            OutageCount = step.OutageCount,
            HandoverCount = step.HandoverCount,
            Objective = step.Objective,
            SolveTimeMs = step.SolveTime.TotalMilliseconds,
        };
        var decisions = step.Decisions;
        (int, IEnumerable<IMessage>)[] otherLists =
        [
            (V1.StepResult.NoticesFieldNumber, Of(step.Notices)),
            (V1.StepResult.SkippedChoicesFieldNumber, step.RefusedChoices.Select(choice => Of(choice, constellation))),
        ];
        var batches = new byte[(decisions.Count + DecisionsPerBatch - 1) / DecisionsPerBatch][][];
        if (batches.Length <= 1)
        {
            return [.. Parts.Of(totals, [DecisionsOf(0), .. otherLists])];
        }

        Workers.All.ForRanges(batches.Length, 1, (batch, _) => batches[batch] = [.. Parts.Of(new V1.StepResult(), DecisionsOf(batch))]);
        return [.. Parts.Of(totals, otherLists), .. batches.SelectMany(parts => parts)];

        (int, IEnumerable<IMessage>) DecisionsOf(int batch) => (
            V1.StepResult.DecisionsFieldNumber,
            decisions.Skip(batch * DecisionsPerBatch).Take(DecisionsPerBatch).Select(decision => Of(decision, constellation)));
    }

    public static V1.TerminalLink Of(ListedLink link, Constellation constellation) => new()
    {
        TerminalId = link.TerminalId,
        SatelliteId = IdOf(link.Satellite, constellation),
        Link = Of(link.Link),
        Allowed = link.Refusal == Reason.None,
        Refusal = (V1.Reason)link.Refusal,
    };

    public static V1.Pass Of(Pass pass, Scenario scenario) => new()
    {
        TerminalId = scenario.Initial.Terminals[pass.Observer].Id,
        SatelliteId = IdOf(pass.Satellite, scenario.Constellation),
        RiseTime = Time(pass.Rise),
        SetTime = Time(pass.Set),
        MaxElevationDeg = pass.Peak.Elevation.Degrees,
        MaxElevationTime = Time(pass.Peak.Time),
        ClippedStart = pass.ClippedStart,
        ClippedEnd = pass.ClippedEnd,
    };

    public static V1.Satellite Of(Satellite satellite) => new()
    {
        Id = satellite.Id,
        Name = satellite.Name,
        Epoch = Time(Timeline.ToSeconds(satellite.Orbit.Epoch)),
        PeriodS = satellite.Orbit.PeriodS,
        PerigeeAltitudeKm = satellite.Orbit.PerigeeRadiusKm - Earth.RadiusKm,
        ApogeeAltitudeKm = satellite.Orbit.ApogeeRadiusKm - Earth.RadiusKm,
    };

    public static V1.Position Of(Satellite satellite, OrbitState state)
    {
        var (positionKm, velocityKmPerS) = state;
        var place = GeodeticPoint.FromPosition(positionKm);
        return new()
        {
            SatelliteId = satellite.Id,
            LatitudeDeg = place.Latitude.Degrees,
            LongitudeDeg = place.Longitude.Degrees,
            AltitudeKm = place.AltitudeKm,
            XKm = positionKm.X,
            YKm = positionKm.Y,
            ZKm = positionKm.Z,
            VxKmPerS = velocityKmPerS.X,
            VyKmPerS = velocityKmPerS.Y,
            VzKmPerS = velocityKmPerS.Z,
        };
    }

    public static V1.DesignConstellationResponse Of(ConstellationDesign design) => new()
    {
        SatelliteCount = design.Shell.SatelliteCount,
        PlaneCount = design.Shell.PlaneCount,
        Phasing = design.Shell.Phasing,
        PeriodS = design.Shell.PeriodS,
        WorstElevationDeg = Stated(design.WorstElevation),
        MinSeparationKm = design.MinSeparationKm,
        CoverageHalfAngleRad = design.Footprint.HalfAngle.Radians,
        CoverageRadiusKm = design.Footprint.RadiusKm,
        CoverageDiameterDeg = design.Footprint.Diameter.Degrees,
        PhasingObjectivesKm = { design.PhasingObjectivesKm },
        Constellation = new() { Shells = { Of(design.Shell) } },
    };

    public static string IdOf(int satellite, Constellation constellation) => satellite < 0 ? "" : constellation.Satellites[satellite].Id;

    /// <summary>An angle that a user may have given, without the noise of its trip through radians.</summary>
    public static double Stated(Angle angle) => Math.Round(angle.Degrees, 11);

    private static V1.WalkerShell Of(WalkerShell shell)
    {
        var message = new V1.WalkerShell
        {
            Pattern = shell.Pattern == WalkerPattern.Delta ? V1.WalkerPattern.Delta : V1.WalkerPattern.Star,
            InclinationDeg = Stated(shell.Inclination),
            SatelliteCount = shell.SatelliteCount,
            PlaneCount = shell.PlaneCount,
            Phasing = shell.Phasing,
            AltitudeKm = shell.AltitudeKm,
        };
        if (shell.PlaneSpacing is { } spacing)
        {
            message.PlaneSpacingDeg = Stated(spacing);
        }

        if (shell.PhaseOffset is { } offset)
        {
            message.PhaseOffsetDeg = Stated(offset);
        }

        return message;
    }

    private static V1.Decision Of(Decision decision, Constellation constellation)
    {
        var message = new V1.Decision
        {
            TerminalId = decision.TerminalId,
            SatelliteId = IdOf(decision.Satellite, constellation),
            PreviousSatelliteId = IdOf(decision.Previous, constellation),
            Event = (V1.Event)decision.Transition,
            Reason = (V1.Reason)decision.Reason,
            OutageReason = (V1.OutageReason)decision.Outage,
            Link = decision.Satellite < 0 ? null : Of(decision.Link),
            NextSatelliteId = IdOf(decision.NextSwitch?.Satellite ?? -1, constellation),
            NextSwitchTime = decision.NextSwitch is { } next ? Time(next.Time) : null,
            ThroughputMbps = decision.ThroughputMbps,
            UsedBandwidthMhz = decision.UsedBandwidthMhz,
        };
        if (decision.Gateway is { } gateway)
        {
            message.Gateway = gateway.Id;
            message.PathDelayMs = decision.PathDelayS * 1000;
        }

        return message;
    }

    private static V1.SkippedChoice Of(RefusedChoice choice, Constellation constellation) => new()
    {
        TerminalId = choice.TerminalId,
        SatelliteId = IdOf(choice.Satellite, constellation),
        Reason = (V1.Reason)choice.Reason,
    };

    public static V1.Link Of(Link link) => new()
    {
        AzimuthDeg = link.Azimuth.Degrees,
        ElevationDeg = link.Elevation.Degrees,
        RangeKm = link.RangeKm,
        DelayMs = link.DelayS * 1000,
        DopplerHz = link.DopplerHz,
        SnrDb = Decibels.FromRatio(link.Snr),
        CapacityMbps = link.CapacityMbps,
        WeatherLossDb = link.WeatherLossDb,
        TimeLeftS = link.TimeLeftS,
        UsableS = link.UsableS,
    };
}
