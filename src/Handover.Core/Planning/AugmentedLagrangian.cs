namespace Handover.Core.Planning;

/// <summary>
/// The method of multipliers, on a window's quotas. Terminals take turns to find their cheapest route at the
/// <see cref="CellPrices">cells' costs</see>, which the others' routes raise. Between sweeps, prices follow the loads.
/// </summary>
internal sealed class AugmentedLagrangian
{
    private readonly Window window;
    private readonly Boundary[] boundaries;
    private readonly Router router;
    private readonly Random random;
    private readonly int[] order;

    // By terminal: what its route costs without prices, and the least that any could; NaN where that is not known.
    private readonly double[] bareCosts;
    private readonly double[] leastCosts;

    /// <summary>It starts with no prices, and each terminal on the route that it would take alone.</summary>
    public AugmentedLagrangian(Window window, Boundary[] boundaries, int seed, CancellationToken cancellation)
    {
        this.window = window;
        this.boundaries = boundaries;
        router = new(window);
        random = new(seed);
        order = [.. Enumerable.Range(0, boundaries.Length)];
        Routes = Array.ConvertAll(boundaries, _ => new List<CellSpan>());
        Cells = new(window);
        bareCosts = new double[boundaries.Length];
        leastCosts = new double[boundaries.Length];
        var anyMustFill = Array.Exists(window.Quotas, quota => quota.MustFill);
        foreach (var terminal in order)
        {
            cancellation.ThrowIfCancellationRequested();
            bareCosts[terminal] = router.Route(terminal, boundaries[terminal], Cells.Costs, Routes[terminal]);
            AddLoad(Routes[terminal], 1);
            leastCosts[terminal] = anyMustFill && Array.Exists(window.Spans[terminal], MayPay)
                ? double.NaN
                : bareCosts[terminal];
        }

        bool MayPay(CellSpan span) =>
            Array.FindIndex(window.Quotas, span.Offset + span.First, span.End - span.First, quota => quota.MustFill) >= 0;
    }

    public List<CellSpan>[] Routes { get; }

    public CellPrices Cells { get; }

    /// <summary>Gives terminals their turns, in a shuffled order.</summary>
    /// <param name="onlyOverfull">Whether to pass over those that are on no overfull cell.</param>
    public void Sweep(bool onlyOverfull, CancellationToken cancellation)
    {
        var costs = Cells.Costs;
        var isOverfull = new Predicate<CellSpan>(Cells.IsOverfull);
        random.Shuffle(order);
        foreach (var terminal in order)
        {
            cancellation.ThrowIfCancellationRequested();
            var route = Routes[terminal];
            if (onlyOverfull && !route.Exists(isOverfull))
            {
                continue;
            }

            AddLoad(route, -1);
            if (bareCosts[terminal] + PriceOf(route, costs) != leastCosts[terminal])
            {
                bareCosts[terminal] = router.Route(terminal, boundaries[terminal], costs, route) - PriceOf(route, costs);
            }

            AddLoad(route, 1);
        }
    }

    /// <summary>
    /// The Lagrangian, which bounds the cost of any plan: what the terminals would pay alone at some prices, less the price
    /// of all capacity.
    /// </summary>
    public double Value(float[] prices, CancellationToken cancellation)
    {
        var value = 0.0;
        List<CellSpan> route = [];
        for (var terminal = 0; terminal < boundaries.Length; terminal++)
        {
            cancellation.ThrowIfCancellationRequested();
            var isKnown = bareCosts[terminal] + PriceOf(Routes[terminal], prices) == leastCosts[terminal];
            value += isKnown ? leastCosts[terminal] : router.Route(terminal, boundaries[terminal], prices, route);
        }

        return value - prices.Zip(window.Quotas, (price, quota) => (double)price * quota.Capacity).Sum();
    }

    public void Replace(int terminal, List<CellSpan> route)
    {
        AddLoad(Routes[terminal], -1);
        AddLoad(route, 1);
        Routes[terminal] = route;
        bareCosts[terminal] = double.NaN;
    }

    private static double PriceOf(List<CellSpan> route, float[] costs)
    {
        var sum = 0.0;
        foreach (var leg in route)
        {
            foreach (var cost in costs.AsSpan(leg.Cells))
            {
                sum += cost;
            }
        }

        return sum;
    }

    private void AddLoad(List<CellSpan> route, int change)
    {
        foreach (var leg in route)
        {
            Cells.AddLoad(leg, change);
        }
    }
}
