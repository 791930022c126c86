using Handover.V1;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Handover.V1.ComparedFigures;

namespace Handover.Server.Sweeps;

/// <summary>One run's value of each of <see cref="ComparedFigures"/>, or the differences between two runs' values.</summary>
internal sealed class RunFigures
{
    private const double Confidence = 0.95;

    // By field number. A figure that the run does not have is NaN.
    private static readonly (int Field, Func<Summary, double> Of)[] Definitions =
    [
        (AvailabilityFieldNumber, run => If(run is { StepCount: > 1, TerminalCount: > 0 }, run.Availability)),
        (NeverServedCountFieldNumber, run => run.TerminalCount - EverServedCount(run)),
        (HandoversPerServedTerminalFieldNumber, run => Ratio(run.HandoverCount, EverServedCount(run))),
        (ReattachesPerServedTerminalFieldNumber, run => Ratio(run.ReattachCount, EverServedCount(run))),
        (LowerBoundPerServedTerminalFieldNumber,
            run => If(run.HasHandoverLowerBound, Ratio(run.HandoverLowerBound, EverServedCount(run)))),
        (HandoverCountFieldNumber, run => run.HandoverCount),
        (HandoversP90FieldNumber,
            run => If(run.ServedCount > 0 && EverServedCount(run) == run.TerminalCount, run.HandoversPerTerminal?.P90)),
        (MeanConnectionSFieldNumber, run => If(run.ServedCount > 0, run.MeanConnectionS)),
        (MeanSnrFieldNumber, run => If(run.ServedCount > 0, run.MeanSnr)),
        (ThroughputPerTerminalMbpsFieldNumber,
            run => (run.ThroughputMbps?.Mean ?? 0) * Ratio(run.ServedCount, run.ServedCount + run.OutageCount)),
        (OutageShareFieldNumber, run => Ratio(run.OutageCount, run.ServedCount + run.OutageCount)),
        (ShortfallShareFieldNumber, run => Ratio(run.ShortfallCount, run.ServedCount)),
        (FeederHandoverCountFieldNumber, run => run.FeederHandoverCount),
    ];

    private readonly double[] values;

    private RunFigures(IEnumerable<double> values) => this.values = [.. values];

    public static RunFigures Of(Summary run) => new(Definitions.Select(figure => figure.Of(run)));

    /// <param name="runs">One for each seed; at least one.</param>
    public static ComparedFigures MeansOf(IReadOnlyList<RunFigures> runs)
    {
        var figures = new ComparedFigures();
        var t = runs.Count > 1 ? StudentT.InvCDF(0, 1, runs.Count - 1, (1 + Confidence) / 2) : 0;
        foreach (var (index, (field, _)) in Definitions.Index())
        {
            double[] sample = [.. runs.Select(run => run.values[index])];
            if (sample.All(double.IsFinite))
            {
                ComparedFigures.Descriptor.Fields[field].Accessor.SetValue(figures, EstimateOf(sample, t));
            }
        }

        return figures;
    }

    public RunFigures Less(RunFigures baseline) => new(values.Zip(baseline.values, (own, other) => own - other));

    // mean ± t · s / √n
    private static Estimate EstimateOf(double[] sample, double t)
    {
        var estimate = new Estimate { Mean = sample.Mean() };
        if (sample.Length > 1)
        {
            var halfWidth = t * sample.StandardDeviation() / Math.Sqrt(sample.Length);
            estimate.Low = estimate.Mean - halfWidth;
            estimate.High = estimate.Mean + halfWidth;
        }

        return estimate;
    }

    // Every terminal that was served has exactly one first attach.
    private static long EverServedCount(Summary run) => run.AttachCount - run.ReattachCount;

    private static double Ratio(long part, long whole) => If(whole > 0, (double)part / whole);

    private static double If(bool isDefined, double? value) => isDefined ? value ?? double.NaN : double.NaN;
}
