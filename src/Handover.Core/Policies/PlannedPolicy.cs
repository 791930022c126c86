using Handover.Core.Planning;

namespace Handover.Core.Policies;

/// <summary>Follows the plans of a simulation, whose future is known.</summary>
/// <param name="planFor">The plan that settles a step, which is given by its number, from 0, and its time.</param>
/// <param name="timeOfStep">By the step's number.</param>
internal sealed class PlannedPolicy(
    Func<long, double, CancellationToken, Plan> planFor, Func<long, double> timeOfStep) : Policy
{
    public override bool MeetsDemand => true;

    public override StepCosts CostsFor(PolicyInput input, CancellationToken cancellation)
    {
        var plan = planFor(input.StepCount, input.Time, cancellation);
        var itineraries = new SatelliteTime[]?[input.Terminals.RowCount];
        foreach (var row in input.Terminals.Rows.Span)
        {
            var itinerary = input.State.ListOf(row);
            if (input.StepCount == plan.First || itinerary is [])
            {
                var route = plan.Routes[input.Terminals.JoinNumberOf(row)];
                itinerary = Itinerary.Of(route, plan.StepCount, step => timeOfStep(plan.First + step));
            }

            itineraries[row] = Itinerary.From(itinerary, input.Time);
        }

        return new ItineraryCosts(input, new(itineraries));
    }
}
