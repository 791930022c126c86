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

    /// <summary>A refusal, which ranks after <see cref="DemandNotMet"/>.</summary>
    NoGateway,

    /// <summary>A choice is refused because other choices take all the satellite's places (L2).</summary>
    SatelliteFull,

    /// <summary>The satellite's terminals together need more bandwidth than it has (L7).</summary>
    NoBandwidthLeft,

    /// <summary>The link was still allowed, but the caller chose another, or none.</summary>
    Chosen,
}
