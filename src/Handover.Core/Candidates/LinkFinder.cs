using Handover.Core.Geometry;
using Handover.Core.Links;
using Handover.Core.Orbits;
using Handover.Core.Visibility;

namespace Handover.Core.Candidates;

/// <summary>
/// Works out terminals' links at one instant, and which of them L3, L4 and L6 allow. It lasts until its sky moves on.
/// Different rows may be asked for at the same time.
/// </summary>
internal sealed class LinkFinder
{
    [ThreadStatic]
    private static CandidateSearch? threadSearch;

    private readonly Sky sky;
    private readonly PassCache passes;
    private readonly bool[] inService;

    /// <summary>Moves the cache, and with it its sky, to the time.</summary>
    public LinkFinder(
        Terminals terminals, Fleet fleet, LinkRules rules, PassCache passes, double time, CancellationToken cancellation)
    {
        Terminals = terminals;
        Fleet = fleet;
        Rules = rules;
        this.passes = passes;
        sky = passes.Sky;
        inService = fleet.InService;
        passes.MoveTo(time, terminals.RowCount, cancellation);
    }

    public Terminals Terminals { get; }

    public Fleet Fleet { get; }

    public LinkRules Rules { get; }

    public double Time => sky.Time;

    public ReadOnlySpan<OrbitFault> Faults => sky.Faults;

    public bool IsInService(int satellite) => inService[satellite] && sky.Faults[satellite] == OrbitFault.None;

    /// <summary>The first rule that refuses one link, if any does.</summary>
    /// <param name="link">Its time left is 0 if the satellite is not visible.</param>
    public Reason Weigh(int row, int satellite, out Candidate link)
    {
        ref readonly var site = ref Terminals[row];
        var (heightKm, rangeKm) = site.Trajectory.Towards(sky.States[satellite].PositionKm, sky.Time);
        var refusal = !IsInService(satellite) ? Reason.SatelliteOutOfService
            : site.FieldOfView.HasExclusions ? Obstruction(site, satellite)
            : site.FieldOfView.KmAboveMask(heightKm, rangeKm) < 0 ? Reason.BelowMask
            : Reason.None;
        var timeLeftS = refusal == Reason.None
            ? passes.Of(row, site).Follow(site, satellite).TimeLeftS(sky.Time, Rules.TimeLeftCapS)
            : 0;
        var snr = site.Receiver.Snr(heightKm, rangeKm);
        link = new(satellite, timeLeftS, snr, heightKm / rangeKm);
        return refusal != Reason.None ? refusal
            : timeLeftS < Rules.MinTimeLeftS ? Reason.TooLittleTimeLeft
            : snr < Rules.RequiredSnr(site) ? Reason.DemandNotMet
            : Reason.None;
    }

    /// <summary>All of a terminal's allowed links. The list lasts until this thread next asks.</summary>
    /// <param name="withTimeLeft">Whether 𝒯 itself is wanted, which takes most of the work.</param>
    public CandidateList Find(int row, bool withTimeLeft)
    {
        ref readonly var site = ref Terminals[row];
        return (threadSearch ??= new()).Run(site, sky, inService, Rules, withTimeLeft, passes.Of(row, site));
    }

    /// <summary>Everything about one link, visible or not, to a satellite with no fault.</summary>
    public Link Describe(int row, int satellite, out Reason refusal)
    {
        refusal = Weigh(row, satellite, out var link);
        ref readonly var site = ref Terminals[row];
        var sight = new Sight(site.Trajectory.At(sky.Time), sky.States[satellite]);
        var elevation = sight.Elevation;
        return new(
            sight.Azimuth,
            elevation,
            sight.RangeKm,
            DopplerHz: -sight.RangeRateKmPerS / Rules.WavelengthKm,
            link.Snr,
            site.Receiver.CapacityMbps(link.Snr),
            site.Receiver.LossDb(elevation),
            link.TimeLeftS,
            UsableS: refusal == Reason.None ? UsableS(site, satellite, passes.Of(row, site)) : 0);
    }

    /// <summary>The satellites at or above a terminal's horizontal plane, the highest first.</summary>
    public IEnumerable<int> AboveHorizontal(int row)
    {
        List<int> near = [];
        sky.Near(Terminals[row].Trajectory, Angle.Zero, near);
        var view = Terminals[row].Trajectory.At(sky.Time);
        return from satellite in near
               let sine = new Sight(view, sky.States[satellite]).SinElevation
               where sine >= 0
               orderby sine descending, satellite
               select satellite;
    }

    private Reason Obstruction(in Site site, int satellite)
    {
        var view = site.Trajectory.At(sky.Time);
        return site.FieldOfView.Obstruction(view, new(view, sky.States[satellite]));
    }

    private double UsableS(in Site site, int satellite, PassCache.Row known)
    {
        var pass = known.Follow(site, satellite);
        var usableS = Math.Min(Rules.TimeLeftCapS, pass.Until - sky.Time - (pass.Sets ? Rules.MinTimeLeftS : 0));
        return Rules.MeetsDemand ? Math.Min(usableS, known.DemandMetUntil(site, pass, usableS) - sky.Time) : usableS;
    }
}
