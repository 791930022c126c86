using System.Numerics;
using System.Runtime.CompilerServices;

namespace Handover.Core.Planning;

/// <summary>How hard a price or a cost answers a load, for each terminal by which that exceeds the quota.</summary>
/// <param name="Base">As a share of a leg's cost, spread over a typical span.</param>
/// <param name="Share">More, as a share of the cell's price.</param>
internal readonly record struct Penalty(float Base, float Share);

/// <summary>
/// By cell: its load, its price, and what it costs one more terminal, which is the price plus a penalty that rises with the
/// load. All are worked on a vector at a time, each cell for itself, so the vector's length changes no result.
/// </summary>
internal sealed class CellPrices
{
    private readonly float unit;
    private readonly float[] capacities;
    private readonly float[] floors;
    private readonly float[] excesses;
    private readonly float[] slopes;

    /// <summary>It starts with no loads and no prices.</summary>
    public CellPrices(Window window)
    {
        var length = window.Quotas.Length + Vector<float>.Count;
        unit = (float)(Router.LegCost / window.MeanSpanSteps);
        capacities = Column.Filled(length, 1f);
        floors = new float[length];
        foreach (var (cell, quota) in window.Quotas.Index())
        {
            // No load comes near a larger capacity, and a float could not count up to one.
            capacities[cell] = Math.Min(quota.Capacity, window.TerminalCount + 1);

            // Only a cell that must be filled may pay terminals to come.
            floors[cell] = quota.MustFill ? -Router.MaxCellCost : 0;
        }

        excesses = Array.ConvertAll(capacities, capacity => -capacity);
        slopes = new float[length];
        Prices = new float[length];
        Costs = new float[length];
    }

    /// <summary>These and the costs have a few zeros after the last cell.</summary>
    public float[] Prices { get; }

    /// <summary>In whole numbers.</summary>
    public float[] Costs { get; }

    public void AddLoad(CellSpan leg, float change)
    {
        var end = leg.Offset + leg.End;
        for (var cell = leg.Offset + leg.First; cell < end; cell += Vector<float>.Count)
        {
            var isInLeg = Vector.LessThan(Vector<float>.Indices, Vector.Create((float)(end - cell)));
            var excess = new Vector<float>(excesses, cell) + Vector.ConditionalSelect(
                isInLeg, Vector.Create(change), Vector<float>.Zero);
            excess.CopyTo(excesses, cell);
            SetCosts(cell, new(Prices, cell), new(slopes, cell), excess);
        }
    }

    /// <summary>Whether any of a leg's cells holds more than its quota.</summary>
    public bool IsOverfull(CellSpan leg)
    {
        foreach (var excess in excesses.AsSpan(leg.Cells))
        {
            if (excess > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Moves the prices by one penalty and sets the costs by another. Returns which quotas the loads break.
    /// </summary>
    /// <param name="fallShare">
    /// How fast a price falls where there is room, compared with how fast it rises where there is none.
    /// </param>
    /// <param name="easePerPlace">
    /// How much softer each further place makes a cell, since one terminal is less of its load.
    /// </param>
    public (bool IsOverfull, bool IsUnderfull) Reprice(Penalty step, Penalty premium, float fallShare, float easePerPlace)
    {
        var zero = Vector<float>.Zero;
        var one = Vector<float>.One;
        var overfull = Vector<int>.Zero;
        var underfull = Vector<int>.Zero;
        for (var cell = 0; cell <= Prices.Length - Vector<float>.Count; cell += Vector<float>.Count)
        {
            var excess = new Vector<float>(excesses, cell);
            var floor = new Vector<float>(floors, cell);
            var mustFill = Vector.LessThan(floor, zero);
            var push = Vector.ConditionalSelect(mustFill, excess, Vector.MaxNative(excess, fallShare * excess));
            var hardness = one / (one + easePerPlace * (new Vector<float>(capacities, cell) - one));

            var price = new Vector<float>(Prices, cell);
            price = Limit(price + push * hardness * (Vector.Create(unit * step.Base) + step.Share * Vector.Abs(price)), floor);
            var slope = hardness * (Vector.Create(unit * premium.Base) + premium.Share * Vector.Abs(price));
            price.CopyTo(Prices, cell);
            slope.CopyTo(slopes, cell);
            SetCosts(cell, price, slope, excess);
            overfull |= Vector.GreaterThan(excess, zero);
            underfull |= mustFill & Vector.LessThan(excess, zero);
        }

        return (overfull != Vector<int>.Zero, underfull != Vector<int>.Zero);
    }

    /// <summary>From now on a full cell is as good as forbidden, and one with room is free.</summary>
    public void Enforce()
    {
        Array.Clear(Prices);
        Array.Fill(slopes, 2 * Router.MaxCellCost);
        for (var cell = 0; cell <= Prices.Length - Vector<float>.Count; cell += Vector<float>.Count)
        {
            SetCosts(cell, Vector<float>.Zero, new(slopes, cell), new(excesses, cell));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Limit(Vector<float> price, Vector<float> floor) =>
        Vector.MinNative(Vector.MaxNative(price, floor), Vector.Create(Router.MaxCellCost));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetCosts(int cell, Vector<float> price, Vector<float> slope, Vector<float> excess) =>
        Vector.Round(Limit(price + slope * (excess + Vector.Create(0.5f)), new(floors, cell))).CopyTo(Costs, cell);
}
