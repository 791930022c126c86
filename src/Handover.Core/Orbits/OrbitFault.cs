namespace Handover.Core.Orbits;

/// <summary>Why an orbit has no position at some time.</summary>
public enum OrbitFault
{
    None,

    /// <summary>The satellite is below the Earth's surface.</summary>
    Decayed,

    /// <summary>Drag or perturbations have carried the elements out of the range in which the theory holds.</summary>
    ElementsOutOfRange,

    /// <summary>The theory reports no error, but its position cannot belong to this orbit.</summary>
    Absurd,

    /// <summary>The time is before or after the span of an ephemeris, or in a gap between its segments.</summary>
    OutsideEphemeris,
}
