using System.Text.Json;

namespace Handover.Server.Reports;

/// <summary>How the server spells things for a report.</summary>
internal static class ReportText
{
    /// <summary>As the tool spells it, such as <c>demand-aware</c>.</summary>
    public static string Of(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <param name="path">It may be another system's.</param>
    public static string FileName(string path) =>
        path[(path.AsSpan().LastIndexOfAny('/', '\\') + 1)..] is { Length: > 0 } name ? name : "a file";

    /// <summary>For text whose length the user decides.</summary>
    public static string Cut(string text, int mostLetters) =>
        text.Length <= mostLetters ? text : $"{string.Concat(text.EnumerateRunes().Take(mostLetters - 1))}…";
}
