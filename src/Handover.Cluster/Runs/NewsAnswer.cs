using Handover.Server.Watching;

namespace Handover.Cluster.Runs;

/// <summary><see cref="RunNews"/> on its way from one node to another. Members are only ever added at the end.</summary>
[GenerateSerializer]
[Immutable]
[Alias("news")]
internal sealed record NewsAnswer(
    string Incarnation, long LastSequence, byte[][][] Results, bool HasEnded, long AssignmentSequence, byte[][]? Assignment)
{
    public static NewsAnswer Of(RunNews news) => new(
        news.Incarnation, news.LastSequence, news.Results, news.HasEnded, news.Assignment?.Sequence ?? 0, news.Assignment?.Parts);

    public RunNews ToNews() => new(Incarnation, LastSequence, Results)
    {
        HasEnded = HasEnded,
        Assignment = Assignment is null ? null : new(AssignmentSequence, Assignment),
    };
}
