namespace Handover.Core.Statistics;

/// <summary>
/// Any number of throughputs in fixed memory. Each is counted in a bin that is under 1% wide, and a bin stands for the mean
/// of its own, so a throughput that many have in common comes back as it was.
/// </summary>
public sealed class ThroughputHistogram
{
    // A bin is a double's exponent and the first 7 bits of its fraction, from 2⁻¹⁰ to 2²² Mbps.
    private const int IgnoredBits = 52 - 7;
    private const int BinCount = 32 << 7;
    private const long FirstBin = (1023L - 10) << 7;

    /// <summary>By bin.</summary>
    public long[] Counts { get; init; } = new long[BinCount];

    /// <summary>By bin.</summary>
    public double[] SumsMbps { get; init; } = new double[BinCount];

    public Distribution InMbps()
    {
        var count = Counts.Sum();
        if (count == 0)
        {
            return Distribution.Empty;
        }

        var percentiles = new double[101];
        var bin = 0;
        var upToBin = Counts[0];
        for (var percent = 0; percent <= 100; percent++)
        {
            while (upToBin <= Math.Round((count - 1) * percent / 100.0))
            {
                upToBin += Counts[++bin];
            }

            percentiles[percent] = SumsMbps[bin] / Counts[bin];
        }

        return new(SumsMbps.Sum() / count, percentiles);
    }

    internal void Add(double mbps)
    {
        var bin = Math.Clamp((BitConverter.DoubleToInt64Bits(mbps) >> IgnoredBits) - FirstBin, 0, BinCount - 1);
        Counts[bin]++;
        SumsMbps[bin] += mbps;
    }
}
