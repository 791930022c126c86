namespace Handover.Core.Assignment;

/// <summary>
/// Finds the cheapest assignment of one part after another: rough prices first, then exact searches in both directions.
/// </summary>
internal sealed class PartSolver
{
    // With fewer open rows than this, the exact searches are quicker on their own.
    private const int FewestBidders = 500;

    // How far the auction's prices are first taken to be too high, in its last ε.
    private const double WindowPerEpsilon = 16;

    private readonly PricedAssignment assignment;
    private readonly Auction auction;
    private readonly ForwardPaths forward;
    private readonly ReversePaths reverse;

    public PartSolver(Graph graph, LargestAssignment largest)
    {
        assignment = new(graph, largest);
        auction = new(assignment);
        forward = new(assignment);
        reverse = new(assignment);
    }

    /// <param name="columns">By row of the problem: where the answers go.</param>
    public void Solve(Part part, int[] columns, CancellationToken cancellation)
    {
        assignment.Reset(part);
        if (part.IsScarce)
        {
            PriceOutNewcomers();
        }

        // Where most places are firmly held, an auction would only unsettle them.
        var isMostlyHeld = part.IsScarce && 2 * part.FirmlyHeldCount > part.ServedCount;
        var window = assignment.RowCount < FewestBidders || isMostlyHeld
            ? double.PositiveInfinity
            : WindowPerEpsilon * auction.Run(cancellation);
        forward.PlaceAll(cancellation);
        reverse.FillAll(window, cancellation);
        for (var row = 0; row < assignment.RowCount; row++)
        {
            var column = assignment.Choices[row].Column;
            columns[assignment.Rows[row].Id] = column == assignment.Unserved ? AssignmentProblem.None : column;
        }
    }

    // In a scarce part it is the places that must search, so each starts at the least price that attracts no new row.
    private void PriceOutNewcomers()
    {
        var prices = assignment.Prices.AsSpan(0, assignment.ColumnCount);
        prices.Fill(double.NegativeInfinity);
        foreach (var row in assignment.Rows.AsSpan(0, assignment.RowCount))
        {
            foreach (var arc in row.Arcs.AsSpan())
            {
                if (arc.Column != row.Held)
                {
                    prices[arc.Column] = double.MaxNative(prices[arc.Column], -arc.Cost);
                }
            }
        }

        prices.Replace(double.NegativeInfinity, 0);
    }
}
