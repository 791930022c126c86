using Handover.Core.Candidates;
using Handover.Core.Orbits;
using Handover.Core.Planning;

namespace Handover.Core.Policies;

/// <summary>
/// Plans over a rolling horizon, knowing only the present and the orbits. Each plan starts afresh, so nothing is carried
/// from step to step but the itineraries and the time of the next round of planning.
/// </summary>
/// <remarks>
/// A round plans every terminal. Where that is too much work for one step, each of its steps plans an even sample of
/// those still to be planned, around the itineraries of the others. The sample's size is a count, never a time.
/// </remarks>
/// <param name="givenHorizonS">Null to set it from the orbital period.</param>
/// <param name="expectedStepS">The pace of the steps, until the second has come.</param>
/// <param name="mostLinkSteps">The work of one step: links times slots, over the terminals that it plans.</param>
internal sealed class LookAheadPolicy(
    int effort, double? givenHorizonS, double expectedStepS, Workers workers, long mostLinkSteps =
        LookAheadPolicy.MostLinkSteps)
    : Policy
{
    private const long MostLinkSteps = 20_000_000;

    // As shares of the orbital period: the default horizon, and the shortest slot that is worth planning.
    private const double HorizonShare = 0.25;
    private const double SlotShare = 1.0 / 768;

    // A plan is followed for this share of its horizon, or until soon after a surprise.
    private const double FollowedShare = 0.33;
    private const double SurprisedShare = 1.0 / 32;

    private const double Impatience = 0.3;
    private const int SampleCount = 64;

    private readonly Forecast forecast = new(workers);

    public override bool MeetsDemand => true;

    public override StepCosts CostsFor(PolicyInput input, CancellationToken cancellation)
    {
        var time = input.Time;
        var periodS = input.Links.Fleet.Constellation.PeriodS;
        var horizonS = givenHorizonS ?? HorizonShare * periodS;
        var stepS = input.LastTime is { } lastTime ? Timeline.Round(time - lastTime) : expectedStepS;
        var slotS = SlotShare * periodS;

        // While steps fall on the beat of the last plan, the coming ones are taken to. If not, one may come at any time.
        var roundTime = input.State.NextPlanTime;
        var toleranceS = Math.Min(stepS, slotS) / 100;
        var keepsPace = input.StepCount == 0 || Math.Abs(Math.IEEERemainder(roundTime - time, stepS)) <= toleranceS;

        var itineraries = new SatelliteTime[]?[input.Terminals.RowCount];
        if (Reconcile(input, itineraries))
        {
            roundTime = Math.Min(roundTime, time + Math.Floor(SurprisedShare * horizonS / stepS) * stepS);
        }

        if (time + toleranceS >= roundTime)
        {
            slotS = keepsPace ? Math.Ceiling(slotS / stepS) * stepS : slotS;
            var count = (int)Math.Min(Window.MaxStepCount, Math.Ceiling(horizonS / slotS) + 1);
            var slots = new Slots(time, slotS, BusyS: keepsPace ? slotS - stepS : slotS, count);
            roundTime = Plan(input, itineraries, input.StepCount == 0 ? time : Math.Min(time, roundTime), slots, cancellation);
        }

        foreach (var row in input.Terminals.Rows.Span)
        {
            itineraries[row] = Itinerary.From(itineraries[row]!, time + toleranceS);
        }

        return new ItineraryCosts(input, new(itineraries, roundTime));
    }

    /// <summary>
    /// Makes each itinerary start from where the last step really left its terminal. Returns whether any is spoilt.
    /// </summary>
    private static bool Reconcile(PolicyInput input, SatelliteTime[]?[] itineraries)
    {
        var isSurprised = false;
        foreach (var row in input.Terminals.Rows.Span)
        {
            var itinerary = input.State.ListOf(row);
            var serving = input.Serving[row].Satellite;
            var next = Itinerary.SatelliteAt(itinerary, 1);
            var isOnPlan = itinerary is [var expected, ..] && expected.Satellite == serving;
            if (!isOnPlan || (next != Fleet.NoSatellite && !input.Links.IsInService(next)))
            {
                var rest = itinerary.Skip(Itinerary.PlaceOf(itinerary, serving) + 1);
                itinerary = [new(serving, double.MinValue), .. rest];
                isSurprised = true;
            }

            itineraries[row] = itinerary;
        }

        return isSurprised;
    }

    /// <summary>Plans this step's part of a round. Returns the time of the round that the next plan belongs to.</summary>
    private double Plan(
        PolicyInput input, SatelliteTime[]?[] itineraries, double roundTime, Slots slots, CancellationToken cancellation)
    {
        var rows = input.Terminals.Rows.ToArray();
        var linkCount = EstimateLinkCount(input, rows);
        if (givenHorizonS is null && linkCount * slots.Count > mostLinkSteps)
        {
            // Up to half of the horizon is worth less than planning more terminals together.
            slots = slots with { Count = (int)Math.Max(slots.Count / 2 + 1, mostLinkSteps / linkCount) };
        }

        var partCount = (int)Math.Max(1, Math.Min(rows.Length, Math.Ceiling(linkCount * slots.Count / mostLinkSteps)));
        var due = partCount == 1 ? rows : Array.FindAll(rows, row => itineraries[row]![0].Time < roundTime);
        var dueParts = (int)Math.Ceiling((double)due.Length * partCount / Math.Max(1, rows.Length));
        input.Terminals.SortByPlace(due);
        int[] planned = [.. due.Where((_, i) => i % dueParts == 0)];

        var share = new CapacityShare(input, itineraries, planned, slots);
        var (window, boundaries) = forecast.Of(input.Links, planned, OriginOf, slots, share.CapacitiesIn, cancellation);
        var budget = Budget.ForHorizon(window, effort, cancellation);
        var routes = ScheduleSearch.Plan(window with { Impatience = Impatience }, boundaries, budget, workers);
        foreach (var (row, route) in planned.Zip(routes))
        {
            itineraries[row] = Itinerary.Of(route, window.StepCount, slots.StartOf);
        }

        // A long round has used up some of its first plans' time.
        var followedCount = Math.Max(1, (int)Math.Ceiling(FollowedShare * window.StepCount) - (partCount - 1));
        return dueParts > 1 ? roundTime : slots.StartOf(followedCount);

        Boundary OriginOf(int row) =>
            input.WasEverServed(row) ? Boundary.From(input.Serving[row].Satellite) : Boundary.NeverServed;
    }

    private static double EstimateLinkCount(PolicyInput input, int[] rows) => rows.Length * rows
        .Where((_, i) => i % (1 + rows.Length / SampleCount) == 0)
        .Select(row => input.Links.Find(row, withTimeLeft: false).Count)
        .DefaultIfEmpty()
        .Average();
}
