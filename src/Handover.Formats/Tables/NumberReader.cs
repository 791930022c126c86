using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Handover.Formats.Tables.Meaning;
using Handover.Formats.Text;

namespace Handover.Formats.Tables;

/// <summary>
/// Reads a table's numbers, with either decimal mark. Only a number like 1,234 depends on the rest of the file.
/// </summary>
internal sealed partial class NumberReader(Grid grid, IReadOnlyList<Column> columns, DecimalMark? statedMark)
{
    private readonly Dictionary<int, DecimalMark?> markOfColumn = [];

    /// <summary>The value in the field's own unit, or NaN for an empty cell.</summary>
    public double Read(Record record, Column column)
    {
        var text = column.TextIn(record);
        if (text.Length == 0)
        {
            return double.NaN;
        }

        var field = column.Field;
        if (field.Quantity is Quantity.InService)
        {
            return Truth(text) ?? throw record.Error($"{column.Header} is {Record.Quote(text)}; write true or false");
        }

        var plain = InPlainFigures(text);
        var value = (field.IsCoordinate ? Coordinates.Read(record, column, plain) : Measure(record, column, plain))
            ?? throw record.Error(
                $"{column.Header} is {Record.Quote(text)}, which is not a number; write the number alone, such as 12.5");
        if (value < field.Min || value > field.Max)
        {
            var range = field.Max == double.MaxValue ? $"{field.Min} or more" : $"between {field.Min} and {field.Max}";
            var hint = field.Quantity is Quantity.LatitudeDeg && Math.Abs(value) <= 360
                ? " (are latitude and longitude swapped?)"
                : "";
            throw record.Error($"{column.Header} is {Record.Quote(text)[1..^1]}; "
                + $"{(column.Header == field.Name ? "it" : field.Name)} must be {range}{hint}");
        }

        return field.Quantity is Quantity.Priority or Quantity.AntennaCount && !double.IsInteger(value)
            ? throw record.Error($"{column.Header} is {text}; it must be a whole number")
            : value;
    }

    /// <summary>A number with either decimal mark and no thousands separators.</summary>
    public static double? ParsePlain(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : null;

    private static double? Truth(string text) => text.ToLowerInvariant() switch
    {
        "true" or "yes" or "1" or "1.0" => 1,
        "false" or "no" or "0" or "0.0" => 0,
        _ => null,
    };

    // Full-width figures, typographic minus signs, and the accountant's (12.5) and 12.5- for a negative number.
    private static string InPlainFigures(string text) =>
        (Ascii.IsValid(text) || text.Length > 100
            ? text
            : UnicodeForms.OfUsualWidth(text).Replace('−', '-').Replace('–', '-')) switch
        {
            ['(', >= '0' and <= '9', .., ')'] enclosed => $"-{enclosed[1..^1]}",
            [>= '0' and <= '9', .., '-'] trailing => $"-{trailing[..^1]}",
            var plain => plain,
        };

    // The unit may be in the header, in a column of its own, or after the number.
    private double? Measure(Record record, Column column, string text)
    {
        var unit = column.UnitIndex is { } index ? record.Value(index) : "";
        if (!char.IsAsciiDigit(text[^1]) && WithUnit().Match(text) is { Success: true } match)
        {
            text = match.Groups["number"].Value;
            unit = match.Groups["unit"].Value;
        }

        if (unit.Length == 0)
        {
            return Parse(record, column, text) * column.Factor;
        }

        if (!column.Field.Units.TryGetValue(Headers.Plain(unit), out var factor)
            || unit.Contains("Bps", StringComparison.Ordinal))
        {
            return column.UnitIndex is null
                ? null
                : throw record.Error(
                    $"the unit of {column.Header} is {Record.Quote(unit)}, which is no unit of {column.Field.Name}");
        }

        return column.Unit.Length == 0 || factor == column.Factor
            ? Parse(record, column with { Factor = factor }, text) * factor
            : throw record.Error(
                $"{column.Header} may be in {column.Unit}, as its header says, or in {unit}, as the row says; remove one");
    }

    private double? Parse(Record record, Column column, string text)
    {
        if (ParsePlain(text) is not { } value)
        {
            return Grouped().Match(text) is { Success: true } match
                ? ParsePlain(text.Replace(match.Groups["gap"].Value, ""))
                : null;
        }

        if (!IsAmbiguous(text, value, column))
        {
            return value;
        }

        var mark = statedMark ?? MarkOf(column) ?? (text[^4] == '.' ? grid.UsualMark : null)
            ?? throw record.Error($"{column.Header} is {text}, which may be {value} or {text.Remove(text.Length - 4, 1)}; "
                + "say which with --decimal-mark point or --decimal-mark comma");
        if (grid.HasTypedNumbers && statedMark is null && text[^4] == '.' && mark == DecimalMark.Comma)
        {
            throw record.Error($"{column.Header} is {text} among text with decimal commas, so it may be {value} or "
                + $"{text.Remove(text.Length - 4, 1)}; say which with --decimal-mark point or --decimal-mark comma");
        }

        return text[^4] == (char)mark ? value : ParsePlain(text.Remove(text.Length - 4, 1));
    }

    // 1,234 is a thousand times larger if its mark groups thousands, unless that would be out of range.
    private static bool IsAmbiguous(string text, double value, Column column) =>
        text is [.., '.' or ',', _, _, _] && Math.Abs(value * 1000 * column.Factor) <= column.Field.Max
            && OneGroup().IsMatch(text);

    // The column's own numbers are the better evidence, as a table may be pasted together from several sources.
    private DecimalMark? MarkOf(Column column)
    {
        if (!markOfColumn.TryGetValue(column.Index, out var mark))
        {
            markOfColumn[column.Index] = mark = OnlyMarkIn([column]) ?? OnlyMarkIn(columns);
        }

        return mark;
    }

    private DecimalMark? OnlyMarkIn(IReadOnlyList<Column> evidence)
    {
        var marks = evidence
            .SelectMany(column => grid.Records.Select(record => MarkShownBy(column.TextIn(record), column)))
            .OfType<DecimalMark>()
            .Distinct()
            .ToList();
        return marks is [var only] ? only : null;
    }

    private static DecimalMark? MarkShownBy(string text, Column column) =>
        text.AsSpan().LastIndexOfAny('.', ',') is >= 0 and var last
        && text.IndexOf(text[last]) == last
        && !(ParsePlain(text) is { } value && IsAmbiguous(text, value, column))
            ? (DecimalMark)text[last]
            : null;

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();

    // 1 234, 1'234.5, 1.234,5 and 1,234,567.
    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<gap>[.,'’\s])[0-9]{3}(\k<gap>[0-9]{3})*((?!\k<gap>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^(?<number>[-+.,'’0-9 ]{0,30}[0-9])\s?(?<unit>[\p{L}°%][\p{L}/]{0,12})$")]
    private static partial Regex WithUnit();
}
