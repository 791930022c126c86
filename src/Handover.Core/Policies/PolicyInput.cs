using Handover.Core.Candidates;

namespace Handover.Core.Policies;

/// <summary>All that a policy may know in a step, once the changes are in and the sky has moved. It only reads it.</summary>
/// <param name="State">As the policy left it in the last step.</param>
/// <param name="StepCount">Steps taken before this one.</param>
/// <param name="LastTime">Of the last step; null in the first.</param>
/// <param name="WasEverServed">By row.</param>
internal sealed record PolicyInput(
    LinkFinder Links, ServingLinks Serving, PolicyState State, long StepCount, double? LastTime, Func<int, bool> WasEverServed)
{
    public double Time => Links.Time;

    public Terminals Terminals => Links.Terminals;
}
