using System.CommandLine;
using Handover.Server.Requests;
using Handover.V1;

namespace Handover.Cli.Flags;

/// <summary>The lists that a comparison varies, and the simulations that follow from them.</summary>
internal static class VariantFlags
{
    private static readonly FieldFlag Policies = Flag("policy", "The policies.", "the paper's four");
    private static readonly FieldFlag Demands = Flag("demand_mbps", "The demands of terminals that state none.", "200");
    private static readonly FieldFlag Carriers = Flag("frequency_ghz", "The carriers.", "20");

    private static readonly FieldFlag Seeds =
        Flag("seed", "The seeds that place the random terminals, such as 1..20. Several give confidence intervals.", "0");

    public static IEnumerable<Option> Options =>
    [
        .. new[] { Policies, Demands, Carriers, Seeds }.Select(flag => new Option<string[]>(flag.Name)
        {
            HelpName = "A,B,…",
            Description = $"{flag.Help} Default: {flag.Default}.",
        }),
        VaryFlag.Option,
    ];

    /// <summary>Every combination of the lists. Those of --vary change slowest, and the seed fastest.</summary>
    public static List<Variant> Read(Session session, VaryFlag vary, Scenario scenario)
    {
        var runs = OfOwnFlags(session, vary, scenario).Take(SweepReader.MaxVariants + 1).ToList();
        var changes = vary.Changes(scenario).ToList();
        if (changes.Aggregate((double)runs.Count, (count, values) => count * values.Count) > SweepReader.MaxVariants)
        {
            throw new ToolException($"the lists make more than {SweepReader.MaxVariants:N0} simulations; shorten them");
        }

        if (changes.Count == 0)
        {
            return runs;
        }

        IEnumerable<Variant> settings = [new() { Scenario = new() }];
        settings = changes.Aggregate(settings, (variants, values) => Vary(variants, values, (variant, change) => change(variant)));
        return [.. settings.SelectMany((setting, i) => Under(setting, runs, firstIndex: i * runs.Count))];
    }

    // Only the first carries the setting's scenario, which may hold files.
    private static IEnumerable<Variant> Under(Variant setting, List<Variant> runs, int firstIndex) => runs.Select((run, i) => i == 0
        ? new Variant(run) { ResetFields = { setting.ResetFields }, Scenario = setting.Scenario }
        : new Variant(run) { ResetFields = { setting.ResetFields }, SameScenarioAs = firstIndex });

    private static IEnumerable<Variant> OfOwnFlags(Session session, VaryFlag vary, Scenario scenario)
    {
        var policies = List<Policy>(session, vary, Policies);
        var demands = List<double>(session, vary, Demands);
        var carriers = List<double>(session, vary, Carriers);
        var seeds = List<int>(session, vary, Seeds);
        if (seeds.Count > 0 && scenario.RandomTerminals is null or { Count: 0 } && !vary.Varies("random_terminals"))
        {
            throw new ToolException("--seed places random terminals, and there are none; give --random-terminals N");
        }

        // A demand or a carrier in the scenario is as much the user's choice as a list of one.
        var isOpen = policies.Count + demands.Count + carriers.Count == 0
            && !vary.IsGiven
            && scenario is { HasDemandMbps: false, Link: null or { HasFrequencyGhz: false }, LinkPreset: "" };
        var variants = isOpen
            ? Paper.Comparison
            : Combine(policies is [] ? Paper.Policies : policies, demands, carriers, everyDemand: vary.IsGiven);
        return Vary(variants, seeds, (variant, seed) => variant.Seed = seed);
    }

    // A policy that ignores demand decides alike for all, so it may run once, unless nothing else would show the demands.
    private static IEnumerable<Variant> Combine(
        IReadOnlyList<Policy> policies, List<double> demands, List<double> carriers, bool everyDemand) =>
        policies.SelectMany(policy => Vary(
            Vary([new() { Policy = policy }], carriers, (variant, carrier) => variant.FrequencyGhz = carrier),
            everyDemand || Paper.HeedsDemand(policy) || !policies.Any(Paper.HeedsDemand) ? demands : [.. demands.Take(1)],
            (variant, demand) => variant.DemandMbps = demand));

    private static IEnumerable<Variant> Vary<T>(IEnumerable<Variant> variants, List<T> values, Action<Variant, T> set) =>
        values.Count == 0 ? variants : variants.SelectMany(variant => values.Select(value =>
        {
            var copy = variant.Clone();
            set(copy, value);
            return copy;
        }));

    private static List<T> List<T>(Session session, VaryFlag vary, FieldFlag flag)
    {
        var items = (session.Arguments.GetValue<string[]>(flag.Name) ?? []).SelectMany(VaryFlag.Items);
        session.Origins.AddFlag($"variants.{flag.Path}", flag.Name);
        return [.. items.Concat(vary.ValuesOf(flag.Path)).Select(flag.Parse).Cast<T>().Distinct()];
    }

    private static FieldFlag Flag(string path, string help, string byDefault) => new(Variant.Descriptor, path, help, byDefault);
}
