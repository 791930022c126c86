namespace Handover.Server.Sweeps;

/// <summary>One simulation of a sweep: which scenario each of its fields comes from.</summary>
/// <param name="Common">The sweep's scenario.</param>
/// <param name="Own">The fields that replace the common ones.</param>
/// <param name="Reset">The fields that go back to their defaults, unless they are replaced.</param>
/// <param name="Shorthand">The policy, demand, carrier and seed, which go before all else.</param>
internal sealed record SweepVariant(V1.Scenario Common, V1.Scenario Own, VariableField[] Reset, V1.Variant Shorthand)
{
    private static readonly V1.Scenario Defaults = new();

    private V1.Scenario ShorthandFields => FieldsOf(Shorthand);

    /// <summary>A variant's policy, demand, carrier and seed, as the fields that they stand for.</summary>
    public static V1.Scenario FieldsOf(V1.Variant variant)
    {
        var scenario = new V1.Scenario
        {
            Policy = variant.Policy,
            Link = variant.HasFrequencyGhz ? new() { FrequencyGhz = variant.FrequencyGhz } : null,
            RandomTerminals = variant.HasSeed ? new() { Seed = variant.Seed } : null,
        };
        if (variant.HasDemandMbps)
        {
            scenario.DemandMbps = variant.DemandMbps;
        }

        return scenario;
    }

    public V1.Scenario SourceOf(VariableField field) =>
        ShorthandFields is var shorthand && field.IsStatedIn(shorthand) ? shorthand
        : field.IsStatedIn(Own) ? Own
        : Reset.Contains(field) ? Defaults
        : Common;

    /// <summary>The whole scenario. It shares its terminals and files with the request.</summary>
    public V1.Scenario Merge()
    {
        var merged = new V1.Scenario();
        foreach (var field in VariableField.All)
        {
            field.Copy(SourceOf(field), merged);
        }

        // A seed of 0 looks like none in a scenario.
        if (Shorthand.HasSeed)
        {
            merged.RandomTerminals?.Seed = Shorthand.Seed;
        }

        return merged;
    }
}
