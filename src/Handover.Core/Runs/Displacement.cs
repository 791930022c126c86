using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <summary>Why terminals lost links that they would have kept.</summary>
internal sealed class Displacement
{
    private readonly Loads held;
    private readonly int[] highestNewcomers;

    public Displacement(PolicyInput input, Update[] updates)
    {
        held = Loads.Held(input.Links, input.Serving);
        highestNewcomers = new int[input.Links.Fleet.Count];
        foreach (var update in updates.Where(update => update.Transition is Transition.Attach or Transition.Handover))
        {
            ref var highest = ref highestNewcomers[update.Link.Satellite];
            highest = Math.Max(highest, input.Terminals[update.Row].Priority);
        }
    }

    public Reason ReasonFor(int satellite, int priority) =>
        highestNewcomers[satellite] > priority ? Reason.DisplacedByPriority
        : held.Room(satellite) < 0 ? Reason.CapacityReduced
        : held.FreeMhz(satellite) < 0 ? Reason.NoBandwidthLeft
        : Reason.MadeRoom;
}
