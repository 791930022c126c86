using System.CommandLine;
using System.Text.RegularExpressions;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Handover.V1;
using Cells = System.Collections.Generic.IEnumerable<(string Column, object? Value)>;
using Enum = System.Enum;
using Option = System.CommandLine.Option;

namespace Handover.Cli.Output;

/// <summary>A comparison's files. Their columns follow the protos, and their numbers have every digit.</summary>
internal sealed partial class ComparisonCsv(Session session)
{
    private static readonly Option<string> RunsFlag =
        FileFlag("--out", "Write a CSV row for each simulation, with what it takes to repeat it.");

    private static readonly Option<string> MeansFlag =
        FileFlag("--means", "Write a CSV row of means over the seeds, with 95% intervals, for each policy and setting.");

    private static readonly Option<string> DifferencesFlag =
        FileFlag("--differences", "Write a CSV row of paired differences, with 95% intervals, for each two policies.");

    private readonly Stream? runsFile = session.OpenOutput(RunsFlag);
    private readonly Stream? meansFile = session.OpenOutput(MeansFlag);
    private readonly Stream? differencesFile = session.OpenOutput(DifferencesFlag);

    public static IEnumerable<Option> Flags => [RunsFlag, MeansFlag, DifferencesFlag];

    private static IEnumerable<FieldDescriptor> Figures => ComparedFigures.Descriptor.Fields.InDeclarationOrder();

    public void Write(IReadOnlyList<VariantResult> results, Comparison comparison)
    {
        var groups = comparison.Groups;
        var command = string.Join(' ', session.Arguments.Tokens.Select(token => ShellWord(token.Value)).Prepend("handover"));
        Write(runsFile, Run(results[0], command), results.Select(result => Run(result, command)));
        Write(meansFile, Means(groups[0]), groups.Select(Means));
        Write(differencesFile, Difference(new() { Figures = new() }), comparison.Differences.Select(Difference));

        Cells Means(VariantGroup group) =>
        [
            ("policy", group.Policy),
            .. Settings(group.Settings),
            ("seed_count", group.VariantIndexes.Count),
            .. Estimates(group.Figures),
            ("version", results[0].Provenance.Version),
        ];

        Cells Difference(PairedDifference pair) =>
        [
            ("policy", groups[pair.GroupIndex].Policy),
            ("baseline_policy", groups[pair.BaselineIndex].Policy),
            .. Settings(groups[pair.GroupIndex].Settings),
            ("seed_count", pair.SeedCount),
            .. Estimates(pair.Figures),
            ("version", results[0].Provenance.Version),
        ];
    }

    private static Option<string> FileFlag(string name, string description) =>
        new(name) { HelpName = "FILE", Description = description };

    private static string ShellWord(string word) => PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''")}'";

    [GeneratedRegex(@"^[A-Za-z0-9_.,:=@/+-]+\z")]
    private static partial Regex PlainWord();

    private static Cells Run(VariantResult result, string command) =>
    [
        ("policy", result.Variant.Policy),
        .. Settings(result.Settings),
        ("demand_mbps", result.Variant.DemandMbps),
        ("frequency_ghz", result.Variant.FrequencyGhz),
        ("seed", result.Variant.HasSeed ? result.Variant.Seed : null),
        .. Figures.Select(figure => (figure.Name, (object?)EstimateOf(figure, result.Figures)?.Mean)),
        ("start_time", result.Summary.StartTime),
        ("duration_s", result.Summary.DurationS),
        ("step_count", result.Summary.StepCount),
        ("terminal_count", result.Summary.TerminalCount),
        ("satellite_count", result.Summary.SatelliteCount),
        ("version", result.Provenance.Version),
        ("scenario", result.Provenance.Scenario),
        ("inputs", result.Provenance.Inputs),
        ("command", command),
    ];

    private static Cells Settings(IEnumerable<Setting> settings) =>
        settings.Select(setting => (setting.Name, setting.HasNumber ? setting.Number : (object?)setting.Value));

    private static Cells Estimates(ComparedFigures figures) =>
        Figures.SelectMany(figure => WithInterval(figure.Name, EstimateOf(figure, figures)));

    private static Cells WithInterval(string name, Estimate? estimate) =>
    [
        (name, estimate?.Mean),
        ($"{name}_low", estimate is { HasLow: true } ? estimate.Low : null),
        ($"{name}_high", estimate is { HasHigh: true } ? estimate.High : null),
    ];

    private static Estimate? EstimateOf(FieldDescriptor figure, ComparedFigures figures) =>
        (Estimate?)figure.Accessor.GetValue(figures);

    /// <param name="sample">Any row, for its columns.</param>
    private static void Write(Stream? file, Cells sample, IEnumerable<Cells> rows)
    {
        if (file is null)
        {
            return;
        }

        var csv = new CsvWriter(file);
        csv.Header(string.Join(',', sample.Select(cell => cell.Column).Distinct()));
        foreach (var row in rows)
        {
            // A setting such as duration_s stands once, with the value that the run had.
            foreach (var column in row.GroupBy(cell => cell.Column, cell => cell.Value))
            {
                Write(csv, column.Last());
            }

            csv.EndRow();
        }

        csv.Flush();
    }

    private static CsvWriter Write(CsvWriter csv, object? value) => value switch
    {
        string text => csv.Text(text),
        Enum choice => csv.Word(Words.Of(choice)),
        Timestamp time => csv.Word(Words.Time(time)),
        _ => csv.Word($"{value}"),
    };
}
