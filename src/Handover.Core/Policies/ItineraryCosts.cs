using Handover.Core.Candidates;

namespace Handover.Core.Policies;

/// <summary>
/// Costs that follow a plan. What its <see cref="Itinerary"/> says is a terminal's only cheapest choice, so a step keeps to
/// any plan that it can keep to.
/// </summary>
/// <param name="state">Its lists are the itineraries, from this step on.</param>
internal sealed class ItineraryCosts(PolicyInput input, PolicyState state) : StepCosts(input)
{
    // Leaving the plan: putting off a switch or bringing one forward may well add no handover, and anything else does.
    private const double OnPlan = -1;
    private const double Late = 1;
    private const double Early = 2;
    private const double OffPlan = 7;

    // Off the plan, a link that lasts for ever is this much cheaper than one about to set,
    // and one that lasts a typical time half as much.
    private const double LastingDiscount = 3;
    private const double TypicalTimeLeftS = 300;

    public override Reason ReasonToMove => Reason.Planned;

    public override bool NamesSwitches => true;

    public override PolicyState State => state;

    public override double Cost(int row, in Candidate link)
    {
        var itinerary = state.ListOf(row);
        return link.Satellite == Itinerary.SatelliteAt(itinerary, 0) ? OnPlan
            : IsHeld(row, link) ? Late
            : link.Satellite == Itinerary.SatelliteAt(itinerary, 1) ? Early
            : OffPlan - LastingDiscount * link.TimeLeftS / (link.TimeLeftS + TypicalTimeLeftS);
    }

    public override double LeadOfHeld(int row) =>
        Input.Serving[row].Satellite == Itinerary.SatelliteAt(state.ListOf(row), 0) ? -OnPlan : OnPlan - Late;

    // A client prepares for the switch that it is told of, so it hears of none while that satellite is out of service.
    public override SatelliteTime? NextSwitch(int row, int satellite)
    {
        var itinerary = state.ListOf(row);
        for (var i = Itinerary.PlaceOf(itinerary, satellite) + 1; i < itinerary.Length; i++)
        {
            if (itinerary[i].Satellite != Fleet.NoSatellite)
            {
                return Input.Links.IsInService(itinerary[i].Satellite) ? itinerary[i] : null;
            }
        }

        return null;
    }
}
