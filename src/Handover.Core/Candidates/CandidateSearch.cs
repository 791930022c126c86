using System.Numerics;
using System.Runtime.InteropServices;
using Handover.Core.Geometry;
using Handover.Core.Visibility;

namespace Handover.Core.Candidates;

/// <summary>
/// Lists one terminal's allowed links after another. Each thread has its own, so nothing is allocated for a link.
/// </summary>
internal sealed class CandidateSearch
{
    // No satellite and terminal that SetTimes suits come nearer a mask at more than this: their speeds, times 1 + sin ε.
    private const double MaxClosingKmPerS = 20;

    // Within this of τ, a set time decides whether a link is allowed, and must be the very tick that weighing it alone finds.
    private const double DecisiveS = 4 * Crossing.TickS;

    // What stands for a link's time left while the list is being made.
    private const double Hidden = -1;
    private const double ToBeFound = -2;

    private readonly List<int> near = [];
    private readonly CandidateList links = new();
    private readonly SetTimes setTimes = new();
    private Vec3Column positions = new();

    // The links whose time left is to be found.
    private int[] timedPlaces = [];
    private int[] timedSatellites = [];
    private double[] sets = [];

    /// <inheritdoc cref="LinkFinder.Find"/>
    public CandidateList Run(
        in Site site, Sky sky, bool[] inService, LinkRules rules, bool withTimeLeft, PassCache.Row passes)
    {
        sky.Near(site.Trajectory, site.FieldOfView.Mask, near);
        Reserve(near.Count);
        CollectionsMarshal.AsSpan(near).CopyTo(links.Satellites);
        links.Count = near.Count;

        var isFast = SetTimes.Suits(site.Trajectory, site.FieldOfView);
        var lastingKm = isFast && !withTimeLeft ? MaxClosingKmPerS * rules.MinTimeLeftS : double.PositiveInfinity;
        Measure(site, sky, lastingKm, rules.TimeLeftCapS);
        if (site.FieldOfView.HasExclusions || !site.Receiver.IsFreeSpace)
        {
            ApplySkylineAndLosses(site, sky);
        }

        var timedCount = ListTimed(sky.Regular, inService, rules.MinTimeLeftS);
        FindTimesLeft(site, sky, rules, passes, timedCount, isFast);
        KeepAllowed(rules.MinTimeLeftS, rules.RequiredSnr(site));
        return links;
    }

    private void Reserve(int count)
    {
        if (sets.Length < count + Vector<double>.Count)
        {
            var length = 2 * count + Vector<double>.Count;
            links.Reserve(length);
            positions.Reserve(length);
            Column.Reserve(ref timedPlaces, length);
            Column.Reserve(ref timedSatellites, length);
            sets = new double[length];
        }
    }

    /// <summary>The geometry of the satellites that are near, under a clear and open sky.</summary>
    /// <param name="lastingKm">A regular satellite that is this far above the mask has enough time left.</param>
    private void Measure(in Site site, Sky sky, double lastingKm, double capS)
    {
        var states = sky.States;
        var satellites = links.Satellites.AsSpan(0, links.Count);
        for (var i = 0; i < satellites.Length; i++)
        {
            positions.Set(i, states[satellites[i]].PositionKm);
        }

        var view = site.Trajectory.At(sky.Time);
        var from = Vec3Lanes.Of(view.PositionKm);
        var up = Vec3Lanes.Of(view.Up);
        var sinMask = site.FieldOfView.SinMask;
        var snrAtOneKm = Vector.Create(site.Receiver.ClearSnrAtOneKm);
        for (var i = 0; i < satellites.Length; i += Vector<double>.Count)
        {
            var offset = positions.From(i) - from;
            var range = Vector.SquareRoot(offset.Dot(offset));
            var height = offset.Dot(up);
            var margin = height - sinMask * range;
            var lasts = Vector.GreaterThan(margin, Vector.Create(lastingKm));
            var timeLeft = Vector.ConditionalSelect(lasts, Vector.Create(capS), Vector.Create(ToBeFound));
            Vector.ConditionalSelect(Vector.LessThan(margin, Vector<double>.Zero), Vector.Create(Hidden), timeLeft)
                .CopyTo(links.TimesLeftS, i);
            (snrAtOneKm / (range * range)).CopyTo(links.Snrs, i);
            (height / range).CopyTo(links.SinElevations, i);
        }
    }

    private void ApplySkylineAndLosses(in Site site, Sky sky)
    {
        var view = site.Trajectory.At(sky.Time);
        for (var i = 0; i < links.Count; i++)
        {
            var sight = new Sight(view, sky.States[links.Satellites[i]]);
            if (site.FieldOfView.Obstruction(view, sight) == Reason.None)
            {
                links.Snrs[i] = site.Receiver.Snr(sight);
            }
            else
            {
                links.TimesLeftS[i] = Hidden;
            }
        }
    }

    // Drops the links that are hidden or out of service, and returns how many of the rest need their time left found.
    private int ListTimed(RegularOrbits orbits, bool[] inService, double minTimeLeftS)
    {
        var satellites = links.Satellites;
        var timesLeftS = links.TimesLeftS;
        var count = 0;
        for (var i = 0; i < links.Count;)
        {
            var satellite = satellites[i];
            if (timesLeftS[i] == Hidden || !inService[satellite])
            {
                links.RemoveAt(i);
                continue;
            }

            if (timesLeftS[i] == ToBeFound || !orbits.LastsFor(satellite, minTimeLeftS))
            {
                timedPlaces[count] = i;
                timedSatellites[count++] = satellite;
            }

            i++;
        }

        return count;
    }

    private void FindTimesLeft(in Site site, Sky sky, LinkRules rules, PassCache.Row passes, int count, bool isFast)
    {
        if (isFast && count > 0)
        {
            setTimes.Find(
                site.Trajectory, site.FieldOfView.SinMask, sky, timedSatellites.AsSpan(0, count), sets.AsSpan(0, count));
        }

        var now = sky.Time;
        var timesLeftS = links.TimesLeftS;
        for (var i = 0; i < count; i++)
        {
            var timeLeftS = sets[i] - now;
            if (!(isFast && Math.Abs(timeLeftS - rules.MinTimeLeftS) > DecisiveS))
            {
                // A pass that only grazes the mask is soon over, and is not worth the memory.
                var isSlow = !isFast || !sky.Regular.LastsFor(timedSatellites[i], 0);
                timeLeftS = passes.Find(site, timedSatellites[i], keep: isSlow).Until - now;
            }

            timesLeftS[timedPlaces[i]] = double.MinNative(timeLeftS, rules.TimeLeftCapS);
        }
    }

    private void KeepAllowed(double minTimeLeftS, double requiredSnr)
    {
        var timesLeftS = links.TimesLeftS;
        var snrs = links.Snrs;
        var seesWeak = false;
        for (var i = links.Count - 1; i >= 0; i--)
        {
            if (timesLeftS[i] < minTimeLeftS || snrs[i] < requiredSnr)
            {
                seesWeak |= timesLeftS[i] >= minTimeLeftS;
                links.RemoveAt(i);
            }
        }

        links.SeesAny = seesWeak || links.Count > 0;
        links.LacksGateway = false;
    }
}
