namespace Handover.Core.Planning;

/// <summary>How many terminals a satellite can serve in a step, and whether it has to serve that many.</summary>
internal readonly record struct Quota(int Capacity, bool MustFill);

/// <summary>
/// A span or a leg, with its place in the arrays of a <see cref="Window"/>: step t is cell <paramref name="Offset"/> + t.
/// </summary>
internal readonly record struct CellSpan(int Satellite, int First, int End, int Offset)
{
    public Range Cells => (Offset + First)..(Offset + End);

    public Leg Leg => new(Satellite, First, End);
}

/// <summary>
/// The steps that are planned together. A <em>cell</em> is a satellite in a step. Only cells that some terminal could use
/// are kept.
/// </summary>
/// <param name="Spans">Where each terminal may be served, in order of the spans' ends.</param>
/// <param name="Outages">Where each terminal may go unserved, in order.</param>
/// <param name="Quotas">By cell.</param>
/// <param name="Visits">All cells, each once.</param>
internal sealed record Window(
    int StepCount, int SatelliteCount, CellSpan[][] Spans, Leg[][] Outages, Quota[] Quotas, CellSpan[] Visits)
{
    /// <summary>Up to here, the <see cref="Router"/>'s sums are exact.</summary>
    public const int MaxStepCount = 8192;

    /// <summary>
    /// By what share a handover in the first step costs more than one after the last. Where the later steps will be planned
    /// again, a handover that is put off may never be needed.
    /// </summary>
    public double Impatience { get; init; }

    public int TerminalCount => Spans.Length;

    /// <summary>The total length of all spans, which is the work of routing every terminal once.</summary>
    public long LinkStepCount { get; } = Spans.Sum(own => own.Sum(span => (long)span.End - span.First));

    /// <summary>The mean length of a span, in steps. Prices are spread over about so many cells.</summary>
    public double MeanSpanSteps => Math.Max(1, LinkStepCount / Math.Max(1.0, Spans.Sum(own => (long)own.Length)));

    /// <summary>What every terminal's route costs where no cell has a price.</summary>
    public double CostOf(Boundary[] boundaries, Leg[][] routes) =>
        boundaries.Zip(routes).Sum(pair => pair.First.CostOf(pair.Second, StepCount));

    /// <summary>Finds the cells of a leg, which must lie within one of the terminal's spans.</summary>
    public CellSpan CellsOf(int terminal, Leg leg)
    {
        var span = Spans[terminal].First(span => span.Satellite == leg.Satellite && span.End >= leg.End);
        return span with { First = leg.First, End = leg.End };
    }
}
