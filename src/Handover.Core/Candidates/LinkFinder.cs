using Handover.Core.Geometry;
using Handover.Core.Links;
using Handover.Core.Orbits;
using Handover.Core.Visibility;

namespace Handover.Core.Candidates;

/// <summary>
/// Works out terminals' links at one instant, and which of them L3, L4, L6 and the gateways allow.
/// It lasts until its sky moves on.
/// Different rows may be asked for at the same time.
/// </summary>
internal sealed class LinkFinder
{
    [ThreadStatic]
    private static CandidateSearch? threadSearch;

    private readonly Sky sky;
    private readonly PassCache passes;
    private readonly bool[] inService;

    // By satellite, where there are gateways: as in GatewayCoverage.Ends, and whether it may serve at all.
    private readonly double[]? feederEnds;
    private readonly bool[] mayServe;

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
        mayServe = inService;
        passes.MoveTo(time, terminals.RowCount, cancellation);
    }

    private LinkFinder(LinkFinder direct, double[] feederEnds)
    {
        Terminals = direct.Terminals;
        Fleet = direct.Fleet;
        Rules = direct.Rules;
        passes = direct.passes;
        sky = direct.sky;
        inService = direct.inService;
        this.feederEnds = feederEnds;
        mayServe = new bool[inService.Length];
        for (var satellite = 0; satellite < mayServe.Length; satellite++)
        {
            mayServe[satellite] = inService[satellite] && FeederLeftS(satellite) >= Rules.MinTimeLeftS;
        }
    }

    public Terminals Terminals { get; }

    public Fleet Fleet { get; }

    public LinkRules Rules { get; }

    public double Time => sky.Time;

    public ReadOnlySpan<OrbitFault> Faults => sky.Faults;

    /// <summary>The same links, where satellites serve only until their feeder links end.</summary>
    /// <param name="ends">As in <see cref="GatewayCoverage.Ends"/>.</param>
    public LinkFinder Through(double[] ends) => new(this, ends);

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
        var servesS = feederEnds is null ? timeLeftS : Math.Clamp(FeederLeftS(satellite), 0, timeLeftS);
        link = new(satellite, servesS, snr, heightKm / rangeKm);
        return refusal != Reason.None ? refusal
            : timeLeftS < Rules.MinTimeLeftS ? Reason.TooLittleTimeLeft
            : snr < Rules.RequiredSnr(site) ? Reason.DemandNotMet
            : mayServe[satellite] ? Reason.None
            : Reason.NoGateway;
    }

    /// <summary>Linear, just as <see cref="Weigh"/> has it.</summary>
    public double SnrOf(int row, int satellite)
    {
        ref readonly var site = ref Terminals[row];
        var (heightKm, rangeKm) = site.Trajectory.Towards(sky.States[satellite].PositionKm, sky.Time);
        return site.Receiver.Snr(heightKm, rangeKm);
    }

    /// <summary>All of a terminal's allowed links. The list lasts until this thread next asks.</summary>
    /// <param name="withTimeLeft">Whether 𝒯 itself is wanted, which takes most of the work.</param>
    public CandidateList Find(int row, bool withTimeLeft)
    {
        ref readonly var site = ref Terminals[row];
        var search = threadSearch ??= new();
        var links = search.Run(site, sky, mayServe, Rules, withTimeLeft, passes.Of(row, site));
        if (feederEnds is null)
        {
            return links;
        }

        for (var i = 0; i < links.Count; i++)
        {
            links.TimesLeftS[i] = double.MinNative(links.TimesLeftS[i], FeederLeftS(links.Satellites[i]));
        }

        if (links.Count == 0)
        {
            links = search.Run(site, sky, inService, Rules, withTimeLeft: false, passes.Of(row, site));
            links.LacksGateway = links.Count > 0;
            links.Count = 0;
        }

        return links;
    }

    /// <summary>Everything about one link, visible or not, to a satellite with no fault.</summary>
    /// <param name="withUsableTime">Without it, which halves the work, that time is 0.</param>
    public Link Describe(int row, int satellite, out Reason refusal, bool withUsableTime = true)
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
            UsableS: withUsableTime && refusal == Reason.None ? UsableS(site, satellite, passes.Of(row, site)) : 0);
    }

    /// <summary>Keeps the end of a visible satellite's pass, for a link that will be asked about in step after step.</summary>
    public void Remember(int row, int satellite)
    {
        ref readonly var site = ref Terminals[row];
        passes.Of(row, site).Find(site, satellite, keep: true);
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

    private double FeederLeftS(int satellite) => feederEnds is null ? double.PositiveInfinity : feederEnds[satellite] - sky.Time;

    private Reason Obstruction(in Site site, int satellite)
    {
        var view = site.Trajectory.At(sky.Time);
        return site.FieldOfView.Obstruction(view, new(view, sky.States[satellite]));
    }

    private double UsableS(in Site site, int satellite, PassCache.Row known)
    {
        var pass = known.Follow(site, satellite);
        var usableS = Math.Min(Rules.TimeLeftCapS, pass.Until - sky.Time - (pass.Sets ? Rules.MinTimeLeftS : 0));
        usableS = Math.Min(usableS, FeederLeftS(satellite) - Rules.MinTimeLeftS);
        var requiredSnr = Rules.RequiredSnr(site);
        return requiredSnr > 0 ? Math.Min(usableS, known.StrongUntil(site, requiredSnr, pass, usableS) - sky.Time) : usableS;
    }
}
