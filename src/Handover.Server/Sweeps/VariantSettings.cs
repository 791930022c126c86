using System.Collections;
using System.Globalization;
using System.Text.Json;
using Google.Protobuf.WellKnownTypes;
using Handover.Server.Requests;
using Handover.V1;
using Enum = System.Enum;

namespace Handover.Server.Sweeps;

/// <summary>Finds the fields in which a sweep's variants differ, and puts each variant's values into words.</summary>
internal static class VariantSettings
{
    private const int MostNames = 4;

    /// <returns>For each variant, the same fields in the same order.</returns>
    public static Setting[][] Of(IReadOnlyList<SweepVariant> variants)
    {
        var columns = VariableField.All
            .Where(field => field.Path is not ("policy" or "random_terminals.seed"))
            .Select(field => Column(field, variants))
            .Where(column => column.Any(setting => setting != column[0]))
            .ToList();
        return [.. variants.Select((_, i) => columns.Select(column => column[i]).ToArray())];
    }

    // Variants with the same value get the same object.
    private static Setting[] Column(VariableField field, IReadOnlyList<SweepVariant> variants)
    {
        var bySource = new Dictionary<Scenario, Setting>(ReferenceEqualityComparer.Instance);
        var byValue = new OrderedDictionary<Scenario, Setting>(ScenarioEquality.Instance);
        Setting[] column = [.. variants.Select(variant => SettingIn(variant.SourceOf(field)))];
        foreach (var alike in byValue.Values.GroupBy(setting => setting.Value).Where(alike => alike.Count() > 1))
        {
            foreach (var (index, setting) in alike.Index())
            {
                setting.Value += $" #{index + 1}";
            }
        }

        return column;

        Setting SettingIn(Scenario source)
        {
            if (!bySource.TryGetValue(source, out var setting))
            {
                var value = new Scenario();
                field.Copy(source, value);
                byValue.TryAdd(value, Describe(field, value), out var index);
                setting = bySource[source] = byValue.GetAt(index).Value;
            }

            return setting;
        }
    }

    private static Setting Describe(VariableField field, Scenario scenario)
    {
        var values = field.ValuesIn(scenario).Select(stated => stated.Value).ToList();
        var setting = new Setting { Name = field.Name, Value = string.Join(" + ", values.Select(InWords)) };
        if (values is [double or int])
        {
            setting.Number = Convert.ToDouble(values[0], null);
        }

        return setting;
    }

    private static string InWords(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        Enum choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()),
        Timestamp time => time.ToString().Trim('"'),
        TableFile file => FileName(file.Name),
        Constellation constellation => InWords(constellation),
        IList list => $"{list.Count} listed",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static string InWords(Constellation constellation)
    {
        List<string> names =
        [
            .. constellation.Presets,
            .. constellation.Shells.Select(WalkerNotation.Format),
            .. constellation.ElementFiles.Select(file => FileName(file.Name)),
        ];
        return names.Count == 0 ? "paper"
            : names.Count > MostNames ? $"{names[0]} + {names.Count - 1} more"
            : string.Join(" + ", names);
    }

    private static string FileName(string name) => name.Length > 0 ? name : "a file";
}
