namespace Handover.Core.Assignment.Packing;

/// <summary>
/// Dual prices of the columns' volumes in the linear relaxation of a packing, in rows for each unit of volume. A price rises
/// while the rows that would choose its column exceed the volume, and falls while they do not (a subgradient method).
/// </summary>
/// <param name="arcs">By row; each has at least one.</param>
internal sealed class VolumePrices(SizedArc[][] arcs, double[] volumes, Workers workers, CancellationToken cancellation)
{
    private const int IterationCount = 40;

    // By how much a price may change, as a logarithm, in the first iteration and in the last.
    private const double FirstStep = 0.5;
    private const double LastStep = 0.01;

    // At these, a row of the usual size is just worth serving.
    private readonly double[] prices = Column.Filled(volumes.Length, 1 / Math.Max(1e-9, arcs.Average(own => own[0].Size)));

    /// <summary>No packing places more rows.</summary>
    public double UpperBound()
    {
        var bound = double.PositiveInfinity;
        var isUsed = new bool[volumes.Length];
        Array.ForEach(arcs, own => Array.ForEach(own, arc => isUsed[arc.Column] = true));
        Settle(costWeight: 0, new bool[arcs.Length], choices =>
        {
            var ofRows = choices.Sum(arc => arc.Column == AssignmentProblem.None ? 0 : 1 - PriceOf(arc));
            var ofColumns = prices.Select((price, column) => isUsed[column] && price > 0 ? price * volumes[column] : 0).Sum();
            bound = Math.Min(bound, ofRows + ofColumns);
        });
        return bound;
    }

    /// <summary>By row: its arc, or none, at prices at which the choices about fill the volumes.</summary>
    /// <param name="costWeight">How many rows one unit of the arcs' cost is worth.</param>
    /// <param name="mustStay">By row: whether it takes an arc at any price.</param>
    public SizedArc[] Choices(double costWeight, bool[] mustStay) => Settle(costWeight, mustStay, _ => { });

    /// <summary>In rows.</summary>
    public double PriceOf(in SizedArc arc) => prices[arc.Column] * arc.Size;

    private SizedArc[] Settle(double costWeight, bool[] mustStay, Action<SizedArc[]> observe)
    {
        var choices = new SizedArc[arcs.Length];
        var loads = new double[volumes.Length];
        for (var iteration = 0; iteration <= IterationCount; iteration++)
        {
            workers.ForRanges(arcs.Length, 4096, ChooseRange, cancellation);
            observe(choices);
            Array.Clear(loads);
            foreach (var arc in choices.Where(arc => arc.Column != AssignmentProblem.None))
            {
                loads[arc.Column] += arc.Size;
            }

            Adjust(loads, FirstStep * Math.Pow(LastStep / FirstStep, (double)iteration / IterationCount));
        }

        return choices;

        void ChooseRange(int start, int end)
        {
            for (var row = start; row < end; row++)
            {
                var cheapest = Cheapest(arcs[row], costWeight);
                choices[row] = mustStay[row] || PriceOf(cheapest) < 1 ? cheapest : SizedArc.None;
            }
        }
    }

    private SizedArc Cheapest(SizedArc[] own, double costWeight)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        for (var i = 0; i < own.Length; i++)
        {
            var cost = PriceOf(own[i]) + costWeight * own[i].Cost;
            if (cost < least)
            {
                best = i;
                least = cost;
            }
        }

        return own[best];
    }

    private void Adjust(double[] loads, double step)
    {
        for (var column = 0; column < prices.Length; column++)
        {
            var excess = volumes[column] > 0 ? loads[column] / volumes[column] - 1 : 0;
            prices[column] = double.IsFinite(volumes[column]) ? prices[column] * Math.Exp(step * Math.Clamp(2 * excess, -1, 1)) : 0;
        }
    }
}
