namespace Handover.Core.Assignment;

/// <summary>A column that a row may take, and what that costs compared with taking none.</summary>
/// <param name="Cost">
/// Single precision keeps the optimum within about 2e-7 of the real-valued one, in half the memory.
/// </param>
internal readonly record struct Arc(int Column, float Cost);

/// <summary>How a row comes into a problem.</summary>
/// <param name="Held">The column that it has and may keep, or <see cref="AssignmentProblem.None"/>.</param>
/// <param name="ReservationPrice">
/// Up to this price on the held column, no other arc can suit it better. Negative if that is not known.
/// </param>
internal readonly record struct Holding(int Held, float ReservationPrice)
{
    /// <summary>Whether the row can start closed.</summary>
    public bool IsFirm => Held != AssignmentProblem.None && ReservationPrice >= 0;
}

/// <summary>
/// A transportation problem: give each row at most one column, and no column more rows than its capacity. Serve as many
/// rows of the highest priority as can be served, then of the next, and so on; and do that at the least cost.
/// </summary>
/// <remarks>
/// A row with a reservation price starts <i>closed</i>: its arcs are asked for only if its place is contested.
/// That is what makes a step cost only what changed.
/// </remarks>
internal abstract class AssignmentProblem
{
    /// <summary>The column of a row that has none.</summary>
    public const int None = -1;

    /// <summary>
    /// The rows that take part. Where several answers are as good, their order decides, and never their numbers.
    /// </summary>
    public abstract ReadOnlyMemory<int> Rows { get; }

    /// <summary>By row.</summary>
    public abstract ReadOnlyMemory<Holding> Holdings { get; }

    /// <summary>By column.</summary>
    public abstract int[] Capacities { get; }

    /// <summary>From 0 to 255.</summary>
    public abstract int PriorityOf(int row);

    /// <summary>Writes all of a row's arcs, the held one among them. It is called for different rows at once.</summary>
    public abstract ArraySegment<Arc> ArcsOf(int row, ArcStore.Writer writer);

    /// <summary>
    /// Puts rows that share many columns next to each other, which keeps the work in the processor's cache.
    /// </summary>
    public virtual void Arrange(Span<int> rows)
    {
    }
}
