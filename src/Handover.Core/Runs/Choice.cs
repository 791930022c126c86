namespace Handover.Core.Runs;

/// <summary>The satellite that the caller gives a terminal of the run; −1 to leave it unserved.</summary>
public readonly record struct Choice(string TerminalId, int Satellite);

/// <summary>A choice, and the first rule that it breaks.</summary>
public readonly record struct RefusedChoice(string TerminalId, int Satellite, Reason Reason);

/// <summary>What a step does with a choice that breaks a rule.</summary>
public enum BadChoiceAction
{
    /// <summary>It throws a <see cref="RefusedChoiceException"/>.</summary>
    Reject,
    LeaveToPolicy,
    LeaveUnserved,
}

/// <summary>A step was not taken, because of a choice.</summary>
public sealed class RefusedChoiceException(RefusedChoice choice)
    : Exception($"The choice for \"{choice.TerminalId}\" is refused: {choice.Reason}.")
{
    public RefusedChoice Choice => choice;
}
