namespace Handover.Core.Policies;

/// <summary>
/// Says what each allowed link costs, an outage costing 0. The step then serves as many terminals as it can, at the least
/// total cost.
/// </summary>
/// <remarks>
/// A step may be given up, and a run may be saved and resumed elsewhere. So whatever a policy carries from one step to
/// the next, and that can change a decision, belongs in the <see cref="PolicyState"/> that it is given and gives back.
/// </remarks>
internal abstract class Policy
{
    /// <summary>Whether a link must carry the terminal's demand (L6).</summary>
    public abstract bool MeetsDemand { get; }

    /// <summary>The result lasts until the policy is next asked.</summary>
    public abstract StepCosts CostsFor(PolicyInput input, CancellationToken cancellation);
}
