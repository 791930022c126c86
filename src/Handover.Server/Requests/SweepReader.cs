using Handover.Core.Runs;
using Handover.Server.Sweeps;

namespace Handover.Server.Requests;

/// <summary>Checks a sweep, and every scenario that its variants make, before any of them runs.</summary>
internal static class SweepReader
{
    public const int MaxVariants = 10_000;

    private const int MaxConnectionTerminals = 100;

    /// <summary>The variants, each with the policy, demand, carrier and seed that it is to run with.</summary>
    /// <param name="read">Checks one scenario.</param>
    public static SweepVariant[] Read(V1.SweepRequest request, Func<V1.Scenario, Scenario> read)
    {
        var count = request.Variants.Count;
        if (count is < 1 or > MaxVariants)
        {
            throw Refusal.Invalid("variants", $"has {count} entries; it must have between 1 and {MaxVariants}");
        }

        ConnectionTerminalCount(request.SummaryOptions);
        Check.Each("finished_results", request.FinishedResults, result => CheckFinished(result, count));
        var common = request.Scenario ?? new();

        // Equal scenarios are kept once, so that their files are not compared again for every variant.
        var ownScenarios = new OrderedDictionary<V1.Scenario, int>(ScenarioEquality.Instance);
        var ownIndexes = new List<int>();
        var variants = Check.Each("variants", request.Variants, variant =>
        {
            ownIndexes.Add(variant.HasSameScenarioAs ? EarlierIndex(variant, ownIndexes) : IndexOf(variant.Scenario ?? new()));
            var own = ownScenarios.GetAt(ownIndexes[^1]).Key;
            return new SweepVariant(common, own, ResetFields(variant), Shorthand(variant, own));
        });

        var settled = new SweepVariant[count];
        foreach (var alike in variants.Index().GroupBy(variant => KeyOf(variant.Item, ownIndexes[variant.Index])))
        {
            var (firstIndex, first) = alike.First();
            var scenario = Within(firstIndex, first, () => read(first.Merge()));
            var random = (first with { Shorthand = new() }).Merge().RandomTerminals;
            foreach (var (index, variant) in alike)
            {
                var shorthand = Check.In($"variants[{index}]", () => Settle(variant, scenario, random));
                settled[index] = variant with { Shorthand = shorthand };
            }
        }

        return settled;

        int IndexOf(V1.Scenario own)
        {
            ownScenarios.TryAdd(own, 0, out var index);
            return index;
        }
    }

    public static int ConnectionTerminalCount(V1.SummaryOptions? options) => (int)Check.Range(
        "summary_options.connection_terminal_count", options?.ConnectionTerminalCount ?? 0, 0, MaxConnectionTerminals);

    // Variants that differ only in the values of their demand, carrier and seed are good or bad alike.
    private static (int, string, V1.Policy, bool, bool) KeyOf(SweepVariant variant, int ownIndex) => (
        ownIndex,
        string.Join(' ', variant.Reset.Select(field => field.Path)),
        variant.Shorthand.Policy,
        variant.Shorthand.HasDemandMbps,
        variant.Shorthand.HasFrequencyGhz);

    private static V1.Summary CheckFinished(V1.VariantResult result, int variantCount)
    {
        Check.Range("index", result.Index, 0, variantCount - 1);
        return result.Summary ?? throw Refusal.Invalid("summary", "is missing");
    }

    private static int EarlierIndex(V1.Variant variant, List<int> earlier) => variant switch
    {
        { Scenario: not null } => throw Refusal.Invalid("same_scenario_as", "is given beside scenario; keep one"),
        { SameScenarioAs: >= 0 and var place } when place < earlier.Count => earlier[place],
        _ => throw Refusal.Invalid(
            "same_scenario_as", $"is {variant.SameScenarioAs}; it must be the place of an earlier variant, from 0"),
    };

    private static VariableField[] ResetFields(V1.Variant variant) =>
        [.. Check.Each("reset_fields", variant.ResetFields, FieldsNamedBy).SelectMany(fields => fields).Distinct()];

    private static List<VariableField> FieldsNamedBy(string path) =>
        VariableField.All.Where(field => field.IsNamedBy(path)).ToList() is [_, ..] fields
            ? fields
            : throw Refusal.Invalid(
                "", $"is {Refusal.Quote(path)}; it must be a field of the scenario, such as \"link.bandwidth_mhz\"");

    private static V1.Variant Shorthand(V1.Variant variant, V1.Scenario own)
    {
        ScenarioReader.Policy(variant.Policy);
        ScenarioReader.Demand(variant.HasDemandMbps, variant.DemandMbps);
        ScenarioReader.Frequency(variant.HasFrequencyGhz, variant.FrequencyGhz);
        var stated = SweepVariant.FieldsOf(variant);
        return VariableField.All.FirstOrDefault(field => field.IsStatedIn(stated) && field.IsStatedIn(own)) is { } twice
            ? throw Refusal.Invalid(twice.Name, $"is also given as scenario.{twice.Path}; keep one")
            : variant;
    }

    // A fault in one of the variant's own fields is the variant's.
    private static Scenario Within(int index, SweepVariant variant, Func<Scenario> read)
    {
        try
        {
            return read();
        }
        catch (Refusal refusal) when (refusal.Field.Split('.', 2) is ["scenario", var path]
            && VariableField.All.Any(field => field.Holds(path) && field.IsStatedIn(variant.Own)))
        {
            throw refusal.Within($"variants[{index}]");
        }
    }

    private static V1.Variant Settle(SweepVariant variant, Scenario scenario, V1.RandomTerminals? random)
    {
        var given = variant.Shorthand;
        var settled = new V1.Variant
        {
            Policy = (V1.Policy)scenario.Policy,
            DemandMbps = given.HasDemandMbps ? given.DemandMbps : scenario.DemandMbps,
            FrequencyGhz = given.HasFrequencyGhz ? given.FrequencyGhz : scenario.Link.FrequencyGhz,
        };
        if (random is { Count: > 0 })
        {
            settled.Seed = given.HasSeed ? given.Seed : random.Seed;
        }
        else if (given.HasSeed || variant.Own.RandomTerminals is { Seed: not 0 })
        {
            throw Refusal.Invalid("seed", "changes nothing, because the scenario has no random_terminals");
        }

        return settled;
    }
}
