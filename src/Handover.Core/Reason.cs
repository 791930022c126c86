namespace Handover.Core;

/// <summary>
/// Why a link is refused (the first rule that does so, in this order), or why a terminal left its satellite.
/// </summary>
public enum Reason
{
    None,
    SatelliteOutOfService,
    BelowMask,
    BehindHorizon,
    NearGeoArc,
    TooLittleTimeLeft,
    DemandNotMet,

    // The link was still allowed:
    BetterLink,
    MadeRoom,
    DisplacedByPriority,
    CapacityReduced,
    Planned,
}
