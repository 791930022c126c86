using Handover.Core;
using Handover.Formats.Text;

namespace Handover.Formats.Elements;

/// <summary>A file of element sets: TLE, or OMM as JSON, CSV, XML or KVN. The format is told from the content.</summary>
/// <param name="Sets">At least one, in the file's order and with any duplicates.</param>
/// <param name="RecordCount">The sets, and the records that could not be read. Each of those has one notice.</param>
public sealed record ElementFile(string Name, IReadOnlyList<ElementSet> Sets, int RecordCount, IReadOnlyList<Notice> Notices)
{
    // How far into a file its first record may be.
    private const int MaxTitleLines = 200;

    /// <param name="name">What to call the file in messages.</param>
    /// <exception cref="UnreadableInputException">Nothing in the file is usable. The message begins with the file's name.</exception>
    public static ElementFile Read(string name, ReadOnlySpan<byte> content)
    {
        DecodedText decoded;
        try
        {
            decoded = TextDecoder.Decode(Archive.Unpack(content));
        }
        catch (UnreadableInputException e)
        {
            throw new UnreadableInputException($"{new ReadingLog(name).FileName}: {e.Message}", e);
        }

        return Read(name, decoded);
    }

    internal static ElementFile Read(string name, DecodedText decoded)
    {
        var log = new ReadingLog(name);
        try
        {
            var (text, warning) = decoded;
            if (warning is not null)
            {
                log.Doubt(0, "", warning);
            }

            ChooseReader(text)(text, log);
            return log.Close(text);
        }
        catch (UnreadableInputException e)
        {
            throw new UnreadableInputException($"{log.FileName}: {e.Message}", e);
        }
    }

    private static Action<string, ReadingLog> ChooseReader(string text)
    {
        var start = text.AsSpan().TrimStart();
        var isMarkup = start is ['<' or '[' or '{', ..] || (start is ['/', '/' or '*', ..] && start.Contains("\":", StringComparison.Ordinal));
        foreach (var line in TextLine.Of(text).Take(MaxTitleLines))
        {
            if (TleLine.KindOf(line.Span) != 0)
            {
                return TleText.Read;
            }

            if (!isMarkup && OmmCsv.IsHeader(line))
            {
                return OmmCsv.Read;
            }

            if (!isMarkup && OmmKvn.IsEntry(line))
            {
                return OmmKvn.Read;
            }
        }

        return !isMarkup ? TleText.Read : start[0] == '<' ? OmmXml.Read : OmmJson.Read;
    }
}
