using MathNet.Numerics.Statistics;

namespace Handover.Core.Statistics;

/// <param name="Percentiles">101 values from the minimum to the maximum, or none if there was nothing to count.</param>
public sealed record Distribution(double Mean, IReadOnlyList<double> Percentiles)
{
    public static Distribution Empty { get; } = new(0, []);

    /// <summary>The percentiles are linear between ranks, as NumPy's are.</summary>
    public static Distribution Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? Empty : new(sorted.Average(), [.. Enumerable.Range(0, 101).Select(Percentile)]);

        double Percentile(int percent) =>
            SortedArrayStatistics.QuantileCustom(sorted, percent / 100.0, QuantileDefinition.R7);
    }
}
