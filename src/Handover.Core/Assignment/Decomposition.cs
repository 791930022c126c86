namespace Handover.Core.Assignment;

/// <summary>Open rows that share no column with those of the other part.</summary>
/// <param name="Rows">Their places in the graph.</param>
/// <param name="IsScarce">
/// Whether each of its columns must be filled, while some rows may go unserved. If not, each row must be served, and the
/// closed rows belong to it too.
/// </param>
internal sealed record Part(List<int> Rows, bool IsScarce)
{
    /// <summary>How many of its rows a largest assignment serves.</summary>
    public int ServedCount { get; set; }

    /// <summary>Of a scarce part: how many of its rows came with a <see cref="Holding.IsFirm">firm</see> hold.</summary>
    public int FirmlyHeldCount { get; set; }
}

/// <summary>
/// Drops the arcs that no largest assignment takes, which cuts the problem in two. Within a part only costs are left to
/// weigh, and a search soon ends, because it looks for what the part has plenty of.
/// </summary>
internal static class Decomposition
{
    /// <summary>The parts that have any row. A row with no arc left is in neither.</summary>
    public static Part[] Of(Graph graph, LargestAssignment largest, Workers workers, CancellationToken cancellation)
    {
        if (largest.HasScarcity)
        {
            workers.ForRanges(graph.Rows.Length, 1024, RestrictRange, cancellation);
        }

        var plentiful = new Part([], IsScarce: false);
        var scarce = new Part([], IsScarce: true);
        var rows = graph.Rows;
        for (var row = 0; row < rows.Length; row++)
        {
            if (rows[row].Arcs.Count > 0)
            {
                var isScarce = largest.HasScarcity
                    && largest.Scarcities[rows[row].Arcs[0].Column] != LargestAssignment.Plentiful;
                var part = isScarce ? scarce : plentiful;
                part.Rows.Add(row);
                part.ServedCount += largest.Columns[row] == AssignmentProblem.None ? 0 : 1;
                part.FirmlyHeldCount += isScarce && graph.Problem.Holdings.Span[rows[row].Id].IsFirm ? 1 : 0;
            }
        }

        return Array.FindAll([plentiful, scarce], part => part.Rows.Count > 0);

        void RestrictRange(int start, int end)
        {
            foreach (ref var row in graph.Rows[start..end])
            {
                row = Restrict(row, largest.Scarcities);
            }
        }
    }

    /// <summary>
    /// Leaves a row the arcs that some largest assignment may give it: see <see cref="LargestAssignment"/>.
    /// </summary>
    public static OpenRow Restrict(in OpenRow row, ReadOnlySpan<int> scarcities)
    {
        var arcs = row.Arcs.AsSpan();
        var least = int.MaxValue;
        foreach (var arc in arcs)
        {
            least = Math.Min(least, scarcities[arc.Column]);
        }

        var count = least <= row.Priority ? arcs.Length : 0;
        for (var i = count - 1; i >= 0; i--)
        {
            if (scarcities[arcs[i].Column] != least)
            {
                arcs[i] = arcs[--count];
            }
        }

        return row with { Arcs = row.Arcs[..count], MayGoUnserved = least >= row.Priority };
    }
}
