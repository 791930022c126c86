namespace Handover.Core.Policies;

public enum PolicyKind
{
    DemandAware = 1,
    SignalStrength,
    VisibilityTime,
    SignalAndVisibility,
    MaxElevation,
    Hysteresis,
    Planned,
    LookAhead,
    FairShare,
}
