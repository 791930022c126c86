using Handover.Core.Statistics;

namespace Handover.Core.Runs;

/// <summary>A choice that holds until its terminal's next row.</summary>
/// <param name="Line">Where it stands in its file.</param>
public readonly record struct ScheduleRow(double Time, Choice Choice, int Line);

/// <summary>Consecutive steps in which one rule refused one choice.</summary>
/// <param name="Line">Of the row that held in the first of them.</param>
public sealed record Violation(RefusedChoice Choice, double Start, long StepCount, int Line);

/// <summary>How a schedule fared.</summary>
/// <param name="ViolationCounts">Terminal-steps, by the first rule that they broke.</param>
/// <param name="FirstViolations">The first few to begin.</param>
/// <param name="UnusedRows">Those that name a satellite, and held in no step that their terminal took part in.</param>
public sealed record Score(
    Summary Summary,
    IReadOnlyDictionary<Reason, long> ViolationCounts,
    IReadOnlyList<Violation> FirstViolations,
    IReadOnlyList<ScheduleRow> UnusedRows);
