namespace Handover.Core.Planning;

/// <summary>
/// Finds one terminal's cheapest route through a window, by dynamic programming from the last step back.
/// Ties go to staying, then to the span that lasts longest. One thread at a time may use it.
/// </summary>
/// <remarks>Costs are whole numbers held in doubles, so sums are exact and every machine finds the same route.</remarks>
internal sealed class Router(Window window)
{
    /// <summary>The cost of a handover or re-attachment, in the units of cell costs.</summary>
    public const float LegCost = 1 << 16;

    /// <summary>
    /// No cell may cost more, or less than its negative. That is enough to forbid a cell, since a detour takes two legs.
    /// </summary>
    public const float MaxCellCost = 4 * LegCost;

    /// <summary>A terminal may have this many spans, so that the fraction of a cost can name any of them.</summary>
    public const int MaxSpanCount = 1 << 21;

    private const double Never = double.PositiveInfinity;

    // By step: what a leg that starts there costs.
    private readonly double[] legCosts =
    [
        .. Enumerable.Range(0, window.StepCount)
            .Select(step => Math.Round(LegCost * (1 + window.Impatience * (1 - (double)step / window.StepCount)))),
    ];

    // By step: the least cost from there on when unattached, and the same when the next leg is paid for.
    // The fraction of the latter names the span that gives it.
    private readonly double[] unattached = new double[window.StepCount + 1];
    private readonly double[] attached = new double[window.StepCount + 1];
    private readonly bool[] mayIdle = new bool[window.StepCount];
    private readonly Lane[] lanes = new Lane[window.Spans.Select(own => own.Length).DefaultIfEmpty().Max()];

    /// <summary>Replaces <paramref name="route"/> and returns its cost.</summary>
    /// <param name="costs">Of each cell, in whole numbers.</param>
    public double Route(int terminal, Boundary boundary, float[] costs, List<CellSpan> route)
    {
        var spans = window.Spans[terminal];
        Array.Clear(mayIdle);
        foreach (var outage in window.Outages[terminal])
        {
            mayIdle.AsSpan(outage.First, outage.StepCount).Fill(true);
        }

        var (cost, step, span) = Enter(boundary, spans, SweepBack(spans, boundary, costs));
        route.Clear();
        while (step < window.StepCount)
        {
            if (span < 0 && mayIdle[step] && unattached[step + 1] <= Math.Floor(attached[step]) + legCosts[step])
            {
                step++;
                continue;
            }

            route.Add(Follow(spans[span < 0 ? SpanOf(attached[step], spans) : span], step, boundary, costs));
            step = route[^1].End;
            span = -1;
        }

        return cost;
    }

    private static double TagOf(int span, CellSpan[] spans) => (spans.Length - 1 - span) * (1.0 / MaxSpanCount);

    private static int SpanOf(double taggedCost, CellSpan[] spans) =>
        spans.Length - 1 - (int)((taggedCost - Math.Floor(taggedCost)) * MaxSpanCount);

    /// <summary>Returns the lanes of step 0.</summary>
    private Span<Lane> SweepBack(CellSpan[] spans, Boundary boundary, float[] costs)
    {
        var open = lanes.AsSpan();
        var next = spans.Length - 1;
        var count = 0;
        var leave = unattached[^1] = attached[^1] = boundary.CostOfEndingOn(Leg.NoSatellite);
        for (var step = window.StepCount - 1; step >= 0; step--)
        {
            for (; next >= 0 && spans[next].End > step; next--)
            {
                ref var lane = ref open[count++];
                lane.First = spans[next].First;
                lane.Offset = spans[next].Offset;
                lane.Tag = TagOf(next, spans);
                lane.Cost = step == window.StepCount - 1 ? boundary.CostOfEndingOn(spans[next].Satellite) + lane.Tag : Never;
            }

            // Nearly all of a plan's time is spent here. Thanks to the tags, a plain minimum also says whose it is.
            var best = Never;
            for (var i = count - 1; i >= 0; i--)
            {
                ref var lane = ref open[i];
                if (lane.First > step)
                {
                    lane = open[--count];
                    continue;
                }

                var cost = double.MinNative(lane.Cost, leave + lane.Tag) + costs[lane.Offset + step];
                lane.Cost = cost;
                best = double.MinNative(best, cost);
            }

            attached[step] = best;
            var attaching = Math.Floor(best) + legCosts[step];
            leave = unattached[step] = mayIdle[step] ? double.MinNative(attaching, leave) : attaching;
        }

        return open[..count];
    }

    /// <summary>
    /// The cheapest way in: its whole cost, and the step and span of a first leg that is free, if it has one.
    /// </summary>
    private (double Cost, int Step, int Span) Enter(Boundary boundary, CellSpan[] spans, Span<Lane> firstLanes)
    {
        var staying = Never;
        foreach (var lane in firstLanes)
        {
            staying = Math.Min(staying, boundary.CostOfStartingOn(spans[SpanOf(lane.Tag, spans)].Satellite) + lane.Cost);
        }

        var best = (Cost: boundary.UnattachedCost + unattached[0], Step: 0, Span: -1);
        if (double.IsFinite(staying) && Math.Floor(staying) <= best.Cost)
        {
            best = (Math.Floor(staying), 0, SpanOf(staying, spans));
        }

        for (var step = 0; step <= window.StepCount && (step == 0 || mayIdle[step - 1]); step++)
        {
            var cost = boundary.NeverServedCost + Math.Floor(attached[step]);
            best = cost < best.Cost ? (cost, step, SpanOf(attached[step], spans)) : best;
        }

        return best;
    }

    /// <summary>The leg that starts on a span at some step and leaves it at the best moment.</summary>
    private CellSpan Follow(CellSpan span, int first, Boundary boundary, float[] costs)
    {
        var paid = 0.0;
        var best = Never;
        var bestEnd = 0;
        for (var end = first + 1; end <= span.End; end++)
        {
            paid += costs[span.Offset + end - 1];
            var cost = paid + (end == window.StepCount ? boundary.CostOfEndingOn(span.Satellite) : unattached[end]);
            if (cost <= best)
            {
                best = cost;
                bestEnd = end;
            }
        }

        return span with { First = first, End = bestEnd };
    }

    /// <summary>
    /// A span that covers the present step, with the least cost from there on for a terminal that is on it.
    /// </summary>
    private struct Lane
    {
        public int First;
        public int Offset;
        public double Tag;
        public double Cost;
    }
}
