namespace Handover.Formats.Text;

/// <summary>Text copied from a chat or a README comes between lines of backticks.</summary>
internal static class CodeFence
{
    /// <summary>The text with those two lines blank, so that the others keep their numbers.</summary>
    public static string Remove(string text)
    {
        var body = text.AsSpan().Trim();
        if (!body.StartsWith("```") || !body.EndsWith("\n```"))
        {
            return text;
        }

        var start = text.IndexOf('`');
        return text[..start] + text[text.IndexOf('\n', start)..(text.LastIndexOf("\n```", StringComparison.Ordinal) + 1)];
    }
}
