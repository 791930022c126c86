namespace Handover.Core.Runs;

/// <summary>A run that keeps its own clock. Between two of its steps it can be looked at, which changes no decision.</summary>
public interface IScheduledRun
{
    /// <summary>Takes each step as it is asked for, from the first that has not been taken.</summary>
    IEnumerable<StepResult> Steps(DecisionDetail detail, CancellationToken cancellation = default);

    /// <summary>One terminal after the last step; null if it is not in the run.</summary>
    Observation? Observe(string terminalId);

    /// <inheritdoc cref="Run.CopyAssignment"/>
    AssignmentCopy CopyAssignment(int maxTerminalCount);
}
