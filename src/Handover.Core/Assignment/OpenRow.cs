namespace Handover.Core.Assignment;

/// <summary>A row whose arcs are known. Each goes to a column with some capacity.</summary>
/// <param name="Id">Its number in the problem.</param>
/// <param name="MayGoUnserved">Whether some largest assignment leaves it out.</param>
internal readonly record struct OpenRow(int Id, int Held, short Priority, ArraySegment<Arc> Arcs, bool MayGoUnserved = false)
{
    /// <summary>
    /// Asks the problem for a row's arcs. The held one becomes cheaper by its last digit, so that it wins a tie.
    /// </summary>
    public static OpenRow Of(AssignmentProblem problem, int id, ArcStore.Writer writer)
    {
        var held = problem.Holdings.Span[id].Held;
        var segment = problem.ArcsOf(id, writer);
        var capacities = problem.Capacities;
        var arcs = segment.AsSpan();
        var count = arcs.Length;
        for (var i = count - 1; i >= 0; i--)
        {
            var column = arcs[i].Column;
            if (capacities[column] == 0)
            {
                arcs[i] = arcs[--count];
            }
            else if (column == held)
            {
                arcs[i] = new(held, MathF.BitDecrement(arcs[i].Cost));
            }
        }

        return new(id, held, (short)problem.PriorityOf(id), segment[..count]);
    }
}
