using Handover.Core.Candidates;
using Handover.Core.Links;

namespace Handover.Core.Policies;

/// <param name="MarginDb">By how much another link's SNR must exceed the held one's.</param>
/// <param name="TimeToTriggerS">For how long it must have done so, at every step.</param>
public sealed record HysteresisOptions(double MarginDb = 3, double TimeToTriggerS = 0.64);

/// <summary>
/// 3GPP event A3. A terminal takes the strongest link among the held one and those that have triggered, and turns to the
/// others only when it must. Its list is the held satellite, then a timer for each link that is better by the margin.
/// </summary>
internal sealed class HysteresisPolicy(HysteresisOptions options) : Policy
{
    public override bool MeetsDemand => false;

    public override StepCosts CostsFor(PolicyInput input, CancellationToken cancellation) => new Costs(input, options);

    private sealed class Costs(PolicyInput input, HysteresisOptions options) : StepCosts(input)
    {
        // Times on the timeline are rounded to a tenth of this, which must not cost a whole step.
        private const double TimerToleranceS = 1e-5;

        // More than any difference in SNR that matters, so that nobody loses a link merely to give another a stronger one.
        private const double PreferenceDb = 100;

        private readonly double margin = Decibels.ToRatio(options.MarginDb);

        public override bool WeighsTimeLeft => false;

        public override PolicyState State { get; } = new(new SatelliteTime[]?[input.Terminals.RowCount]);

        public override double Cost(int row, in Candidate link)
        {
            var hasTriggered = Input.Time - TimerStart(State, row, link.Satellite) >= options.TimeToTriggerS - TimerToleranceS;
            return -Decibels.FromRatio(link.Snr) - (IsHeld(row, link) || hasTriggered ? PreferenceDb : 0);
        }

        public override void Fill(int row, CandidateList links, Span<double> costs)
        {
            State.Lists[row] = Timers(row, links);
            base.Fill(row, links, costs);
        }

        private SatelliteTime[]? Timers(int row, CandidateList links)
        {
            var held = Input.Serving.HeldBy(row);
            var threshold = held == Fleet.NoSatellite ? double.PositiveInfinity : Input.Serving[row].Snr * margin;
            List<SatelliteTime>? timers = null;
            for (var i = 0; i < links.Count; i++)
            {
                if (links.Snrs[i] > threshold)
                {
                    timers ??= [new(held, Input.Time)];
                    timers.Add(new(links.Satellites[i], TimerStart(Input.State, row, links.Satellites[i]) ?? Input.Time));
                }
            }

            return timers?.ToArray();
        }

        // Timers that were started against another satellite than the serving one do not count.
        private double? TimerStart(PolicyState state, int row, int satellite)
        {
            var list = state.ListOf(row);
            if (list is [var against, ..] && against.Satellite == Input.Serving[row].Satellite)
            {
                foreach (var timer in list.AsSpan(1))
                {
                    if (timer.Satellite == satellite)
                    {
                        return timer.Time;
                    }
                }
            }

            return null;
        }
    }
}
