using Handover.V1;

namespace Handover.Cli;

/// <summary>What Abdu et al. compare.</summary>
internal static class Paper
{
    public static Policy[] Policies { get; } =
        [Policy.SignalStrength, Policy.VisibilityTime, Policy.SignalAndVisibility, Policy.DemandAware];

    /// <summary>The paper names no carrier. Its link budget fits 20 GHz, and its demands only bind at 30 GHz.</summary>
    public static IEnumerable<Variant> Comparison =>
    [
        .. Policies.Where(policy => !HeedsDemand(policy)).Select(policy => new Variant { Policy = policy, FrequencyGhz = 20 }),
        .. from carrier in (double[])[20, 30]
           from demand in (double[])[200, 250, 300]
           select new Variant { Policy = Policy.DemandAware, FrequencyGhz = carrier, DemandMbps = demand },
    ];

    public static bool HeedsDemand(Policy policy) => policy is Policy.DemandAware or Policy.Planned or Policy.LookAhead;
}
