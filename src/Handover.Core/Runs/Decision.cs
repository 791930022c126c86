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
    Memo? NextSwitch);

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
    IReadOnlyList<Notice> Notices);
