using Handover.Core.Runs;
using Handover.Server.Replies;
using Handover.Server.Requests;

namespace Handover.Server.Sweeps;

/// <summary>A checked sweep: its simulations, and of their results as much as its comparison needs.</summary>
internal sealed class Sweep
{
    private readonly V1.SummaryOptions? summaryOptions;
    private readonly SweepVariant[] variants;
    private readonly V1.Setting[][] settings;
    private readonly ComparedRun[] runs;
    private readonly ProvenanceWriter provenance = new();

    /// <param name="read">Checks one scenario.</param>
    public Sweep(V1.SweepRequest request, Func<V1.Scenario, Scenario> read)
    {
        summaryOptions = request.SummaryOptions;
        variants = SweepReader.Read(request, read);
        settings = VariantSettings.Of(variants);
        runs = new ComparedRun[variants.Length];
        foreach (var result in request.FinishedResults)
        {
            Keep(result.Index, result.Summary);
        }
    }

    public V1.SimulateRequest Simulation(int index) =>
        new() { Scenario = variants[index].Merge(), SummaryOptions = summaryOptions };

    /// <summary>The first variant of each group that the comparison will have, in order.</summary>
    public IEnumerable<int> FirstOfEachGroup() => Enumerable.Range(0, variants.Length)
        .DistinctBy(index => (variants[index].Shorthand.Policy, SweepComparison.KeyOf(settings[index])));

    /// <summary>What is known of a variant's result before it has run.</summary>
    public V1.VariantResult Describe(int index) => new()
    {
        Index = index,
        Variant = variants[index].Shorthand,
        Settings = { settings[index] },
        Provenance = provenance.Of(variants[index].Merge()),
    };

    /// <summary>Different variants may finish at the same time.</summary>
    /// <param name="summary">In <see cref="Parts"/>, the first of which has the figures.</param>
    /// <returns>A SweepResponse.</returns>
    public EncodedReply Finish(int index, byte[][] summary)
    {
        Keep(index, V1.Summary.Parser.ParseFrom(summary[0]));
        var result = Describe(index);
        result.Figures = RunFigures.MeansOf([runs[index].Figures]);
        return EncodedReply.Of(result)
            .With(EncodedReply.Of(summary).Within(V1.VariantResult.SummaryFieldNumber))
            .Within(V1.SweepResponse.ResultFieldNumber);
    }

    /// <summary>Once all have finished.</summary>
    public V1.Comparison Compare() => SweepComparison.Of(runs);

    private void Keep(int index, V1.Summary summary) =>
        runs[index] = new(index, variants[index].Shorthand, settings[index], summary.DurationS, RunFigures.Of(summary));
}
