using Handover.Core.Links;
using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <summary>What a step did to a terminal.</summary>
public enum Transition
{
    Keep = 1,
    Attach,
    Handover,
    Drop,

    /// <summary>Unserved as before, or new and unserved.</summary>
    Outage,
    Leave,
}

public enum OutageReason
{
    None,
    NothingVisible,
    NothingMeetsDemand,
    AllFull,
    NoGateway,

    /// <summary>A satellite has room, but the caller chose none, or one that breaks a rule.</summary>
    Chosen,
}

/// <summary>Which decisions a step spells out.</summary>
public enum DecisionDetail
{
    None,
    Changes,
    All,
}

/// <summary>What a step decided for one terminal. A satellite is its index in the constellation, or −1 for none.</summary>
/// <param name="Reason">Why it left the previous satellite.</param>
/// <param name="Link">Means nothing without a satellite.</param>
public readonly record struct Decision(
    string TerminalId,
    int Satellite,
    int Previous,
    Transition Transition,
    Reason Reason,
    OutageReason Outage,
    Link Link,
    Memo? NextSwitch)
{
    /// <summary>The demand under a policy that meets it, or else what the terminal's share of the bandwidth carries.</summary>
    public double ThroughputMbps { get; init; }

    public double UsedBandwidthMhz { get; init; }

    /// <summary>Its satellite's; null if it has none, or the scenario has no gateways.</summary>
    public Gateway? Gateway { get; init; }

    /// <summary>One way, from the terminal to the gateway. Means nothing without one.</summary>
    public double PathDelayS { get; init; }
}

/// <param name="Sequence">From 1.</param>
/// <param name="Decisions">In the order in which the terminals first joined.</param>
/// <param name="Notices">Those that are new in this step.</param>
public sealed record StepResult(
    long Sequence,
    double Time,
    IReadOnlyList<Decision> Decisions,
    int ServedCount,
    int OutageCount,
    int HandoverCount,
    double Objective,
    TimeSpan SolveTime,
    IReadOnlyList<Notice> Notices)
{
    /// <summary>In the order in which they were listed.</summary>
    public IReadOnlyList<RefusedChoice> RefusedChoices { get; init; } = [];
}
