using Handover.Core.Candidates;

namespace Handover.Core.Policies;

/// <summary>
/// Proportional fairness: maximise Σ ln(η · min(B, S/k)), where a terminal's satellite has k in all, plus a penalty for each
/// terminal that keeps its satellite. A link brings ln(η B), and a satellite's k terminals together lose k ln max(1, k B/S),
/// which is convex in k.
/// </summary>
/// <param name="bandwidthMhz">B: the scenario's, whatever a terminal's own.</param>
internal sealed class FairSharePolicy(double bandwidthMhz, double handoverPenalty) : Policy
{
    public override bool MeetsDemand => false;

    public override StepCosts CostsFor(PolicyInput input, CancellationToken cancellation) =>
        new Costs(input, bandwidthMhz, handoverPenalty);

    private sealed class Costs(PolicyInput input, double bandwidthMhz, double handoverPenalty) : StepCosts(input)
    {
        // So that a link or a satellite that carries nothing still has a logarithm.
        private const double LeastEfficiency = 1e-12;
        private const double LeastBandwidthMhz = 1e-12;

        private readonly Fleet fleet = input.Links.Fleet;

        public override bool WeighsTimeLeft => false;

        public override Func<int, int, double>? PlaceCost => fleet.SharesBandwidth
            ? (satellite, place) => LossOf(satellite, place) - LossOf(satellite, place - 1)
            : null;

        public override double Cost(int row, in Candidate link)
        {
            var efficiency = Math.Max(LeastEfficiency, Input.Terminals[row].Receiver.Efficiency(link.Snr));
            return -Math.Log(efficiency * bandwidthMhz) - (IsHeld(row, link) ? handoverPenalty : 0);
        }

        public override double Objective(IEnumerable<Move> moves)
        {
            var moved = moves.ToDictionary(move => move.Row, move => move.Link);
            var loads = new int[fleet.Count];
            var sum = 0.0;
            foreach (var row in Input.Terminals.Rows.Span)
            {
                var link = moved.GetValueOrDefault(row, Input.Serving[row]);
                if (link.Satellite != Fleet.NoSatellite)
                {
                    sum -= Cost(row, link);
                    loads[link.Satellite]++;
                }
            }

            return sum - loads.Select((load, satellite) => LossOf(satellite, load)).Sum();
        }

        private double LossOf(int satellite, int load) =>
            load * Math.Log(Math.Max(1, load * bandwidthMhz / Math.Max(LeastBandwidthMhz, fleet.BandwidthsMhz[satellite])));
    }
}
