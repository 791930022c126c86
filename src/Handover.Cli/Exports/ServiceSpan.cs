using Handover.V1;

namespace Handover.Cli.Exports;

/// <summary>
/// One terminal's time from a step until its next, in seconds after the first step, divided as availability divides it:
/// an interruption, then traffic, then lapse. For an unserved terminal the first two are empty.
/// </summary>
/// <param name="ToS">The same as <paramref name="FromS"/> in the last step before it leaves, or the run ends.</param>
internal readonly record struct ServiceSpan(Decision Decision, double FromS, double TrafficFromS, double LinkEndS, double ToS)
{
    public bool IsServed => Decision.SatelliteId.Length > 0;

    public bool IsLast => FromS == ToS;

    public static ServiceSpan Of(Decision decision, double fromS, double toS, Core.Runs.Scenario scenario)
    {
        var timeLeftS = decision.Link?.TimeLeftS ?? 0;
        var linkEndS = timeLeftS < scenario.TimeLeftCapS ? Math.Min(toS, fromS + timeLeftS) : toS;
        var interruptionS = decision.Event == Event.Handover ? scenario.InterruptionS : 0;
        return new(decision, fromS, Math.Min(linkEndS, fromS + interruptionS), linkEndS, toS);
    }
}
