namespace Handover.Core.Runs;

/// <summary>How a step was decided when it was first taken.</summary>
/// <param name="Moves">The satellite, or −1, of each terminal that did not keep what it had.</param>
[Obsolete("Use RecordedStep.")]
public sealed record Precedent(IReadOnlyDictionary<string, int> Moves, TimeSpan SolveTime);

public sealed partial class Run
{
    /// <summary>The released form of <see cref="Replay"/>.</summary>
    [Obsolete("Use Replay.")]
    public StepResult Retake(TimedChanges changes, DecisionDetail detail, Precedent precedent) =>
        Replay(changes, detail, new(precedent.Moves, precedent.SolveTime));
}
