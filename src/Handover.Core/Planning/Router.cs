using System.Runtime.CompilerServices;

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

    /// <summary>No cell may cost more, or less than its negative. That is enough to forbid a cell, since a detour takes two legs.</summary>
    public const float MaxCellCost = 4 * LegCost;

    private const double Never = double.PositiveInfinity;
    private const double TagUnit = 1.0 / (1 << 18);

    // By step: the least cost from there on when unattached, the same when the next leg is paid for, and the span that gives the latter.
    private readonly double[] unattached = new double[window.StepCount + 1];
    private readonly double[] attached = new double[window.StepCount + 1];
    private readonly int[] bestSpan = new int[window.StepCount + 1];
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
            if (span < 0 && mayIdle[step] && unattached[step + 1] <= attached[step] + LegCost)
            {
                step++;
                continue;
            }

            route.Add(Follow(spans[span < 0 ? bestSpan[step] : span], step, boundary, costs));
            (step, span) = (route[^1].End, -1);
        }

        return cost;
    }

    /// <summary>Returns the lanes of step 0.</summary>
    private Span<Lane> SweepBack(CellSpan[] spans, Boundary boundary, float[] costs)
    {
        var (next, count, step) = (spans.Length - 1, 0, window.StepCount - 1);
        unattached[^1] = attached[^1] = boundary.CostOfEndingOn(Leg.NoSatellite);
        while (step >= 0)
        {
            for (; next >= 0 && spans[next].End > step; next--)
            {
                var cost = spans[next].End == window.StepCount ? boundary.CostOfEndingOn(spans[next].Satellite) : Never;
                lanes[count++] = new Lane { Span = next, Offset = spans[next].Offset, Cost = cost };
            }

            // The lanes stay the same down to the step at which a span begins or another ends.
            var (kept, stop) = (0, next < 0 ? 0 : spans[next].End);
            foreach (var lane in lanes.AsSpan(0, count))
            {
                if (spans[lane.Span].First <= step)
                {
                    lanes[kept] = lane with { Tag = kept * TagUnit, Cost = Math.Floor(lane.Cost) + kept * TagUnit };
                    kept++;
                    stop = Math.Max(stop, spans[lane.Span].First);
                }
            }

            Relax(lanes.AsSpan(0, kept), step, stop, costs);
            (count, step) = (kept, stop - 1);
        }

        return lanes.AsSpan(0, count);
    }

    // Nearly all of a plan's time is spent here, where a branch would be mispredicted. So a cost's fraction tags its lane,
    // and a plain minimum also says whose it is.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(Span<Lane> open, int from, int downTo, float[] costs)
    {
        var leave = unattached[from + 1];
        for (var step = from; step >= downTo; step--)
        {
            var tagged = Never;
            foreach (ref var lane in open)
            {
                var cost = double.MinNative(lane.Cost, leave + lane.Tag) + costs[lane.Offset + step];
                lane.Cost = cost;
                tagged = double.MinNative(tagged, cost);
            }

            var best = attached[step] = Math.Floor(tagged);
            bestSpan[step] = open.IsEmpty ? -1 : open[double.ConvertToIntegerNative<int>((tagged - best) / TagUnit)].Span;
            leave = unattached[step] = mayIdle[step] ? double.MinNative(best + LegCost, leave) : best + LegCost;
        }
    }

    /// <summary>The cheapest way in: its whole cost, and the step and span of a first leg that is free, if it has one.</summary>
    private (double Cost, int Step, int Span) Enter(Boundary boundary, CellSpan[] spans, Span<Lane> firstLanes)
    {
        var best = (Cost: boundary.UnattachedCost + unattached[0], Step: 0, Span: -1);
        foreach (var lane in firstLanes)
        {
            var cost = boundary.CostOfStartingOn(spans[lane.Span].Satellite) + Math.Floor(lane.Cost);
            best = cost < best.Cost || (cost == best.Cost && best.Span < 0) ? (cost, 0, lane.Span) : best;
        }

        for (var step = 0; step <= window.StepCount && (step == 0 || mayIdle[step - 1]); step++)
        {
            var cost = boundary.NeverServedCost + attached[step];
            best = cost < best.Cost ? (cost, step, bestSpan[step]) : best;
        }

        return best;
    }

    /// <summary>The leg that starts on a span at some step and leaves it at the best moment.</summary>
    private CellSpan Follow(CellSpan span, int first, Boundary boundary, float[] costs)
    {
        var (paid, best, bestEnd) = (0.0, Never, 0);
        for (var end = first + 1; end <= span.End; end++)
        {
            paid += costs[span.Offset + end - 1];
            var cost = paid + (end == window.StepCount ? boundary.CostOfEndingOn(span.Satellite) : unattached[end]);
            if (cost <= best)
            {
                (best, bestEnd) = (cost, end);
            }
        }

        return span with { First = first, End = bestEnd };
    }

    /// <summary>A span that covers the present step, with the least cost from there on for a terminal that is on it.</summary>
    private record struct Lane(int Span, int Offset, double Tag, double Cost);
}
