namespace Handover.Core.Statistics;

/// <summary>Any number of durations in fixed memory: each is counted in a bin that is 2% wide.</summary>
public sealed class TimeHistogram
{
    private const double BinRatio = 1.02;
    private const double ShortestMs = 1e-3;

    /// <summary>From a microsecond to some hours.</summary>
    public long[] Bins { get; init; } = new long[1200];

    public double TotalMs { get; set; }

    public void Add(TimeSpan duration)
    {
        var bin = Math.Round(Math.Log(Math.Max(ShortestMs, duration.TotalMilliseconds) / ShortestMs, BinRatio));
        Bins[Math.Min((int)bin, Bins.Length - 1)]++;
        TotalMs += duration.TotalMilliseconds;
    }

    public Distribution InMilliseconds()
    {
        var count = Bins.Sum();
        return count == 0
            ? Distribution.Empty
            : new(TotalMs / count, [.. Enumerable.Range(0, 101).Select(percent => AtRank((count - 1) * percent / 100.0))]);
    }

    private double AtRank(double rank)
    {
        var bin = 0;
        var below = Bins[0];
        while (below <= Math.Round(rank))
        {
            below += Bins[++bin];
        }

        return ShortestMs * Math.Pow(BinRatio, bin);
    }
}
