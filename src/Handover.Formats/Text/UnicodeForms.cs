using System.Globalization;
using System.Text;

namespace Handover.Formats.Text;

/// <summary>
/// Keys under which texts that look alike are equal. Without ICU, <see cref="string.Normalize()"/> does nothing.
/// </summary>
internal static class UnicodeForms
{
    private static readonly Lazy<Facts> Table = new(Load);

    /// <summary>Normalization Form D, of Unicode Standard Annex 15.</summary>
    public static string Decomposed(string text) => Ascii.IsValid(text) ? text : Decompose(text, foldsWidth: false);

    /// <summary>Decomposed, and with full-width and half-width characters in their usual width.</summary>
    public static string OfUsualWidth(string text) => Ascii.IsValid(text) ? text : Decompose(text, foldsWidth: true);

    private static string Decompose(string text, bool foldsWidth)
    {
        var facts = Table.Value;
        List<int> codes = [];
        foreach (var rune in text.EnumerateRunes())
        {
            var code = foldsWidth ? facts.Widths.GetValueOrDefault(rune.Value, rune.Value) : rune.Value;
            foreach (var part in facts.Decompositions.GetValueOrDefault(code) ?? SplitHangul(code))
            {
                // Marks that follow one another go in order of their class.
                var rank = facts.Classes.GetValueOrDefault(part);
                var place = codes.Count;
                while (rank > 0 && place > 0 && facts.Classes.GetValueOrDefault(codes[place - 1]) > rank)
                {
                    place--;
                }

                codes.Insert(place, part);
            }
        }

        return string.Concat(codes.Select(char.ConvertFromUtf32));
    }

    // A syllable is numbered by its 19 initials, 21 vowels and 28 finals, of which the first is none.
    private static int[] SplitHangul(int code)
    {
        var number = code - 0xAC00;
        if (number is < 0 or >= 19 * 21 * 28)
        {
            return [code];
        }

        var initial = 0x1100 + number / (21 * 28);
        var vowel = 0x1161 + number / 28 % 21;
        return number % 28 == 0 ? [initial, vowel] : [initial, vowel, 0x11A7 + number % 28];
    }

    private static Facts Load()
    {
        using var reader = new StreamReader(typeof(UnicodeForms).Assembly.GetManifestResourceStream("UnicodeForms.txt")!);
        reader.ReadLine();
        var facts = new Facts([], [], []);
        foreach (var entry in reader.ReadToEnd().Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            var numbers = Array.ConvertAll(
                entry.Split('=', '+', '~', '^'), hex => int.Parse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture));
            if (entry.Contains('='))
            {
                facts.Decompositions[numbers[0]] = numbers[1..];
            }
            else
            {
                (entry.Contains('~') ? facts.Widths : facts.Classes)[numbers[0]] = numbers[1];
            }
        }

        return facts;
    }

    private sealed record Facts(
        Dictionary<int, int[]> Decompositions, Dictionary<int, int> Widths, Dictionary<int, int> Classes);
}
