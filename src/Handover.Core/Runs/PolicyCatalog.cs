using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <summary>Where each policy is registered.</summary>
internal static class PolicyCatalog
{
    /// <param name="planner">For the planned policy, if it is not to have one of its own.</param>
    public static Policy For(Scenario scenario, Workers workers, SimulationPlanner? planner = null)
    {
        var snrUnit = scenario.Link.SnrAtOneKm(scenario.Link.TerminalGainDbi);
        return scenario.Policy switch
        {
            PolicyKind.DemandAware => new DemandAwarePolicy(),
            PolicyKind.SignalStrength => new MaxWeightPolicy((snr, _, _) => snr, weighsTimeLeft: false, snrUnit),
            PolicyKind.VisibilityTime => new MaxWeightPolicy((_, timeLeftS, _) => timeLeftS, weighsTimeLeft: true),
            PolicyKind.SignalAndVisibility => new MaxWeightPolicy(
                (snr, timeLeftS, _) => snr * timeLeftS, weighsTimeLeft: true, snrUnit),
            PolicyKind.MaxElevation => new MaxWeightPolicy((_, _, sine) => MaxWeightPolicy.Asin(sine), weighsTimeLeft: false),
            PolicyKind.Hysteresis => new HysteresisPolicy(scenario.Hysteresis),
            PolicyKind.Planned => new PlannedPolicy((planner ?? new(scenario, workers)).PlanFor, scenario.TimeOfStep),
            PolicyKind.LookAhead => new LookAheadPolicy(
                scenario.Planning.Effort, scenario.Planning.HorizonS, scenario.StepS, workers),
            PolicyKind.FairShare => new FairSharePolicy(scenario.Link.BandwidthMhz, scenario.HandoverPenalty),
            _ => throw new ArgumentOutOfRangeException(nameof(scenario), scenario.Policy, "No such policy."),
        };
    }
}
