using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Handover.Cli.Output;

namespace Handover.Cli.Exports;

/// <summary>
/// A folder with three files for each terminal. They are numbered, so that no id becomes a path, and an index says whose they are.
/// </summary>
/// <param name="terminalCount">At most; it sets the width of the numbers.</param>
internal sealed partial class EmulationTraces(OutputFolder folder, string startTime, int terminalCount, double maxMahimahiMb) : IExport
{
    public const string IndexName = "traces.json";

    private const int MostSpansHeld = 1 << 20;

    private readonly OrderedDictionary<string, LinkTrace> traces = [];
    private int heldCount;

    public static bool IsOwnFile(string name) => name == IndexName || TraceName().IsMatch(name);

    public void Add(ServiceSpan span)
    {
        var id = span.Decision.TerminalId;
        if (!traces.TryGetValue(id, out var trace))
        {
            var number = $"{traces.Count + 1}".PadLeft($"{terminalCount}".Length, '0');
            trace = traces[id] = new(folder.PathOf($"trace-{number}.csv"));
        }

        trace.Add(span);
        if (++heldCount > Math.Max(MostSpansHeld, 64L * traces.Count))
        {
            Flush(isEnd: false);
        }
    }

    public void Finish(double endS, CancellationToken cancellation)
    {
        Flush(isEnd: true);
        var sizes = traces.Values.Select(trace => MahimahiTrace.Measure(LinkState.Read(trace.Path))).ToList();
        var mahimahiMb = sizes.Sum(size => size.Bytes) / 1e6;
        var hasMahimahi = maxMahimahiMb > 0 && mahimahiMb <= maxMahimahiMb;
        foreach (var trace in traces.Values)
        {
            cancellation.ThrowIfCancellationRequested();
            WriteScript(trace.Path);
            if (hasMahimahi)
            {
                using var file = File.Create(Path.ChangeExtension(trace.Path, "mahi"), bufferSize: 1 << 16);
                MahimahiTrace.Write(file, LinkState.Read(trace.Path), cancellation);
            }
        }

        WriteIndex();
        if (maxMahimahiMb > 0 && !hasMahimahi)
        {
            Screen.Warn($"the mahimahi traces are left out, as they would take about {mahimahiMb:#,0.#} MB; "
                + "pick terminals with --export-terminal ID, shorten --duration-s, or raise --max-mahimahi-mb");
        }

        if (traces.Keys.Where((_, index) => sizes[index].PacketCount < 1).ToList() is [var first, .. var others])
        {
            var whose = $"\"{first}\"" + (others is [] ? "" : $" and {Words.Count(others.Count, "other")}");
            Screen.Warn($"no packet passes in the traces of {whose}; mahimahi refuses an empty trace");
        }
    }

    private static void WriteScript(string csvPath)
    {
        using var file = File.Create(Path.ChangeExtension(csvPath, "sh"));
        NetemScript.Write(file, LinkState.Read(csvPath));
        if (!OperatingSystem.IsWindows())
        {
            // Whoever may read it may run it.
            var mode = File.GetUnixFileMode(file.SafeFileHandle);
            var readers = mode & (UnixFileMode.UserRead | UnixFileMode.GroupRead | UnixFileMode.OtherRead);
            File.SetUnixFileMode(file.SafeFileHandle, mode | (UnixFileMode)((int)readers >> 2));
        }
    }

    [GeneratedRegex(@"^trace-[0-9]+\.(csv|sh|mahi)\z")]
    private static partial Regex TraceName();

    private void WriteIndex()
    {
        var entries = traces.Select(trace =>
            new JsonObject { ["terminal"] = trace.Key, ["name"] = Path.GetFileNameWithoutExtension(trace.Value.Path) });
        var index = new JsonObject { ["start_time"] = startTime, ["traces"] = new JsonArray([.. entries]) };
        File.WriteAllText(folder.PathOf(IndexName), $"{index.ToJsonString(new() { WriteIndented = true })}\n");
    }

    private void Flush(bool isEnd)
    {
        foreach (var trace in traces.Values)
        {
            trace.Flush(isEnd);
        }

        heldCount = 0;
    }
}
