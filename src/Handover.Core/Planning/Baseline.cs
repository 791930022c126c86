namespace Handover.Core.Planning;

/// <summary>The schedule that a plan must beat: the plan so far, then the steps of some other policy.</summary>
internal sealed class Baseline(int satelliteCount)
{
    private readonly List<SpanLog> schedule = [];
    private readonly HashSet<int> everServed = [];
    private int[] latest = [];
    private int stepCount;

    /// <param name="satellites">
    /// Each terminal's satellite in the other policy's next step. There may be more than before.
    /// </param>
    public void Add(int[] satellites)
    {
        while (schedule.Count < satellites.Length)
        {
            schedule.Add(SpanLog.Of([], 0, stepCount));
        }

        SpanLog.Record(schedule, satellites, satelliteCount);
        everServed.UnionWith(Enumerable.Range(0, satellites.Length).Where(terminal => satellites[terminal] != Leg.NoSatellite));
        latest = satellites;
        stepCount++;
    }

    public Leg[][] RoutesFrom(int step) => [.. schedule.Select(log => log.From(step))];

    /// <summary>
    /// Adds what it costs to go back to the other policy after the last step. A first attach that the other policy has yet
    /// to make is charged: made early, it would cost a leg when the other policy's comes.
    /// </summary>
    public Boundary Rejoining(Boundary origin, int terminal) => everServed.Contains(terminal)
        ? origin with { Endings = latest[terminal] == Leg.NoSatellite ? null : new() { [latest[terminal]] = 0 } }
        : origin with { NeverServedCost = double.PositiveInfinity };

    /// <param name="plan">It ends with the last step.</param>
    public void Adopt(Plan plan)
    {
        for (var terminal = 0; terminal < schedule.Count; terminal++)
        {
            schedule[terminal] = SpanLog.Of(plan.Routes[terminal], plan.First, stepCount);
        }
    }
}
