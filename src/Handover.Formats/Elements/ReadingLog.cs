using Handover.Core;
using Handover.Core.Orbits.Sgp4;

namespace Handover.Formats.Elements;

/// <summary>Accounts for every record of one file while it is read, in bounded memory.</summary>
internal sealed class ReadingLog(string fileName)
{
    public const int MaxFileNameLength = 260;

    private const int MaxRecords = 500_000;
    private const int MaxUnreadable = 10_000;
    private const int MaxNameLength = 100;

    private readonly List<ElementSet> sets = [];
    private readonly List<Notice> notices = [];
    private int recordCount;
    private string? firstFault;
    private TextLine firstIgnored;
    private int ignoredCount;

    public string FileName { get; } = string.IsNullOrWhiteSpace(fileName) ? "element file" : TextLine.Shorten(fileName, MaxFileNameLength);

    /// <summary>Adds a record, or skips it if <paramref name="read"/> throws <see cref="UnreadableInputException"/>.</summary>
    /// <returns>Whether it was added.</returns>
    public bool TryAdd(int line, string id, ReadOnlySpan<char> name, Func<MeanElements> read)
    {
        MeanElements elements;
        try
        {
            elements = read();
        }
        catch (UnreadableInputException e)
        {
            Skip(line, id, e.Message);
            return false;
        }

        Count();
        sets.Add(new(id, TextLine.Shorten(name.Trim(), MaxNameLength), elements, line));
        return true;
    }

    /// <param name="id">Empty if the record has none that can be read.</param>
    public void Skip(int line, string id, string reason)
    {
        Count();
        Lose(line, id, $"{(id.Length > 0 ? $"satellite {id}" : $"record {recordCount}")} was skipped: {reason}");
    }

    /// <summary>Counts as one record whatever follows a fault in the syntax, from which JSON and XML cannot recover.</summary>
    public void BreakOff(int line, string reason)
    {
        Count();
        Lose(line, "", $"{reason}, so record {recordCount} and any after it were skipped");
    }

    public void Doubt(int line, string id, string message) => Report(NoticeKind.SuspectRecord, line, id, message);

    /// <summary>Notes a line that belongs to no record. It may be a title, or all that is left of a satellite.</summary>
    public void Ignore(TextLine line)
    {
        // Hypatia's files begin with the numbers of planes and of satellites in each.
        var isCounts = line.Number == 1 && line.Span.Length < 12 && line.Span.ToString().All(c => c == ' ' || char.IsAsciiDigit(c));
        if (line.Span is not ([] or ['#', ..]) && !isCounts && ignoredCount++ == 0)
        {
            firstIgnored = line;
        }
    }

    public ElementFile Close(string text)
    {
        if (sets.Count == 0)
        {
            throw new UnreadableInputException(firstFault is null ? DescribeForeign(text) : $"no element set is usable; {firstFault}");
        }

        if (ignoredCount > 0)
        {
            var others = ignoredCount > 1 ? $", as were {ignoredCount - 1} more such lines" : "";
            Doubt(firstIgnored.Number, "", $"{TextLine.Quote(firstIgnored.Span)} is not part of an element set and was ignored{others}");
        }

        return new(FileName, sets, recordCount, notices);
    }

    /// <summary>A place in a file, as messages begin with it.</summary>
    public static string Place(string file, int line) => line > 0 ? $"{file}, line {line}" : file;

    private static string DescribeForeign(string text) => text.AsSpan().Trim() is { IsEmpty: false } content
        ? $"the file holds no element sets (TLE, or OMM as JSON, CSV, XML or KVN) and no ephemeris (OEM, Starlink, STK or SP3); it begins {TextLine.Quote(content)}"
        : "the file is empty";

    private void Count()
    {
        if (++recordCount > MaxRecords)
        {
            throw new UnreadableInputException($"the file has more than {MaxRecords:N0} records, which is the limit");
        }
    }

    private void Lose(int line, string id, string message)
    {
        firstFault ??= $"line {line}: {message}";
        if (recordCount - sets.Count > MaxUnreadable)
        {
            throw new UnreadableInputException($"more than {MaxUnreadable:N0} records are unreadable; the first is on {firstFault}");
        }

        Report(NoticeKind.UnreadableRecord, line, id, message);
    }

    private void Report(NoticeKind kind, int line, string id, string message) =>
        notices.Add(new(kind, $"{Place(FileName, line)}: {message}", id, FileName, line));
}
