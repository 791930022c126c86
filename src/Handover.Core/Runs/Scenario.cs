using Handover.Core.Geometry;
using Handover.Core.Links;
using Handover.Core.Orbits;
using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <param name="Effort">The planners' work grows in proportion.</param>
/// <param name="HorizonS">How far look-ahead looks; null to set it from the orbital period.</param>
public sealed record PlanningOptions(int Effort = 100, double? HorizonS = null);

/// <summary>
/// All that defines a run. The defaults are the paper's. It is taken to be valid: whoever builds it checks it.
/// </summary>
public sealed record Scenario(Constellation Constellation)
{
    private readonly int? terminalsPerSatellite;

    public PolicyKind Policy { get; init; } = PolicyKind.DemandAware;

    public LinkBudget Link { get; init; } = new();

    /// <summary>D, for terminals that state none.</summary>
    public double DemandMbps { get; init; } = 200;

    /// <summary>ε, for terminals that state none.</summary>
    public Angle Mask { get; init; } = Angle.FromDegrees(5);

    /// <summary>τ.</summary>
    public double MinTimeLeftS { get; init; } = 0.05;

    /// <summary>Where 𝒯 is cut off.</summary>
    public double TimeLeftCapS { get; init; } = 7200;

    /// <summary>N, for satellites that state none. Unless it is set it is 1, or has no limit where S is set.</summary>
    public int TerminalsPerSatellite
    {
        get => terminalsPerSatellite ?? (SatelliteBandwidthMhz is null ? 1 : int.MaxValue);
        init => terminalsPerSatellite = value;
    }

    /// <summary>S, the bandwidth that a satellite's terminals share, for those that state none; null for no limit.</summary>
    public double? SatelliteBandwidthMhz { get; init; }

    /// <summary>With any, a satellite serves only while it has a feeder link to one.</summary>
    public IReadOnlyList<Gateway> Gateways { get; init; } = [];

    /// <summary>The time that a terminal loses at each handover. It changes no decision.</summary>
    public double InterruptionS { get; init; }

    /// <summary>Under fair-share: what keeping its satellite adds to a terminal's logarithm of throughput.</summary>
    public double HandoverPenalty { get; init; } = 0.25;

    /// <summary>
    /// For how many terminals that have left the run their own figures are kept. Past that, those that left first are
    /// folded into the totals, and count as new if they come back.
    /// </summary>
    public int MaxDepartedTerminals { get; init; } = 2_000_000;

    public HysteresisOptions Hysteresis { get; init; } = new();

    public PlanningOptions Planning { get; init; } = new();

    /// <summary>The terminals, and the state of the satellites, as of the first step.</summary>
    public Changes Initial { get; init; } = Changes.None;

    /// <summary>
    /// What a simulation meets later, in order of time. A change takes effect in the first step at or after its time.
    /// </summary>
    public IReadOnlyList<TimedChanges> Timeline { get; init; } = [];

    public double Start { get; init; } = Orbits.Timeline.ToSeconds(Constellation.Epoch);

    public double DurationS { get; init; } = Constellation.PeriodS;

    public double StepS { get; init; } = 1;

    /// <summary>What came up in loading the constellation.</summary>
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>
    /// Steps are at start, start + step, … up to and including start + duration, even where rounding puts that a hair
    /// beyond.
    /// </summary>
    public long StepCount => (long)Math.Floor((DurationS + 1e-7) / StepS) + 1;

    /// <summary>Whether N is 1 only because nobody has said otherwise.</summary>
    internal bool HasDefaultCapacity => terminalsPerSatellite is null && SatelliteBandwidthMhz is null;

    /// <summary>Steps count from 0. The time is a whole microsecond, exactly as if it had come in a message.</summary>
    public double TimeOfStep(long step) => Orbits.Timeline.Round(Start + step * StepS);
}
