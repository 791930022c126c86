using System.Runtime.InteropServices;

namespace Handover.Core.Planning;

/// <summary>
/// A Lagrangian bound on the handovers plus re-attachments of every schedule that keeps the constraints and serves as
/// many as can be served in each step. Quotas are replaced by prices, each terminal takes its cheapest route, and the
/// price of all capacity is refunded.
/// </summary>
/// <remarks>
/// Any prices give a true bound, so each window may choose its own. The least cost of reaching every state is carried
/// into the next window, which makes the result the Lagrangian of the whole run. All sums are of whole numbers, and
/// exact.
/// </remarks>
internal sealed class LowerBound
{
    private Boundary[] boundaries = [];
    private long total;

    /// <summary>For the steps that it has been through.</summary>
    public long ChangeCount => Math.Max(0, (long)Math.Ceiling(total / (double)Router.LegCost));

    /// <summary>
    /// Chooses prices for a window, and goes through its first <paramref name="stepCount"/> steps. The next must start
    /// there.
    /// </summary>
    public void Advance(Window window, int stepCount, Budget budget)
    {
        boundaries = [.. boundaries, .. Enumerable.Repeat(Boundary.NeverServed, window.TerminalCount - boundaries.Length)];
        var prices = Ascend(window, budget);
        var passed = new bool[prices.Length];
        for (var terminal = 0; terminal < boundaries.Length; terminal++)
        {
            budget.Cancellation.ThrowIfCancellationRequested();
            CellSpan[] spans = [.. window.Spans[terminal].Where(span => span.First < stepCount).OrderBy(span => span.First)];
            boundaries[terminal] = Carry(boundaries[terminal], spans, window.Outages[terminal], prices, stepCount);
            foreach (var span in spans)
            {
                passed.AsSpan((span with { End = Math.Min(span.End, stepCount) }).Cells).Fill(true);
            }
        }

        total -= Enumerable.Range(0, prices.Length)
            .Sum(cell => passed[cell] ? (long)prices[cell] * window.Quotas[cell].Capacity : 0);
    }

    /// <summary>
    /// Lowers the penalties of a relaxation. Its prices then hover about the best ones, and their running mean is far
    /// nearer than any of them.
    /// </summary>
    private float[] Ascend(Window window, Budget budget)
    {
        var relaxation = new AugmentedLagrangian(window, boundaries, seed: 1, budget.Cancellation);
        var prices = relaxation.Cells.Prices;
        var best = new float[window.Quotas.Length];
        var mean = new float[window.Quotas.Length];
        var bestValue = relaxation.Value(best, budget.Cancellation);
        for (var sweep = 1; sweep <= budget.SweepCount; sweep++)
        {
            var done = (double)sweep / budget.SweepCount;
            var step = new Penalty(Budget.Ramp(0.3, 0.005, done), Budget.Ramp(0.08, 0.005, done));
            var premium = new Penalty(Budget.Ramp(0.4, 0.005, done), Budget.Ramp(0.1, 0.005, done));
            if (relaxation.Cells.Reprice(step, premium, fallShare: 1, easePerPlace: 0.3f) is (false, false) && sweep == 1)
            {
                break;
            }

            relaxation.Sweep(onlyOverfull: false, budget.Cancellation);
            var weight = Math.Min(1, 10f / sweep);
            for (var cell = 0; cell < mean.Length; cell++)
            {
                mean[cell] += weight * (prices[cell] - mean[cell]);
            }

            if ((budget.SweepCount - sweep) % (budget.SweepCount / 10 + 1) == 0)
            {
                var rounded = Array.ConvertAll(mean, MathF.Round);
                var value = relaxation.Value(rounded, budget.Cancellation);
                (best, bestValue) = value > bestValue ? (rounded, value) : (best, bestValue);
            }

            budget.Progress?.Invoke(done);
        }

        return best;
    }

    /// <summary>Finds the least cost of each state after some steps. What they all share goes into the total.</summary>
    /// <param name="spans">In order of their first steps.</param>
    private Boundary Carry(Boundary boundary, CellSpan[] spans, Leg[] outages, float[] prices, int stepCount)
    {
        var unattached = boundary.UnattachedCost;
        var neverServed = boundary.NeverServedCost;
        var open = new List<(CellSpan Span, double Cost)>();
        for (int step = 0, next = 0, outage = 0; step < stepCount; step++)
        {
            open.RemoveAll(lane => lane.Span.End <= step);
            for (; next < spans.Length && spans[next].First == step; next++)
            {
                open.Add((spans[next], step == 0 ? boundary.CostOfStartingOn(spans[next].Satellite) : double.PositiveInfinity));
            }

            var attaching = Math.Min(unattached + Router.LegCost, neverServed);
            outage += outage < outages.Length && outages[outage].End <= step ? 1 : 0;
            if (outage == outages.Length || step < outages[outage].First)
            {
                unattached = neverServed = double.PositiveInfinity;
            }

            foreach (ref var lane in CollectionsMarshal.AsSpan(open))
            {
                lane.Cost = Math.Min(lane.Cost, attaching) + prices[lane.Span.Offset + step];
                unattached = Math.Min(unattached, lane.Cost);
            }
        }

        var least = Math.Min(unattached, neverServed);
        total += (long)least;
        var worthKeeping = open.Where(lane => lane.Cost < unattached + Router.LegCost);
        return new Boundary(
            unattached - least,
            neverServed - least,
            [.. worthKeeping.Select(lane => (lane.Span.Satellite, lane.Cost - least))]);
    }
}
