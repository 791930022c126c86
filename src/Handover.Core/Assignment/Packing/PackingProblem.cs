namespace Handover.Core.Assignment.Packing;

/// <summary>A column that a row may take, what that costs, and how much of the column's volume it uses.</summary>
/// <param name="Size">Sums of sizes must be exact, so that their order does not matter.</param>
internal readonly record struct SizedArc(int Column, float Cost, double Size)
{
    public static SizedArc None => new(AssignmentProblem.None, 0, 0);
}

/// <summary>
/// A generalised assignment problem: as <see cref="AssignmentProblem"/>, but the sizes of a column's rows must also fit in
/// its volume. Rows are numbered from 0, in the order that breaks ties.
/// </summary>
/// <param name="Held">By row: the column that it has and may keep, or none. Its cost is not used.</param>
/// <param name="Preferred">By row: a column to take if it has room, even in place of the held one; or none.</param>
/// <param name="ArcsOf">All of a row's arcs, the held one among them. It is called for different rows at once.</param>
internal sealed record PackingProblem(
    int[] Capacities, double[] Volumes, int[] Priorities, SizedArc[] Held, int[] Preferred, Func<int, SizedArc[]> ArcsOf);
