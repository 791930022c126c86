using Google.Protobuf;
using Handover.Server.Gateway;
using Handover.V1;
using Microsoft.Win32.SafeHandles;
using Spectre.Console;

namespace Handover.Cli.Output;

/// <summary>Standard output and standard error. No text passes through as markup or as control characters.</summary>
internal static class Screen
{
    private const int NoticesOfAKind = 5;
    private const int NoteWidth = 100;

    public static void Error(string message) => Console.Error.WriteLine($"error: {Words.Visible(message)}");

    public static void Warn(string message) => Console.Error.WriteLine($"warning: {Words.Visible(message)}");

    public static void Warn(IEnumerable<Notice> notices)
    {
        foreach (var line in Summarise(notices))
        {
            Warn(line);
        }
    }

    /// <summary>The first few messages of each kind, and a count of the rest.</summary>
    private static IEnumerable<string> Summarise(IEnumerable<Notice> notices) =>
        notices.DistinctBy(notice => notice.Message).GroupBy(notice => notice.Kind, notice => notice.Message).SelectMany(kind =>
            kind.Count() <= 2 * NoticesOfAKind
                ? kind
                : kind.Take(NoticesOfAKind).Append($"{kind.Count() - NoticesOfAKind:N0} more of the kind {Words.Of(kind.Key)}; "
                    + $"{(kind.Key is NoticeKind.ModelRange ? "--json" : "handover describe")} lists them all"));

    public static void Json(IMessage message)
    {
        using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
        MessageJson.Formatter.Format(message, output);
        output.WriteLine();
    }

    /// <summary>An object with one list in it, and any other members.</summary>
    public static void Json(string name, IEnumerable<IMessage> messages, params (string Name, IMessage Value)[] others)
    {
        var list = string.Join(", ", messages.Select(message => MessageJson.Formatter.Format(message)));
        var rest = others.Select(other => $", \"{other.Name}\": {MessageJson.Formatter.Format(other.Value)}");
        Console.WriteLine($"{{ \"{name}\": [ {list} ]{string.Concat(rest)} }}");
    }

    /// <summary>Standard output. Unlike the console's own stream, it fails once the reader of its pipe has gone.</summary>
    public static Stream OpenStream()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return Console.OpenStandardOutput();
        }

        // A file is left to the console, which shares its position with standard error.
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? Console.OpenStandardOutput() : stream;
    }

    public static void Note(string text)
    {
        var console = OpenOutput();
        console.Profile.Width = Math.Min(console.Profile.Width, NoteWidth);
        console.Write(new Text(Words.Visible(text)));
        console.WriteLine();
    }

    public static void Show(TextTable source)
    {
        var table = new Table { Border = source.HasHeaders ? TableBorder.Simple : TableBorder.None, ShowHeaders = source.HasHeaders };
        foreach (var (header, isText) in source.Columns)
        {
            table.AddColumn(new TableColumn(new Text(header, new Style(decoration: Decoration.Bold)))
            {
                Alignment = isText ? Justify.Left : Justify.Right,
                Padding = new Padding(0, 0, source.HasHeaders ? 1 : 2, 0),
                NoWrap = isText && source.HasHeaders,
            });
        }

        foreach (var row in source.Rows)
        {
            table.AddRow(row.Select(cell => new Text(Words.Visible(cell))));
        }

        OpenOutput().Write(table);
    }

    /// <param name="work">Takes a function to which it reports the fraction done. That is shown only on a terminal.</param>
    public static Task WithProgressAsync(string label, Func<Action<double>, Task> work)
    {
        if (Console.IsErrorRedirected)
        {
            return work(_ => { });
        }

        return AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .StartAsync(context =>
            {
                var task = context.AddTask(Markup.Escape(label), maxValue: 1);
                return work(fraction => task.Value = fraction);
            });
    }

    // A file or a pipe has no width to wrap at, and gets no styles.
    private static IAnsiConsole OpenOutput()
    {
        var console = AnsiConsole.Create(new()
        {
            Ansi = Console.IsOutputRedirected ? AnsiSupport.No : AnsiSupport.Detect,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = Console.IsOutputRedirected ? 10_000 : console.Profile.Width;
        return console;
    }
}
