using Handover.Core.Orbits;

namespace Handover.Core.Runs;

/// <summary>What changes at one instant. No id stands twice in it.</summary>
public sealed record Changes(
    IReadOnlyList<TerminalChange> Terminals, IReadOnlyList<string> Removed, IReadOnlyList<SatelliteChange> Satellites)
{
    public static Changes None { get; } = new([], [], []);

    /// <summary>
    /// Fresh orbits, which are taken in first. A known satellite keeps its index, its state and, where they are still
    /// allowed, its links. The others join the end of the constellation, in this order. A planned run cannot take new ones.
    /// </summary>
    public IReadOnlyList<Satellite> Orbits { get; init; } = [];

    public IReadOnlyList<GatewayChange> Gateways { get; init; } = [];

    /// <summary>
    /// They hold for one step, whose last changes these must be, and the policy places everyone else around them. Where too
    /// many choose one satellite, the higher class has it, then a terminal that is on it already, then the one listed first.
    /// </summary>
    public IReadOnlyList<Choice> Choices { get; init; } = [];

    public BadChoiceAction OnBadChoice { get; init; }

    public static Changes Of(params IReadOnlyList<TerminalChange> terminals) => new(terminals, [], []);
}

/// <param name="Time">
/// When the terminals are at the places given, which may be before the step that takes the changes in.
/// </param>
public readonly record struct TimedChanges(double Time, Changes Changes);

/// <summary>Null keeps a value as it is.</summary>
public readonly record struct SatelliteChange(int Satellite, bool? InService = null, int? Capacity = null)
{
    /// <summary>S.</summary>
    public double? BandwidthMhz { get; init; }
}

/// <summary>Null keeps a value as it is.</summary>
/// <param name="Gateway">Its index in the scenario's.</param>
public readonly record struct GatewayChange(int Gateway, bool? InService = null, int? AntennaCount = null);
