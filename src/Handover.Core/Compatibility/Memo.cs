namespace Handover.Core.Policies;

/// <summary>A satellite and a time, which a policy keeps for a terminal: a planned switch, or the start of a timer.</summary>
/// <remarks>
/// The released name of <see cref="SatelliteTime"/>. It is not obsolete, because a decision still holds one.
/// </remarks>
public readonly record struct Memo(int Satellite, double Time);
