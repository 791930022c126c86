namespace Handover.Core.Policies;

/// <summary>A satellite and a time: a planned switch, or the start of a timer.</summary>
internal readonly record struct SatelliteTime(int Satellite, double Time);

/// <summary>
/// What a policy carries from step to step. It is saved with the run, and never changed once a step has made it.
/// </summary>
/// <param name="Lists">By row: an itinerary, or timers. The array is empty under a policy that keeps none.</param>
/// <param name="NextPlanTime">When to plan next.</param>
internal sealed record PolicyState(SatelliteTime[]?[] Lists, double NextPlanTime = double.NegativeInfinity)
{
    public static PolicyState None { get; } = new([]);

    /// <summary>Empty for a terminal that has just joined.</summary>
    public SatelliteTime[] ListOf(int row) => (row < Lists.Length ? Lists[row] : null) ?? [];
}
