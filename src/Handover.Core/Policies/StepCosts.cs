using Handover.Core.Candidates;

namespace Handover.Core.Policies;

/// <summary>A terminal that does not keep its serving satellite, and the link that it takes, which may be to none.</summary>
internal readonly record struct Move(int Row, Candidate Link);

/// <summary>A policy's costs in one step. Members that take a row are called for several rows at once.</summary>
internal abstract class StepCosts(PolicyInput input)
{
    /// <summary>Whether a cost depends on 𝒯, which is slow to find.</summary>
    public virtual bool WeighsTimeLeft => true;

    /// <summary>The reason to give when a terminal leaves an allowed link for a cheaper one.</summary>
    public virtual Reason ReasonToMove => Reason.BetterLink;

    /// <summary>Whether <see cref="NextSwitch"/> ever names one.</summary>
    public virtual bool NamesSwitches => false;

    /// <summary>
    /// What the policy carries into the next step, if this one stands. It is complete once the step is solved.
    /// </summary>
    public virtual PolicyState State => PolicyState.None;

    /// <summary>
    /// By satellite and by place, from 1: what one more terminal costs besides its link. It never falls from one place to
    /// the next. Null where places cost nothing.
    /// </summary>
    public virtual Func<int, int, double>? PlaceCost => null;

    protected PolicyInput Input => input;

    public abstract double Cost(int row, in Candidate link);

    /// <summary>
    /// The costs of all of a terminal's allowed links. It is called at most once for a row, before <see cref="Cost"/>.
    /// </summary>
    /// <param name="costs">It has a vector's length to spare.</param>
    public virtual void Fill(int row, CandidateList links, Span<double> costs)
    {
        for (var i = 0; i < links.Count; i++)
        {
            costs[i] = Cost(row, links[i]);
        }
    }

    /// <summary>
    /// By how much, at least, a terminal's held link is cheaper than any other choice; negative if that is not known.
    /// Where it is known, the step looks for the other links only if the terminal's place is contested.
    /// </summary>
    public virtual double LeadOfHeld(int row) => -1;

    /// <summary>The switch that a terminal is to make next, once this step has put it on some satellite.</summary>
    public virtual SatelliteTime? NextSwitch(int row, int satellite) => null;

    /// <summary>The step's objective as the policy's own definition has it.</summary>
    public virtual double Objective(IEnumerable<Move> moves) => 0;

    protected bool IsHeld(int row, in Candidate link) => link.Satellite == input.Serving[row].Satellite;
}
