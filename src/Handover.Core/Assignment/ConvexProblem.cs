namespace Handover.Core.Assignment;

/// <summary>
/// A problem in which each further row on a column costs at least as much as the one before, restated with flat costs.
/// Every place gets a filler: a row of the lowest priority that can take that column alone, and earns the place's cost.
/// The true rows then push out the fillers of the cheapest places, and so pay what those would have earned.
/// </summary>
internal sealed class ConvexProblem : AssignmentProblem
{
    private readonly AssignmentProblem flat;
    private readonly int firstFiller;
    private readonly Arc[] fillers;

    /// <param name="places">By column: how many places to offer.</param>
    private ConvexProblem(AssignmentProblem flat, Func<int, int, double> placeCost, int[] places)
    {
        this.flat = flat;
        Capacities = places;
        firstFiller = flat.Holdings.Length;
        fillers = new Arc[places.Sum()];
        var count = 0;
        for (var column = 0; column < places.Length; column++)
        {
            for (var place = places[column]; place > 0; place--)
            {
                fillers[count++] = new(column, (float)-placeCost(column, place));
            }
        }

        Rows = (int[])[.. flat.Rows.Span, .. Enumerable.Range(firstFiller, count)];
        var holdings = Column.Filled(firstFiller + count, new Holding(None, -1));
        foreach (var row in flat.Rows.Span)
        {
            holdings[row] = flat.Holdings.Span[row] with { ReservationPrice = -1 };
        }

        Holdings = holdings;
    }

    public override ReadOnlyMemory<int> Rows { get; }

    public override ReadOnlyMemory<Holding> Holdings { get; }

    public override int[] Capacities { get; }

    /// <summary>
    /// Solves it exactly. A column is offered only somewhat more places than it is expected to need. With convex costs, an
    /// optimum that leaves one of them free on every column is an optimum with any number.
    /// </summary>
    /// <param name="placeCost">By column and by place, from 1.</param>
    /// <param name="expectedLoads">By column. They decide only how long it takes, and how ties fall.</param>
    public static ReadOnlyMemory<int> Solve(
        AssignmentProblem flat,
        Func<int, int, double> placeCost,
        double[] expectedLoads,
        AssignmentSolver solver,
        CancellationToken cancellation)
    {
        var limits = flat.Capacities;
        int[] places = [.. expectedLoads.Zip(limits, (load, limit) => (int)Math.Min(limit, Math.Ceiling(load > 0 ? 1.5 * load + 2 : 1)))];
        while (true)
        {
            var columns = solver.Solve(new ConvexProblem(flat, placeCost, places), cancellation);
            var loads = new int[places.Length];
            foreach (var row in flat.Rows.Span)
            {
                if (columns.Span[row] is var column and not None)
                {
                    loads[column]++;
                }
            }

            int[] tooFew = [.. Enumerable.Range(0, places.Length).Where(i => loads[i] == places[i] && places[i] < limits[i])];
            if (tooFew.Length == 0)
            {
                return columns;
            }

            foreach (var column in tooFew)
            {
                places[column] = (int)Math.Min(limits[column], 4L * places[column]);
            }
        }
    }

    public override int PriorityOf(int row) => row < firstFiller ? flat.PriorityOf(row) + 1 : 0;

    public override ArraySegment<Arc> ArcsOf(int row, ArcStore.Writer writer)
    {
        if (row < firstFiller)
        {
            return flat.ArcsOf(row, writer);
        }

        var arcs = writer.Take(1);
        arcs[0] = fillers[row - firstFiller];
        return arcs;
    }

    // Rows come in their own order, which has the true ones first.
    public override void Arrange(Span<int> rows)
    {
        var fillersStart = rows.IndexOfAnyInRange(firstFiller, int.MaxValue);
        flat.Arrange(fillersStart < 0 ? rows : rows[..fillersStart]);
    }
}
