namespace Handover.Core.Planning;

/// <summary>
/// How a terminal enters and leaves a window. Each state of entry has a cost, in the <see cref="Router"/>'s units;
/// infinity rules it out.
/// </summary>
/// <param name="UnattachedCost">Of being free to take any satellite, which then costs a leg.</param>
/// <param name="NeverServedCost">Of having its first, free attach still to come.</param>
/// <param name="Attached">Of being on a satellite, which it may keep.</param>
internal sealed record Boundary(double UnattachedCost, double NeverServedCost, (int Satellite, double Cost)[] Attached)
{
    public static Boundary NeverServed { get; } = new(0, 0, []);

    /// <summary>
    /// What ending the window on some satellites costs; ending it any other way then costs a leg. With none, every end is
    /// free.
    /// </summary>
    public Dictionary<int, float>? Endings { get; init; }

    /// <summary>The satellite that it enters on, if that is certain.</summary>
    public int Satellite => Attached is [var state] ? state.Satellite : Leg.NoSatellite;

    /// <summary>For a terminal that has been served before, and is now on this satellite or on none.</summary>
    public static Boundary From(int satellite) =>
        new(0, double.PositiveInfinity, satellite == Leg.NoSatellite ? [] : [(satellite, 0)]);

    public double CostOfStartingOn(int satellite)
    {
        foreach (var state in Attached)
        {
            if (state.Satellite == satellite)
            {
                return state.Cost;
            }
        }

        return double.PositiveInfinity;
    }

    public double CostOfEndingOn(int satellite) =>
        Endings is null ? 0 : Endings.TryGetValue(satellite, out var cost) ? cost : Router.LegCost;

    /// <summary>What a route costs where no cell has a price, for a boundary whose state of entry is certain.</summary>
    public double CostOf(Leg[] route, int stepCount)
    {
        var firstIsFree = route is [var first, ..]
            && (NeverServedCost == 0 || (first.First == 0 && CostOfStartingOn(first.Satellite) == 0));
        return (route.Length - (firstIsFree ? 1.0 : 0)) * Router.LegCost
            + CostOfEndingOn(Leg.SatelliteAt(route, stepCount - 1));
    }
}
