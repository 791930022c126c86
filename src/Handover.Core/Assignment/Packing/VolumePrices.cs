namespace Handover.Core.Assignment.Packing;

/// <summary>
/// Dual prices of the columns' volumes in the linear relaxation of a packing, in rows for each unit of volume, by the method
/// of multipliers. Rows take turns to choose their cheapest arc, at the price plus a penalty that rises with the load.
/// Between sweeps, the prices follow the loads.
/// </summary>
/// <param name="arcs">By row; each has at least one.</param>
internal sealed class VolumePrices(SizedArc[][] arcs, double[] volumes, CancellationToken cancellation)
{
    private const int SweepCount = 20;

    // What a load of twice the volume adds to the cost of a usual row, in rows, and how much of that a sweep adds to its price.
    private const double Penalty = 0.5;
    private const double PriceStep = 0.5;

    private readonly double[] slopes = SlopesOf(volumes, usualSize: arcs.Average(own => own.Min(arc => arc.Size)));
    private readonly double[] prices = new double[volumes.Length];
    private readonly SizedArc[] choices = Column.Filled(arcs.Length, SizedArc.None);

    // By column: its load less its volume, or 0 less if that has no limit.
    private readonly double[] excesses = Array.ConvertAll(volumes, volume => double.IsFinite(volume) ? -volume : 0);

    /// <summary>An estimate of how many rows the relaxation places.</summary>
    public double Relaxation()
    {
        var placedCount = Choices(costWeight: 0, new bool[arcs.Length]).Count(arc => arc.Column != AssignmentProblem.None);
        return placedCount - prices.Zip(excesses, (price, excess) => price * excess).Sum();
    }

    /// <summary>By row: its arc, or none. Together they about fill the volumes. They last until they are next asked for.</summary>
    /// <param name="costWeight">How many rows one unit of the arcs' cost is worth.</param>
    /// <param name="mustStay">By row: whether it takes an arc at any price.</param>
    public SizedArc[] Choices(double costWeight, bool[] mustStay)
    {
        for (var sweep = 0; sweep < SweepCount; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var row = 0; row < arcs.Length; row++)
            {
                AddLoad(choices[row], -1);
                var cheapest = Cheapest(arcs[row], costWeight);
                choices[row] = mustStay[row] || PenalisedPriceOf(cheapest) < 1 ? cheapest : SizedArc.None;
                AddLoad(choices[row], 1);
            }

            for (var column = 0; column < prices.Length; column++)
            {
                prices[column] = Math.Max(0, prices[column] + PriceStep * slopes[column] * excesses[column]);
            }
        }

        return choices;
    }

    /// <summary>In rows.</summary>
    public double PriceOf(in SizedArc arc) => prices[arc.Column] * arc.Size;

    private static double[] SlopesOf(double[] volumes, double usualSize) =>
        Array.ConvertAll(volumes, volume => volume * usualSize > 0 ? Penalty / (volume * usualSize) : 0);

    private double PenalisedPriceOf(in SizedArc arc) =>
        arc.Size * double.MaxNative(0, prices[arc.Column] + slopes[arc.Column] * (excesses[arc.Column] + arc.Size / 2));

    private void AddLoad(in SizedArc arc, int count)
    {
        if (arc.Column != AssignmentProblem.None)
        {
            excesses[arc.Column] += count * arc.Size;
        }
    }

    private SizedArc Cheapest(SizedArc[] own, double costWeight)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        for (var i = 0; i < own.Length; i++)
        {
            var cost = PenalisedPriceOf(own[i]) + costWeight * own[i].Cost;
            if (cost < least)
            {
                best = i;
                least = cost;
            }
        }

        return own[best];
    }
}
