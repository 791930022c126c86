using Handover.Core.Candidates;
using Handover.Core.Orbits;
using Handover.Core.Visibility;

namespace Handover.Core.Planning;

/// <summary>The time ahead, cut into equal slots. A plan changes satellites only where a slot starts.</summary>
/// <param name="BusyS">How long after its start a slot may still have a step in it.</param>
internal readonly record struct Slots(double Start, double LengthS, double BusyS, int Count)
{
    public double StartOf(int slot) => Timeline.Round(Start + slot * LengthS);

    /// <summary>The first slot that starts at or after a time; <see cref="Count"/> if none does.</summary>
    public int FirstFrom(double time) => (int)Math.Clamp(Math.Ceiling((time - Start) / LengthS - 1e-4), 0, Count);
}

/// <summary>
/// What terminals would meet if nothing changed but the places of the satellites and of those that move, and if no gateway
/// were short of antennas.
/// </summary>
internal sealed class Forecast(Workers workers)
{
    // The run's own sky must stay in the present. This one is kept for the orbits that it has interpolated.
    private Sky? sky;
    private GatewayCoverage? coverage;

    /// <summary>
    /// A window whose steps are slots. A link counts in a slot if it is allowed at both ends of the slot's busy time.
    /// </summary>
    /// <param name="rows">The window's terminals.</param>
    /// <param name="originOf">How a row enters the window.</param>
    /// <param name="capacitiesIn">By slot, asked for in order.</param>
    public (Window Window, Boundary[] Boundaries) Of(
        LinkFinder now,
        int[] rows,
        Func<int, Boundary> originOf,
        Slots slots,
        Func<int, int[]> capacitiesIn,
        CancellationToken cancellation)
    {
        var future = sky?.Constellation == now.Fleet.Constellation ? sky : sky = new(now.Fleet.Constellation, workers);
        var passes = new PassCache(future, now.Rules.TimeLeftCapS);
        var gateways = now.Fleet.Gateways;
        if (gateways.Length > 0 && coverage?.IsOf(future, gateways) != true)
        {
            coverage = new(future, gateways, now.Rules.TimeLeftCapS, workers);
        }

        var builder = new WindowBuilder(now.Fleet.Count, workers);
        var origins = Array.ConvertAll(rows, row => originOf(row));
        var guess = Array.ConvertAll(origins, origin => origin.Satellite);
        var links = new StepLinks(workers);
        var linksAtEnd = new StepLinks(workers);
        var latest = now;
        while (builder.End < slots.Count && !builder.IsFull)
        {
            var start = slots.StartOf(builder.End);
            if (builder.End > 0 && latest.Time == start)
            {
                (links, linksAtEnd) = (linksAtEnd, links);
            }
            else
            {
                Survey(links, start);
            }

            if (slots.BusyS > 0)
            {
                Survey(linksAtEnd, Timeline.Round(start + slots.BusyS));
                links.IntersectWith(linksAtEnd, cancellation);
            }

            guess = builder.Add(links, capacitiesIn(builder.End), guess, cancellation);
        }

        workers.ForRanges(rows.Length, 256, AddEndings, cancellation);
        return (builder.ToWindow(cancellation), origins);

        void Survey(StepLinks into, double time)
        {
            latest = new(now.Terminals, now.Fleet, now.Rules, passes, time, cancellation);
            latest = coverage is null ? latest : latest.Through(coverage.Ends(cancellation));
            into.Survey(latest, rows, cancellation);
        }

        void AddEndings(int first, int end)
        {
            for (var i = first; i < end; i++)
            {
                origins[i] = origins[i] with { Endings = EndingsOf(latest.Find(rows[i], withTimeLeft: true)) };
            }
        }
    }

    // Time goes on after the horizon. A satellite that has half as long left as the best one has used up half a leg.
    private static Dictionary<int, float> EndingsOf(CandidateList links)
    {
        var longestS = links.TimesLeftS.Take(links.Count).DefaultIfEmpty().Max();
        var endings = new Dictionary<int, float>(links.Count);
        for (var i = 0; i < links.Count; i++)
        {
            endings[links.Satellites[i]] = MathF.Round(Router.LegCost * (float)(1 - links.TimesLeftS[i] / longestS));
        }

        return endings;
    }
}
