using System.Globalization;
using System.Text.RegularExpressions;

namespace Handover.Formats.Elements;

/// <summary>
/// The fields of one line of a TLE. They are taken by column where the columns are intact. Where spaces were collapsed or added,
/// they are taken in order, and each must then have its full number of digits, so that a damaged line cannot pass for a respaced one.
/// </summary>
internal sealed partial class TleLine
{
    private const int Width = 69;
    private const int MaxLength = 300;

    // Longer than any satellite's name that begins with "1 " or "2 ".
    private const int MinLength = 30;

    // Generators fill an angle's eight columns with as many decimals as fit.
    private const string AngleField = @"(?:.{3}\..{4}|[ \d]\d\.\d{5}|\d\.\d{6})";

    private readonly string text;
    private readonly Match match;
    private readonly bool isAligned;

    public TleLine(TextLine line)
    {
        Number = line.Number;
        text = TextLine.Shorten(Unwrap(line.Span), MaxLength).Replace('\u2212', '-').Replace('\u2013', '-');
        var (byColumn, inOrder) = text[0] == '1' ? (FirstByColumn(), FirstInOrder()) : (SecondByColumn(), SecondInOrder());
        isAligned = byColumn.IsMatch(text);
        match = (isAligned ? byColumn : inOrder).Match(text);
        Id = ElementValues.IdOf(match.Success ? this["id"] : Start().Match(text).Groups["id"].Value);
    }

    public int Number { get; }

    /// <summary>Empty if it cannot be read.</summary>
    public string Id { get; }

    public string this[string field] => match.Success
        ? match.Groups[field].Value
        : throw new UnreadableInputException($"line {Number} is cut short, or a field of it is damaged: {TextLine.Quote(text)}");

    /// <summary>1 or 2 for what is meant to be that line of a TLE, however damaged, and otherwise 0.</summary>
    public static int KindOf(ReadOnlySpan<char> line) =>
        line.Length >= MinLength && Unwrap(line) is ['1' or '2', var gap, ..] bare && char.IsWhiteSpace(gap) && bare.Contains('.') ? bare[0] - '0' : 0;

    /// <summary>Without the quotes and empty cells that a spreadsheet puts around a line.</summary>
    public static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> line) => line.TrimEnd(",;").Trim('"').Trim();

    /// <summary>A reason to think that a readable line is damaged, if there is one.</summary>
    /// <param name="other">The record's other line.</param>
    public string? Doubt(TleLine other)
    {
        var stated = match.Groups["checksum"];
        if (!stated.Success && other is { isAligned: true, text.Length: >= Width })
        {
            return $"line {Number} has no checksum though line {other.Number} has, so it may have lost a character";
        }

        // A zero lost or gained leaves the checksum right. Had the spaces been collapsed, no two would be left together.
        if (!isAligned && Math.Abs(text.Length - Width) == 1 && text.Contains("  ", StringComparison.Ordinal))
        {
            return $"line {Number} has {text.Length} characters instead of {Width}, and its columns are shifted";
        }

        // The last digit of the sum of the digits, with a minus sign as 1.
        var sum = text.Take(stated.Index).Sum(c => char.IsAsciiDigit(c) ? c - '0' : c == '-' ? 1 : 0) % 10;
        return stated.Success && int.Parse(stated.ValueSpan, CultureInfo.InvariantCulture) != sum
            ? $"line {Number} has the checksum {stated.Value} where its digits give {sum}"
            : null;
    }

    [GeneratedRegex(@"^[12] +(?<id>[-A-Z]?\d+)[A-Z]? ", RegexOptions.ECMAScript)]
    private static partial Regex Start();

    [GeneratedRegex(
        @"^1 (?<id>.{5})\D .{8} (?<year>[ \d]\d)(?<day>[ \d]{3}\.[ \d]{8}) .{10} .{8} (?<drag>.{8})"
        + @"(?:$| (?<type>.)(?:$| .{0,4}$| .{4}(?:(?<checksum>\d)(?!\d)|\D)))",
        RegexOptions.ECMAScript)]
    private static partial Regex FirstByColumn();

    [GeneratedRegex(
        @"^2 (?<id>.{5}) (?<inclination>" + AngleField + ") (?<node>" + AngleField + @") (?<eccentricity>[ \d]{6}\d) "
        + "(?<perigee>" + AngleField + ") (?<anomaly>" + AngleField + ") "
        + @"(?<motion>.{2}\..{8})(?:[ \d]{0,5}$|[ \d]{5}(?:(?<checksum>\d)(?!\d)|\D))",
        RegexOptions.ECMAScript)]
    private static partial Regex SecondByColumn();

    [GeneratedRegex(
        @"^1 +(?<id>[-A-Z]?\d{1,9})[A-Z]? +(?:[^. ][^.]{0,10} +)?(?<year>\d\d)(?<day>\d{3}\.\d{8}| +\d{1,2}\.\d{8}) +[+-]?\d?\.\d{8} +"
        + @"[+-]?\d{5}[+-]\d\d? +(?<drag>[+-]?\d{5}[+-]\d\d?) +(?<type>\d) +\d{0,4}(?<checksum>\d)$",
        RegexOptions.ECMAScript)]
    private static partial Regex FirstInOrder();

    [GeneratedRegex(
        @"^2 +(?<id>[-A-Z]?\d{1,9}) +(?<inclination>\d{1,3}\.\d{4}) +(?<node>\d{1,3}\.\d{4}) +(?<eccentricity>\d{7}) +(?<perigee>\d{1,3}\.\d{4}) +"
        + @"(?<anomaly>\d{1,3}\.\d{4}) +(?<motion>\d{1,2}\.\d{8}) *\d{0,5}(?<checksum>\d)$",
        RegexOptions.ECMAScript)]
    private static partial Regex SecondInOrder();
}
