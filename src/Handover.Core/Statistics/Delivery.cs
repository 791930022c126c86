namespace Handover.Core.Statistics;

/// <summary>What some terminals got, between their steps as well as at them.</summary>
/// <param name="TimeS">From each one's first step to its last.</param>
/// <param name="LapseS">In which a served terminal's link had ended before the next step came.</param>
/// <param name="LostS">To outage, lapse and interruptions together.</param>
/// <param name="ThroughputSumMbps">Over <paramref name="ThroughputCount"/> served terminal-steps.</param>
public record struct Delivery(double TimeS, double LapseS, double LostS, double ThroughputSumMbps, long ThroughputCount)
{
    /// <summary>1 if there is no time.</summary>
    public readonly double Availability => TimeS > 0 ? Math.Max(0, 1 - LostS / TimeS) : 1;

    /// <summary>While served; 0 if nothing was.</summary>
    public readonly double MeanThroughputMbps => ThroughputSumMbps / Math.Max(1, ThroughputCount);

    public static Delivery operator +(Delivery a, Delivery b) => new(
        a.TimeS + b.TimeS,
        a.LapseS + b.LapseS,
        a.LostS + b.LostS,
        a.ThroughputSumMbps + b.ThroughputSumMbps,
        a.ThroughputCount + b.ThroughputCount);
}

/// <summary>What a terminal's last step left it for the time until the next.</summary>
public enum Connectivity : byte
{
    /// <summary>It has had no step.</summary>
    Unknown,
    Unserved,
    Served,

    /// <summary>Served, after an interruption.</summary>
    HandedOver,
}
