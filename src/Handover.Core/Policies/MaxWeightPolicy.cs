using System.Numerics;
using System.Runtime.CompilerServices;
using Handover.Core.Candidates;

namespace Handover.Core.Policies;

/// <summary>
/// The paper's problem (15): maximise the sum of some weight 𝒲 over the chosen links, with no regard to demand or to the
/// past.
/// </summary>
/// <param name="unit">
/// A weight of about the usual size. Costs are counted in it, to keep within single precision's range.
/// </param>
internal sealed class MaxWeightPolicy(MaxWeightPolicy.Weight weight, bool weighsTimeLeft, double unit = 1) : Policy
{
    /// <summary>The weights of several links at once.</summary>
    public delegate Vector<double> Weight(Vector<double> snr, Vector<double> timeLeftS, Vector<double> sinElevation);

    public override bool MeetsDemand => false;

    public override StepCosts CostsFor(PolicyInput input, CancellationToken cancellation) =>
        new Costs(input, weight, weighsTimeLeft, unit);

    /// <summary>The arcsine of values from 0 to 1, to 1e-12. The runtime has none for vectors.</summary>
    public static Vector<double> Asin(Vector<double> sine)
    {
        // tan(x/2) = sin x / (1 + cos x), and twice more tan(x/2) = tan x / (1 + √(1 + tan²x)).
        var one = Vector<double>.One;
        var tangent = sine / (one + Vector.SquareRoot(Vector.Max(Vector<double>.Zero, (one - sine) * (one + sine))));
        tangent /= one + Vector.SquareRoot(one + tangent * tangent);
        tangent /= one + Vector.SquareRoot(one + tangent * tangent);

        // atan t = t − t³/3 + t⁵/5 − …, where t is at most 0.2.
        var t2 = tangent * tangent;
        var t4 = t2 * t2;
        var high = Pair(9, 11) + t4 * Pair(13, 15);
        return 8 * tangent * (Pair(1, 3) + t4 * (Pair(5, 7) + t4 * high));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector<double> Pair(double first, double second) => Vector.Create(1 / first) - t2 * (1 / second);
    }

    private sealed class Costs(PolicyInput input, Weight weight, bool weighsTimeLeft, double unit) : StepCosts(input)
    {
        public override bool WeighsTimeLeft => weighsTimeLeft;

        public override double Cost(int row, in Candidate link) => -WeightOf(link) / unit;

        public override void Fill(int row, CandidateList links, Span<double> costs)
        {
            for (var i = 0; i < links.Count; i += Vector<double>.Count)
            {
                var weights = weight(new(links.Snrs, i), new(links.TimesLeftS, i), new(links.SinElevations, i));
                (weights * (-1 / unit)).CopyTo(costs[i..]);
            }
        }

        public override double Objective(IEnumerable<Move> moves)
        {
            var sum = moves.Sum(move => WeightOf(move.Link) - WeightOfHeld(move.Row));
            foreach (var row in Input.Terminals.Rows.Span)
            {
                sum += WeightOfHeld(row);
            }

            return sum;
        }

        private double WeightOfHeld(int row) =>
            Input.Serving.HeldBy(row) == Fleet.NoSatellite ? 0 : WeightOf(Input.Serving[row]);

        private double WeightOf(in Candidate link) => link.Satellite == Fleet.NoSatellite
            ? 0
            : weight(Vector.Create(link.Snr), Vector.Create(link.TimeLeftS), Vector.Create(link.SinElevation))[0];
    }
}
