using Handover.Core.Links;
using Handover.Core.Visibility;

namespace Handover.Core.Candidates;

/// <summary>
/// All that decides which links a terminal has: its path, its sky and its radio. It is one row of a column.
/// </summary>
internal readonly struct Site(
    in Trajectory trajectory, FieldOfView fieldOfView, Receiver receiver, int priority, long version)
{
    public readonly FieldOfView FieldOfView = fieldOfView;

    public readonly Receiver Receiver = receiver;

    /// <summary>
    /// From 1. No two different sites of a run have the same, so what was worked out for one can be kept under it.
    /// </summary>
    public readonly long Version = version;

    public readonly int Priority = priority;

    public readonly Trajectory Trajectory = trajectory;
}
