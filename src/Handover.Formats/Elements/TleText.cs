using System.Text.RegularExpressions;
using Handover.Core.Orbits.Sgp4;
using static Handover.Formats.Elements.ElementValues;

namespace Handover.Formats.Elements;

/// <summary>Reads two-line element sets, each with or without a line for its name.</summary>
internal static partial class TleText
{
    // Sputnik's year: two-digit years run from 1957 to 2056.
    private const int FirstYear = 57;

    public static void Read(string text, ReadingLog log)
    {
        TextLine name = default;
        TleLine? first = null;
        foreach (var line in TextLine.Of(text))
        {
            var kind = TleLine.KindOf(line.Span);
            if (kind == 2)
            {
                Add(NameIn(name), first, new TleLine(line), log);
                (name, first) = (default, null);
            }
            else if (!TleLine.Unwrap(line.Span).IsEmpty && (first is null || line.Span[0] != '#'))
            {
                if (first is not null || kind == 0)
                {
                    Abandon(name, first, log);
                    name = kind == 0 ? line : default;
                }

                first = kind == 1 ? new TleLine(line) : null;
            }
        }

        Abandon(name, first, log);
    }

    private static void Abandon(TextLine name, TleLine? first, ReadingLog log)
    {
        if (first is null)
        {
            log.Ignore(name);
        }
        else
        {
            log.Skip(first.Number, first.Id, "its first line is not followed by a whole second line, which begins with \"2 \"");
        }
    }

    // Space-Track numbers the name's line 0.
    private static ReadOnlySpan<char> NameIn(TextLine line) => TleLine.Unwrap(line.Span) switch
    {
        ['0', ' ', .. var name] => name,
        var name => name.TrimStart('#'),
    };

    private static void Add(ReadOnlySpan<char> name, TleLine? first, TleLine second, ReadingLog log)
    {
        if (first is null)
        {
            log.Skip(second.Number, second.Id, "its second line does not follow a whole first line, which begins with \"1 \"");
        }
        else if (log.TryAdd(first.Number, first.Id, name, () => ElementsOf(first, second)))
        {
            var (inFirst, inSecond) = (first.Doubt(second), second.Doubt(first));
            if ((inFirst ?? inSecond) is { } fault)
            {
                log.Doubt(inFirst is null ? second.Number : first.Number, first.Id, $"satellite {first.Id} was loaded, but may be damaged: {fault}");
            }
        }
    }

    private static MeanElements ElementsOf(TleLine first, TleLine second)
    {
        if (Array.Find([first, second], line => line.Id.Length == 0) is { } nameless)
        {
            throw new UnreadableInputException($"{TextLine.Quote(nameless["id"])} on line {nameless.Number} is not a catalogue number");
        }

        if (first.Id != second.Id)
        {
            throw new UnreadableInputException($"the line after it is of satellite {second.Id}, and neither has its other line");
        }

        CheckEphemerisType(first["type"]);
        return Checked(
            EpochOf(first["year"], first["day"]),
            Number("the mean motion", second["motion"]),
            Number("the eccentricity", "." + second["eccentricity"].Replace(' ', '0')),
            Number("the inclination", second["inclination"]),
            Number("the ascending node", second["node"]),
            Number("the argument of perigee", second["perigee"]),
            Number("the mean anomaly", second["anomaly"]),
            DragOf(first["drag"]));
    }

    private static DateTime EpochOf(string yearText, string dayText)
    {
        var year = (int)Number("the epoch's year", yearText);
        var day = Number("the epoch's day", dayText);
        year += year < FirstYear ? 2000 : 1900;

        // Day 0, and day 366 of a common year, have been published for the days on either side of the year.
        if (day >= 367)
        {
            throw new UnreadableInputException($"the epoch is day {dayText.Trim()} of {year}, and there is no such day");
        }

        // The eighth decimal of a day is a whole number of ticks.
        const long TicksPerUnit = TimeSpan.TicksPerDay / 100_000_000;
        return new DateTime(year, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddTicks((long)Math.Round((day - 1) * 1e8) * TicksPerUnit);
    }

    // "-11606-4" is −0.11606e-4.
    private static double DragOf(string text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return 0;
        }

        return ImpliedPoint().Match(text) is { Success: true, Groups: var parts }
            ? Number("B*", $"{parts[1]}.{parts[2].Value.PadLeft(5, '0')}e{parts[3].Value.Trim()}")
            : throw new UnreadableInputException($"B* is {TextLine.Quote(text)}, which is not of the form 12345-6");
    }

    [GeneratedRegex(@"^([+-]?) *0??(\d{1,5})([ +-]\d\d?)$", RegexOptions.ECMAScript)]
    private static partial Regex ImpliedPoint();
}
