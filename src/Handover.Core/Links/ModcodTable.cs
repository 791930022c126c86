namespace Handover.Core.Links;

/// <summary>A modulation and coding scheme.</summary>
/// <param name="EsN0Db">The least that it needs.</param>
/// <param name="Efficiency">In bits per symbol; more than 0.</param>
public readonly record struct Modcod(double EsN0Db, double Efficiency);

/// <summary>The schemes that a link may use. It takes the most efficient one whose Es/N0 its SNR meets.</summary>
public sealed class ModcodTable
{
    // Normal frames on an ideal linear channel, with no margin. ETSI EN 302 307-1, Table 13.
    private static readonly Modcod[] S2 =
    [
        new(-2.35, 0.490243), new(-1.24, 0.656448), new(-0.30, 0.789412), new(1.00, 0.988858), new(2.23, 1.188304),
        new(3.10, 1.322253), new(4.03, 1.487473), new(4.68, 1.587196), new(5.18, 1.654663), new(5.50, 1.779991),
        new(6.20, 1.766451), new(6.42, 1.788612), new(6.62, 1.980636), new(7.91, 2.228124), new(8.97, 2.637201),
        new(9.35, 2.478562), new(10.21, 2.966728), new(10.69, 2.646012), new(10.98, 2.679207), new(11.03, 3.165623),
        new(11.61, 3.300184), new(12.73, 3.703295), new(12.89, 3.523143), new(13.13, 3.567342), new(13.64, 3.951571),
        new(14.28, 4.119540), new(15.69, 4.397854), new(16.05, 4.453027),
    ];

    // What ETSI EN 302 307-2 adds, in its Table 20a.
    private static readonly Modcod[] S2Extensions =
    [
        new(-2.85, 0.434841), new(-2.03, 0.567805), new(0.22, 0.889135), new(1.45, 1.088581), new(4.73, 1.647211),
        new(5.13, 1.713601), new(5.97, 1.972253), new(6.12, 1.896173), new(6.55, 2.104850), new(6.84, 2.193247),
        new(7.02, 2.062148), new(7.41, 2.370043), new(7.49, 2.145136), new(7.51, 2.281645), new(7.80, 2.370043),
        new(8.10, 2.458441), new(8.38, 2.524739), new(8.43, 2.635236), new(9.27, 2.745734), new(9.71, 2.856231),
        new(10.65, 3.077225), new(11.10, 3.291954), new(11.75, 3.510192), new(11.99, 3.386618), new(12.17, 3.620536),
        new(13.05, 3.841226), new(13.98, 4.206428), new(14.81, 4.338659), new(15.47, 4.603122), new(15.87, 4.735354),
        new(16.55, 4.936639), new(16.98, 5.065690), new(17.24, 5.241514), new(17.73, 5.163248), new(18.10, 5.417338),
        new(18.53, 5.355556), new(18.59, 5.593162), new(18.84, 5.768987), new(19.57, 5.900855),
    ];

    // The schemes that are the best at some SNR. Both columns rise.
    private readonly double[] snrs;
    private readonly double[] efficiencies;

    /// <param name="modcods">At least one, in any order.</param>
    public ModcodTable(IEnumerable<Modcod> modcods)
    {
        List<Modcod> useful = [];
        foreach (var modcod in modcods.OrderBy(one => one.EsN0Db).ThenByDescending(one => one.Efficiency))
        {
            if (useful.Count == 0 || modcod.Efficiency > useful[^1].Efficiency)
            {
                useful.Add(modcod);
            }
        }

        snrs = [.. useful.Select(modcod => Decibels.ToRatio(modcod.EsN0Db))];
        efficiencies = [.. useful.Select(modcod => modcod.Efficiency)];
    }

    public static ModcodTable DvbS2 { get; } = new(S2);

    /// <summary>It includes the schemes of DVB-S2.</summary>
    public static ModcodTable DvbS2X { get; } = new([.. S2, .. S2Extensions]);

    /// <summary>Linear. Below it no scheme works.</summary>
    internal double LeastSnr => snrs[0];

    /// <summary>In bits per symbol, at a linear SNR; 0 if no scheme works.</summary>
    internal double EfficiencyAt(double snr)
    {
        var found = Array.BinarySearch(snrs, snr);
        var best = found >= 0 ? found : ~found - 1;
        return best < 0 ? 0 : efficiencies[best];
    }

    /// <summary>The least linear SNR at which a bandwidth carries a rate; infinity if no scheme does.</summary>
    internal double SnrFor(double rateMbps, double bandwidthMhz)
    {
        var first = Array.FindIndex(efficiencies, efficiency => efficiency * bandwidthMhz >= rateMbps);
        return first < 0 ? double.PositiveInfinity : snrs[first];
    }
}
