using System.Numerics;
using Handover.Core.Candidates;

namespace Handover.Core.Policies;

/// <summary>
/// The paper's problem (14). Staying costs 0, taking satellite j costs 1/𝒯(j), and leaving a satellite that is still
/// allowed costs 1/𝒯(old) more, also for an outage. Taking that last term off all of a terminal's choices leaves
/// −1/𝒯(old) for staying.
/// </summary>
internal sealed class DemandAwarePolicy : Policy
{
    public override bool MeetsDemand => true;

    public override StepCosts CostsFor(PolicyInput input, CancellationToken cancellation) => new Costs(input);

    private sealed class Costs(PolicyInput input) : StepCosts(input)
    {
        // With τ = 0, the paper's weight has no bound. Times under a millisecond count as one.
        private const double LeastTimeLeftS = 1e-3;

        public override double Cost(int row, in Candidate link) => (IsHeld(row, link) ? -1 : 1) * Weight(link.TimeLeftS);

        public override void Fill(int row, CandidateList links, Span<double> costs)
        {
            for (var i = 0; i < links.Count; i += Vector<double>.Count)
            {
                var timesLeftS = Vector.MaxNative(Vector.Create(LeastTimeLeftS), new(links.TimesLeftS, i));
                (Vector<double>.One / timesLeftS).CopyTo(costs[i..]);
            }

            if (Array.IndexOf(links.Satellites, Input.Serving[row].Satellite, 0, links.Count) is var held and >= 0)
            {
                costs[held] = -costs[held];
            }
        }

        public override double LeadOfHeld(int row) => Weight(Input.Serving[row].TimeLeftS);

        public override double Objective(IEnumerable<Move> moves) => moves.Sum(move =>
            (move.Link.Satellite == Fleet.NoSatellite ? 0 : Weight(move.Link.TimeLeftS))
            + (Input.Serving.HeldBy(move.Row) == Fleet.NoSatellite ? 0 : LeadOfHeld(move.Row)));

        private static double Weight(double timeLeftS) => 1 / double.MaxNative(LeastTimeLeftS, timeLeftS);
    }
}
