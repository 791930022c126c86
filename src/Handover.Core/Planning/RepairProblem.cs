using Handover.Core.Assignment;

namespace Handover.Core.Planning;

/// <summary>
/// One step of a window, in which each terminal keeps as near as it can to a route that may break the quotas.
/// </summary>
/// <param name="wanted">By terminal: where its route is in this step.</param>
/// <param name="previous">By terminal: where it really was in the step before.</param>
internal sealed class RepairProblem(Window window, int step, int[] wanted, int[] previous) : AssignmentProblem
{
    // Any other satellite costs between 0 and 1, and the less the longer it lasts.
    private const float WantedGain = 1.5f;
    private const float StayGain = 1;

    public override ReadOnlyMemory<int> Rows { get; } = Enumerable.Range(0, window.TerminalCount).ToArray();

    public override ReadOnlyMemory<Holding> Holdings { get; } =
        wanted.Zip(previous, (own, last) => new Holding(own, own == last ? WantedGain + StayGain : WantedGain - StayGain))
            .ToArray();

    public override int[] Capacities { get; } = CapacitiesOf(window, step);

    // The terminals that must be served come first.
    public override int PriorityOf(int row) =>
        Array.Exists(window.Outages[row], outage => outage.First <= step && step < outage.End) ? 0 : 1;

    public override ArraySegment<Arc> ArcsOf(int row, ArcStore.Writer writer)
    {
        var spans = Array.FindAll(window.Spans[row], span => span.First <= step && step < span.End);
        var arcs = writer.Take(spans.Length);
        foreach (var (i, span) in spans.Index())
        {
            var gain = (span.Satellite == wanted[row] ? WantedGain : 0) + (span.Satellite == previous[row] ? StayGain : 0);
            arcs[i] = new(span.Satellite, gain > 0 ? -gain : 1f / (span.End - step));
        }

        return arcs;
    }

    private static int[] CapacitiesOf(Window window, int step)
    {
        var capacities = new int[window.SatelliteCount];
        foreach (var visit in window.Visits)
        {
            if (visit.First <= step && step < visit.End)
            {
                capacities[visit.Satellite] = window.Quotas[visit.Offset + step].Capacity;
            }
        }

        return capacities;
    }
}
