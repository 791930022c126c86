using System.Runtime.CompilerServices;

namespace Handover.Core.Planning;

/// <summary>How hard a <see cref="AugmentedLagrangian"/> pushes back on a load, for each terminal by which it exceeds the quota.</summary>
/// <param name="Base">As a share of a leg's cost, spread over a typical span.</param>
/// <param name="Share">More, as a share of the cell's price.</param>
internal readonly record struct Penalty(float Base, float Share);

/// <summary>
/// The method of multipliers, on a window's quotas. Terminals take turns to find their cheapest route. A cell costs its price, plus a
/// premium that rises with the load that the others put on it. Between sweeps, prices follow the loads.
/// </summary>
internal sealed class AugmentedLagrangian
{
    private readonly Window window;
    private readonly Boundary[] boundaries;
    private readonly Router router;
    private readonly float unit;
    private readonly Random random;
    private readonly int[] order;

    // By terminal: the cost of a route that no other can beat, whatever the prices; NaN where that is not known.
    private readonly double[] unbeatable;
    private readonly double[] bareCosts;

    // By cell.
    private readonly Tariff[] tariffs;
    private readonly float[] costs;

    /// <summary>It starts with no prices, and each terminal on the route that it would take alone.</summary>
    public AugmentedLagrangian(Window window, Boundary[] boundaries, int seed, CancellationToken cancellation)
    {
        (this.window, this.boundaries, router, random) = (window, boundaries, new Router(window), new Random(seed));
        unit = (float)(Router.LegCost / window.MeanSpanSteps);
        order = [.. Enumerable.Range(0, boundaries.Length)];
        Routes = [.. boundaries.Select(_ => new List<CellSpan>())];
        (Prices, costs, tariffs) = (new float[window.Quotas.Length], new float[window.Quotas.Length], new Tariff[window.Quotas.Length]);
        (unbeatable, bareCosts) = (new double[boundaries.Length], new double[boundaries.Length]);
        var anyMustFill = Array.Exists(window.Quotas, quota => quota.MustFill);
        foreach (var terminal in order)
        {
            cancellation.ThrowIfCancellationRequested();
            bareCosts[terminal] = router.Route(terminal, boundaries[terminal], costs, Routes[terminal]);
            AddLoad(Routes[terminal], 1);
            unbeatable[terminal] = anyMustFill && Array.Exists(window.Spans[terminal], MayPay) ? double.NaN : bareCosts[terminal];
        }

        bool MayPay(CellSpan span) => window.Quotas.AsSpan(span.Cells).ToArray().Any(quota => quota.MustFill);
    }

    public List<CellSpan>[] Routes { get; }

    /// <summary>By cell.</summary>
    public float[] Prices { get; }

    /// <summary>Gives every terminal its turn, in a shuffled order.</summary>
    public void Sweep(CancellationToken cancellation)
    {
        random.Shuffle(order);
        foreach (var terminal in order)
        {
            cancellation.ThrowIfCancellationRequested();
            var route = Routes[terminal];
            AddLoad(route, -1);
            if (bareCosts[terminal] + Toll(route, costs) != unbeatable[terminal])
            {
                bareCosts[terminal] = router.Route(terminal, boundaries[terminal], costs, route) - Toll(route, costs);
            }

            AddLoad(route, 1);
        }
    }

    /// <summary>The Lagrangian, which bounds the cost of any plan: what the terminals would pay alone at some prices, less the price of all capacity.</summary>
    public double Value(float[] prices, CancellationToken cancellation)
    {
        var (value, scratch) = (0.0, new List<CellSpan>());
        for (var terminal = 0; terminal < boundaries.Length; terminal++)
        {
            cancellation.ThrowIfCancellationRequested();
            var isKnown = bareCosts[terminal] + Toll(Routes[terminal], prices) == unbeatable[terminal];
            value += isKnown ? unbeatable[terminal] : router.Route(terminal, boundaries[terminal], prices, scratch);
        }

        return value - prices.Zip(window.Quotas, (price, quota) => (double)price * quota.Capacity).Sum();
    }

    /// <summary>Moves the prices by one stiffness and sets the premiums by another. Returns by how much the loads break the quotas.</summary>
    /// <param name="fallShare">How fast a price falls where there is room, compared with how fast it rises where there is none.</param>
    /// <param name="easePerPlace">How much softer each further place makes a cell, since one terminal is less of its load.</param>
    public long Reprice(Penalty step, Penalty premium, float fallShare, float easePerPlace)
    {
        var quotas = window.Quotas;
        var breach = 0L;
        for (var cell = 0; cell < quotas.Length; cell++)
        {
            var (quota, load, price) = (quotas[cell], tariffs[cell].Load, Prices[cell]);
            float excess = load - quota.Capacity;
            excess = float.MaxNative(excess, quota.MustFill ? excess : fallShare * excess);
            var hardness = 1 / (1 + easePerPlace * (quota.Capacity - 1));
            price = Prices[cell] = quota.Limit(price + excess * hardness * (unit * step.Base + step.Share * Math.Abs(price)));
            SetTariff(cell, price, hardness * (unit * premium.Base + premium.Share * Math.Abs(price)));
            breach += quota.Breach(load);
        }

        return breach;
    }

    /// <summary>From now on, no terminal's turn adds to a breach, and a cell with room is free.</summary>
    public void Enforce()
    {
        for (var cell = 0; cell < tariffs.Length; cell++)
        {
            SetTariff(cell, 0, 2 * Router.MaxCellCost);
        }
    }

    public void Replace(int terminal, List<CellSpan> route)
    {
        AddLoad(Routes[terminal], -1);
        AddLoad(Routes[terminal] = route, 1);
        bareCosts[terminal] = double.NaN;
    }

    private static double Toll(List<CellSpan> route, float[] costs)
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetTariff(int cell, float price, float slope)
    {
        tariffs[cell] = new(tariffs[cell].Load, price, slope, window.Quotas[cell]);
        costs[cell] = tariffs[cell].Cost;
    }

    private void AddLoad(List<CellSpan> route, int change)
    {
        foreach (var leg in route)
        {
            for (var cell = leg.Offset + leg.First; cell < leg.Offset + leg.End; cell++)
            {
                ref var tariff = ref tariffs[cell];
                tariff.Load += change;
                costs[cell] = tariff.Cost;
            }
        }
    }

    private record struct Tariff(int Load, float Price, float Slope, Quota Quota)
    {
        /// <summary>To one more terminal.</summary>
        public readonly float Cost => MathF.Round(Quota.Limit(Price + Slope * (Load - Quota.Capacity + 0.5f)));
    }
}
