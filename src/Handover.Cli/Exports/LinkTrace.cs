using Handover.Cli.Output;

namespace Handover.Cli.Exports;

/// <summary>One terminal's link over time, on its way to a CSV file.</summary>
internal sealed class LinkTrace(string path)
{
    // The last is never flushed before the end, since a later one may take its place.
    private List<LinkState> unwritten = [LinkState.Down(0)];
    private bool hasLeft;

    public string Path => path;

    public void Add(ServiceSpan span)
    {
        if (hasLeft)
        {
            Set(LinkState.Down(unwritten[^1].ElapsedS));
        }

        hasLeft = span.IsLast;
        Set(LinkState.Down(span.FromS));
        if (span.IsServed && (span.IsLast || span.TrafficFromS < span.LinkEndS))
        {
            Set(LinkState.Of(span.TrafficFromS, span.Decision));
            if (span.LinkEndS < span.ToS)
            {
                Set(LinkState.Down(span.LinkEndS));
            }
        }
    }

    /// <summary>Appends to the file, which is open only meanwhile: there may be more terminals than file handles.</summary>
    public void Flush(bool isEnd)
    {
        using var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.None, bufferSize: 0);
        var csv = new CsvWriter(file);
        if (file.Length == 0)
        {
            csv.Header(LinkState.Header);
        }

        foreach (var state in unwritten.SkipLast(isEnd ? 0 : 1))
        {
            state.WriteTo(csv);
        }

        csv.Flush();
        unwritten = [unwritten[^1]];
    }

    private void Set(LinkState state)
    {
        if (unwritten[^1].ElapsedS == state.ElapsedS)
        {
            unwritten[^1] = state;
        }
        else
        {
            unwritten.Add(state);
        }
    }
}
