namespace Handover.Core.Assignment.Packing;

/// <summary>
/// Solves a <see cref="PackingProblem"/>, which is NP-hard, so as to place nearly as many rows as its linear relaxation
/// does. The <see cref="Packer"/> moves few rows. Where that leaves out too many, it starts again from what the rows would
/// choose at the relaxation's prices, with less and less regard for the cost of moving.
/// </summary>
internal sealed class Repacking
{
    private const int None = AssignmentProblem.None;
    private const int AboveEveryPriority = 256;

    // Of the relaxation's rows: a little over the 97% that a whole run should reach.
    private const double WantedShare = 0.975;

    // How many rows one unit of the arcs' cost is worth, in each attempt.
    private static readonly double[] CostWeights = [0.3, 0.1, 0.03];

    private readonly PackingProblem problem;
    private readonly Placement first;

    // Those whose places were contested: the packer has asked for the arcs of no others.
    private readonly int[] rows;
    private readonly bool[] mustStay;
    private readonly VolumePrices prices;

    private Repacking(PackingProblem problem, Placement first, CancellationToken cancellation)
    {
        this.problem = problem;
        this.first = first;
        rows = [.. first.OpenRows];
        var lowest = rows.Min(row => problem.Priorities[row]);
        mustStay = Array.ConvertAll(rows, MustStay);
        double[] volumes = [.. first.Free];
        foreach (var row in rows.Where(row => first.Columns[row] != None))
        {
            volumes[first.Columns[row]] += first.Sizes[row];
        }

        prices = new(Array.ConvertAll(rows, first.ArcsOf), volumes, cancellation);

        // Only newcomers of the lowest priority may give way to smaller rows.
        bool MustStay(int row) =>
            first.Columns[row] != None && (problem.Held[row].Column != None || problem.Priorities[row] > lowest);
    }

    /// <summary>Each row's column, or none.</summary>
    public static int[] Solve(PackingProblem problem, Workers workers, CancellationToken cancellation)
    {
        var first = Packer.Solve(problem, workers, cancellation);
        var best = first.Columns;
        var looseCount = first.OpenRows.Count(row => best[row] == None);
        var placedCount = CountOf(best);
        if (placedCount >= WantedShare * (placedCount + looseCount))
        {
            return best;
        }

        var repacking = new Repacking(problem, first, cancellation);
        var otherCount = placedCount - repacking.rows.Count(row => best[row] != None);
        var wantedCount = WantedShare * (otherCount + repacking.prices.Relaxation());
        foreach (var costWeight in CostWeights.TakeWhile(_ => CountOf(best) < wantedCount))
        {
            var columns = repacking.PackAt(costWeight, workers, cancellation);
            best = repacking.IsBetter(columns, best, costWeight) ? columns : best;
        }

        return best;
    }

    private static int CountOf(int[] columns) => columns.Length - columns.AsSpan().Count(None);

    private int[] PackAt(double costWeight, Workers workers, CancellationToken cancellation)
    {
        var priced = ProblemAt(costWeight);
        var placement = Packer.Solve(priced, workers, cancellation);
        return RestoreThoseThatMustStay(placement, priced.Priorities)
            ? Packer.Solve(priced with { Held = placement.Arcs() }, workers, cancellation).Columns
            : placement.Columns;
    }

    // One that was left out goes back to its column of the first packing, and newcomers there make room. Returns whether any did.
    private bool RestoreThoseThatMustStay(Placement placement, int[] priorities)
    {
        var leftOut = new Queue<int>(Enumerable.Range(0, priorities.Length).Where(IsLeftOut));
        var anyLeftOut = leftOut.Count > 0;
        while (leftOut.TryDequeue(out var row))
        {
            var column = first.Columns[row];
            placement.Move(row, new(column, 0, first.Sizes[row]));
            var newcomers = placement.HoldersOf(column)
                .Where(holder => first.Columns[holder] != column)
                .OrderBy(holder => priorities[holder])
                .ThenByDescending(holder => placement.Sizes[holder]);
            foreach (var newcomer in newcomers.TakeWhile(_ => placement.IsOverfull(column)))
            {
                placement.Move(newcomer, SizedArc.None);
                if (IsLeftOut(newcomer))
                {
                    leftOut.Enqueue(newcomer);
                }
            }
        }

        return anyLeftOut;

        bool IsLeftOut(int row) => placement.Columns[row] == None && priorities[row] == AboveEveryPriority && first.Columns[row] != None;
    }

    // Rows are held where the prices put them, and the volume that an arc takes is part of its cost.
    private PackingProblem ProblemAt(double costWeight)
    {
        var choices = prices.Choices(costWeight, mustStay);
        var held = first.Arcs();
        var priorities = Column.Filled(held.Length, AboveEveryPriority);
        foreach (var (i, row) in rows.Index())
        {
            held[row] = choices[i];
            priorities[row] = mustStay[i] ? AboveEveryPriority : problem.Priorities[row];
        }

        return problem with
        {
            Held = held,
            Priorities = priorities,
            Preferred = Column.Filled(held.Length, None),
            ArcsOf = row => Array.ConvertAll(
                first.IsOpen(row) ? first.ArcsOf(row) : problem.ArcsOf(row),
                arc => arc with { Cost = arc.Cost + (float)prices.PriceOf(arc) }),
        };
    }

    // It places more of the highest priority in which they differ, and enough more in all to be worth its moves.
    private bool IsBetter(int[] columns, int[] than, double costWeight)
    {
        var moreMoveCount = 0;
        var gains = new int[AboveEveryPriority];
        for (var row = 0; row < columns.Length; row++)
        {
            gains[problem.Priorities[row]] += (columns[row] == None ? 0 : 1) - (than[row] == None ? 0 : 1);
            moreMoveCount += MoveCountOf(row, columns[row]) - MoveCountOf(row, than[row]);
        }

        return Array.FindLast(gains, gain => gain != 0) > 0 && gains.Sum() >= costWeight * moreMoveCount;

        int MoveCountOf(int row, int column) => problem.Held[row].Column is var held and not None && column != held ? 1 : 0;
    }
}
