using Handover.Core.Candidates;

namespace Handover.Core.Runs;

/// <summary>What some links take of each satellite: places (L2) and, where demand is met, bandwidth (L7).</summary>
internal sealed class Loads(LinkFinder finder)
{
    // Needs are whole multiples of this, so that their sums are exact, and do not depend on their order.
    private const double ResolutionMhz = 1.0 / (1L << 32);

    private readonly Fleet fleet = finder.Fleet;
    private readonly double[] usedMhz = new double[finder.Fleet.Count];

    /// <summary>Whether L7 holds anywhere.</summary>
    public bool LimitsBandwidth { get; } = finder.Rules.MeetsDemand && finder.Fleet.SharesBandwidth;

    /// <summary>Terminals, by satellite.</summary>
    public int[] Counts { get; } = new int[finder.Fleet.Count];

    public bool ExceedsBandwidth => Enumerable.Range(0, fleet.Count).Any(satellite => FreeMhz(satellite) < 0);

    /// <summary>Of the links that terminals came into a step with, and may keep.</summary>
    public static Loads Held(LinkFinder finder, ServingLinks serving)
    {
        var loads = new Loads(finder);
        foreach (var row in finder.Terminals.Rows.Span)
        {
            if (serving.HeldBy(row) != Fleet.NoSatellite)
            {
                loads.Add(row, serving[row]);
            }
        }

        return loads;
    }

    /// <param name="satellites">By row.</param>
    public static Loads Of(LinkFinder finder, ReadOnlySpan<int> satellites)
    {
        var loads = new Loads(finder);
        foreach (var row in finder.Terminals.Rows.Span)
        {
            if (satellites[row] is var satellite and not Fleet.NoSatellite)
            {
                loads.Add(row, new(satellite, 0, loads.LimitsBandwidth ? finder.SnrOf(row, satellite) : 0, 0));
            }
        }

        return loads;
    }

    /// <summary>Negative for a satellite that is overfull.</summary>
    public int Room(int satellite) => fleet.Capacities[satellite] - Counts[satellite];

    /// <summary>Infinity where L7 does not hold, and negative for a satellite that breaks it.</summary>
    public double FreeMhz(int satellite) =>
        LimitsBandwidth ? fleet.BandwidthsMhz[satellite] - usedMhz[satellite] : double.PositiveInfinity;

    /// <summary>D/η, at some linear SNR.</summary>
    public double NeedMhz(int row, double snr) =>
        Math.Floor(finder.Terminals[row].Receiver.NeedMhz(snr) / ResolutionMhz) * ResolutionMhz;

    /// <summary>Why a satellite cannot take one more link, if it cannot.</summary>
    public Reason RefusalOf(int row, in Candidate link) =>
        Room(link.Satellite) <= 0 ? Reason.SatelliteFull
        : LimitsBandwidth && NeedMhz(row, link.Snr) > FreeMhz(link.Satellite) ? Reason.NoBandwidthLeft
        : Reason.None;

    public void Add(int row, in Candidate link)
    {
        Counts[link.Satellite]++;
        if (LimitsBandwidth)
        {
            usedMhz[link.Satellite] += NeedMhz(row, link.Snr);
        }
    }
}
