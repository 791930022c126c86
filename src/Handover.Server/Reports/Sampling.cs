using Handover.Core.Runs;

namespace Handover.Server.Reports;

/// <summary>How much of a run its report records. Steps count from 0, and the last is always sampled.</summary>
/// <param name="LinkStride">Every so many steps, the followed terminals' links are sampled.</param>
/// <param name="FrameStride">Every so many, the map has a frame. It is a multiple of the other stride.</param>
/// <param name="MostChanges">Of one terminal, besides its samples.</param>
/// <param name="MostListed">Of terminals, of satellites and of gateways.</param>
/// <param name="MostBytes">Of the recording, once it is compressed.</param>
internal sealed record Sampling(
    IReadOnlyList<string> FollowedIds,
    long StepCount,
    long LinkStride,
    long FrameStride,
    int MostChanges,
    int MostListed,
    int MostBytes)
{
    /// <summary>For all the recordings of a report. In base64 they leave 2.5 MB for the rest of the page.</summary>
    public const int ByteBudget = 5_600_000;

    // These three are shared among a report's runs too.
    private const int LinkBudget = 300_000;
    private const int PositionBudget = 1_000_000;
    private const int ListBudget = 60_000;

    private const int MostFollowed = 500;
    private const int FirstFollowed = 100;
    private const int FewestSamples = 150;
    private const int MostSamples = 2000;
    private const int MostFrames = 400;

    /// <summary>The most samples and changes of all the followed terminals.</summary>
    public long LinkCount => FollowedIds.Count * Math.Min(StepCount, StepCount / LinkStride + 2 + MostChanges);

    public long FrameCount => StepCount / FrameStride + 2;

    /// <param name="runCount">How many runs the report records.</param>
    public static Sampling Of(Scenario scenario, int runCount)
    {
        var linkCount = LinkBudget / runCount;
        var followed = Followed(scenario, Math.Min(MostFollowed, linkCount / FewestSamples));
        var sampleCount = Math.Min(MostSamples, linkCount / Math.Max(1, followed.Count));
        var placeCount = scenario.Constellation.Count + scenario.Gateways.Count;
        var frameCount = Math.Clamp(PositionBudget / runCount / placeCount, 1, MostFrames);
        var linkStride = Stride(scenario.StepCount - 1, sampleCount);
        var frameStride = linkStride * Stride(scenario.StepCount - 1, frameCount * linkStride);
        return new(
            followed, scenario.StepCount, linkStride, frameStride, sampleCount, ListBudget / runCount, ByteBudget / runCount);
    }

    /// <summary>So many of some items, evenly from the first on; all of them if there are no more.</summary>
    public static IEnumerable<T> Evenly<T>(IReadOnlyList<T> items, int mostCount)
    {
        var count = Math.Min(mostCount, items.Count);
        return Enumerable.Range(0, count).Select(i => items[(int)((long)i * items.Count / count)]);
    }

    public bool HasSample(long step) => step % LinkStride == 0 || step == StepCount - 1;

    public bool HasFrame(long step) => step % FrameStride == 0 || step == StepCount - 1;

    private static long Stride(long length, long mostParts) => Math.Max(1, (length + mostParts - 1) / mostParts);

    // The first to join, so that a user can have a say, and the rest spread over the order of joining.
    private static List<string> Followed(Scenario scenario, int mostCount)
    {
        var changes = scenario.Initial.Terminals.Concat(scenario.Timeline.SelectMany(change => change.Changes.Terminals));
        var ids = changes.Select(terminal => terminal.Id).Distinct().ToList();
        var firstCount = Math.Min(ids.Count, Math.Min(FirstFollowed, mostCount));
        return [.. ids[..firstCount], .. Evenly(ids[firstCount..], mostCount - firstCount)];
    }
}
