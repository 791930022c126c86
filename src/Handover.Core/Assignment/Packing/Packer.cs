namespace Handover.Core.Assignment.Packing;

/// <summary>
/// A heuristic for a <see cref="PackingProblem"/>. Held rows stay for as long as they fit together. The
/// others are placed by priority, the smallest first: where there is room, or else along an ejection chain, or else at
/// the expense of a lower priority. In the end no row that is left out fits anywhere.
/// </summary>
internal sealed class Packer
{
    private const int None = AssignmentProblem.None;

    // A chain that succeeds may clear the way for one that failed before it.
    private const int ChainRoundCount = 2;

    private readonly PackingProblem problem;
    private readonly Placement placement;
    private readonly EjectionChains chains;
    private readonly CancellationToken cancellation;

    private Packer(PackingProblem problem, Workers workers, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;
        placement = new(problem, workers);
        chains = new(placement, cancellation);
    }

    private IEnumerable<int> Rows => Enumerable.Range(0, problem.Held.Length);

    public static Placement Solve(PackingProblem problem, Workers workers, CancellationToken cancellation)
    {
        var packer = new Packer(problem, workers, cancellation);
        packer.Pack();
        return packer.placement;
    }

    private void Pack()
    {
        Admit(Rows.Select(row => (row, problem.Held[row])));
        FollowPreferences();
        int[] priorities = [.. problem.Priorities.Distinct().OrderDescending()];
        foreach (var priority in priorities)
        {
            var loose = LooseRows(row => problem.Priorities[row] == priority);
            Place(loose);
            if (loose.Count > 0 && priority > priorities[^1])
            {
                PlaceBeforeLowerPriorities(loose, priority);
            }
        }

        // A chain may have left room behind it.
        foreach (var row in LooseRows(_ => true).OrderByDescending(row => problem.Priorities[row]))
        {
            TryPlaceDirectly(row);
        }
    }

    // Puts rows on their columns. From one that is then overfull, the largest of the lowest priority leave.
    private void Admit(IEnumerable<(int Row, SizedArc Arc)> rows)
    {
        foreach (var (row, arc) in rows)
        {
            placement.Move(row, arc);
        }

        foreach (var column in Enumerable.Range(0, problem.Capacities.Length).Where(placement.IsOverfull))
        {
            cancellation.ThrowIfCancellationRequested();
            var firstToLeave = placement.HoldersOf(column)
                .OrderBy(row => problem.Priorities[row])
                .ThenByDescending(row => placement.Sizes[row]);
            foreach (var row in firstToLeave.TakeWhile(_ => placement.IsOverfull(column)))
            {
                placement.Move(row, SizedArc.None);
            }
        }
    }

    private void FollowPreferences()
    {
        List<int> movers =
        [
            .. Rows.Where(row => placement.Columns[row] != None)
                .Where(row => problem.Preferred[row] != None && problem.Preferred[row] != placement.Columns[row]),
        ];
        placement.Open(movers, cancellation);
        movers.ForEach(row => TryPlacePreferred(row));
    }

    // Those with any arc, the smallest first.
    private List<int> LooseRows(Func<int, bool> isWanted)
    {
        List<int> loose = [.. Rows.Where(row => placement.Columns[row] == None && isWanted(row))];
        placement.Open(loose, cancellation);
        return [.. loose.Where(row => placement.ArcsOf(row).Length > 0).OrderBy(row => placement.ArcsOf(row).Min(arc => arc.Size))];
    }

    // The rows that find no place stay listed.
    private void Place(List<int> loose)
    {
        loose.RemoveAll(TryPlaceDirectly);
        for (var round = 0; round < ChainRoundCount && loose.Count > 0; round++)
        {
            chains.ForgetFailures();
            if (loose.RemoveAll(chains.TryPlace) == 0)
            {
                break;
            }
        }
    }

    private void PlaceBeforeLowerPriorities(List<int> loose, int priority)
    {
        (int Row, SizedArc Arc)[] lower =
        [
            .. from row in Rows
               where problem.Priorities[row] < priority && placement.Columns[row] != None
               select (row, new SizedArc(placement.Columns[row], 0, placement.Sizes[row])),
        ];
        foreach (var (row, _) in lower)
        {
            placement.Move(row, SizedArc.None);
        }

        Place(loose);
        Admit(lower);
    }

    private bool TryPlaceDirectly(int row)
    {
        if (TryPlacePreferred(row))
        {
            return true;
        }

        var best = SizedArc.None with { Cost = float.PositiveInfinity };
        foreach (var arc in placement.ArcsOf(row))
        {
            best = arc.Cost < best.Cost && placement.Fits(arc) ? arc : best;
        }

        placement.Move(row, best);
        return best.Column != None;
    }

    private bool TryPlacePreferred(int row)
    {
        foreach (var arc in placement.ArcsOf(row))
        {
            if (arc.Column == problem.Preferred[row] && placement.Fits(arc))
            {
                placement.Move(row, arc);
                return true;
            }
        }

        return false;
    }
}
