namespace Handover.Core.Assignment;

/// <summary>
/// Brings a part's prices near the optimal ones, by Bertsekas's auction with ε-scaling. Where many rows contest the same
/// columns, that spares the exact searches most of their work. Poor prices would cost time and nothing else.
/// </summary>
internal sealed class Auction(PricedAssignment assignment)
{
    private const int RoundCount = 4;
    private const int MaxBidsPerRow = 100;
    private const int SampleCount = 64;

    // Each round's ε is this many times less than the last, and the first this many times less than the spread of costs.
    private const double Scaling = 4;

    // In spreads: the most that one bid raises a price, and how far below its start a scarce part's prices begin.
    private const double LongestRaise = 4;
    private const double ScarceDiscount = 4;

    private readonly Stack<int> bidders = new();

    /// <summary>Returns the last ε, which is about how far the prices may be off.</summary>
    public double Run(CancellationToken cancellation)
    {
        var spread = Spread();
        if (assignment.IsScarce)
        {
            assignment.Discount(ScarceDiscount * spread, ScarceDiscount * spread);
        }

        var epsilon = spread / Scaling;
        for (var round = 1; Bid(epsilon, LongestRaise * spread, cancellation) && round < RoundCount; round++)
        {
            // Bids only raise prices, so each round starts a little below the last, and well below where places went unsold.
            assignment.Discount(2 * epsilon, 4 * epsilon);
            epsilon /= Scaling;
        }

        assignment.Discount(epsilon, epsilon);
        return epsilon;
    }

    // The typical gap between a row's cheapest arc and its middling one, the held one apart.
    private double Spread()
    {
        List<double> gaps = [];
        for (var row = 0; row < assignment.RowCount; row += 1 + assignment.RowCount / SampleCount)
        {
            var held = assignment.Rows[row].Held;
            double[] costs =
            [
                .. assignment.Rows[row].Arcs.Where(arc => arc.Column != held).Select(arc => (double)arc.Cost).Order(),
            ];
            gaps.AddRange(costs.Skip(costs.Length / 2).Select(cost => cost - costs[0]).Where(gap => gap > 0).Take(1));
        }

        // Where nearly all of a row's costs are equal, their size must do.
        return gaps.Count > 0
            ? gaps.Order().ElementAt(gaps.Count / 2)
            : Math.Abs(assignment.Rows[0].Arcs[0].Cost) + float.Epsilon;
    }

    // One round, from empty places. Returns whether any place was contested.
    private bool Bid(double epsilon, double longestRaise, CancellationToken cancellation)
    {
        var prices = assignment.Prices;
        var room = assignment.Room;
        assignment.Vacate();
        bidders.Clear();
        for (var row = assignment.RowCount - 1; row >= 0; row--)
        {
            bidders.Push(row);
        }

        var bidsLeft = MaxBidsPerRow * (long)assignment.RowCount;
        var isContested = false;
        while (bidsLeft-- > 0 && bidders.TryPop(out var row))
        {
            cancellation.ThrowIfCancellationRequested();
            var column = assignment.IsContent(row) ? assignment.Choices[row].Column : assignment.Choose(row);
            assignment.Hold(row, double.MinNative(assignment.ReservationPrices[row], prices[column] + longestRaise) + epsilon);
            if (room[column] > 0)
            {
                room[column]--;
            }
            else
            {
                bidders.Push(assignment.TakeFirstToLeave(column));
                isContested = true;
            }

            if (room[column] == 0)
            {
                prices[column] = double.MaxNative(prices[column], assignment.LowestLeavingPrice(column));
            }
        }

        return isContested;
    }
}
