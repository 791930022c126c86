namespace Handover.Core.Statistics;

/// <summary>What happened over some terminals and steps. Served, outage and shortfall are counts of terminal-steps.</summary>
/// <param name="SnrSum">Linear, over the served terminal-steps.</param>
public record struct Counts(
    long ServedCount,
    long OutageCount,
    long ShortfallCount,
    long HandoverCount,
    long AttachCount,
    long DropCount,
    double SnrSum)
{
    public Delivery Delivery { get; init; }

    /// <summary>Linear; 0 if nothing was served.</summary>
    public readonly double MeanSnr => ServedCount > 0 ? SnrSum / ServedCount : 0;

    public static Counts operator +(Counts a, Counts b) => new(
        a.ServedCount + b.ServedCount,
        a.OutageCount + b.OutageCount,
        a.ShortfallCount + b.ShortfallCount,
        a.HandoverCount + b.HandoverCount,
        a.AttachCount + b.AttachCount,
        a.DropCount + b.DropCount,
        a.SnrSum + b.SnrSum)
    {
        Delivery = a.Delivery + b.Delivery,
    };
}

/// <summary>One terminal's figures so far.</summary>
/// <param name="EndedConnectionsS">The total length of its connections that have ended.</param>
/// <param name="ConnectedSince">When its present connection began, if it has one.</param>
public record struct TerminalTally(Counts Counts, double EndedConnectionsS, double ConnectedSince)
{
    public Connectivity Connectivity { get; init; }

    /// <summary>If it is served: 𝒯 as of the last step, or infinity if that was at its cap.</summary>
    public float TimeLeftS { get; init; }
}

/// <summary>Some consecutive steps.</summary>
public readonly record struct Stretch(double Start, long StepCount, Counts Counts);

/// <summary>An unbroken time in which one satellite served one terminal.</summary>
public readonly record struct Connection(string TerminalId, int Satellite, double Start, double End);
