using System.Net;
using Microsoft.Extensions.Logging;

namespace Handover.Cluster;

internal static partial class Log
{
    [LoggerMessage(30, LogLevel.Information, "Run {RunId} restored at step {Sequence}, {ReplayedCount} steps after its snapshot")]
    public static partial void RunRestored(this ILogger log, string runId, long sequence, long replayedCount);

    [LoggerMessage(31, LogLevel.Warning, "Redis failed for run {RunId}: {Cause}")]
    public static partial void StoreFailed(this ILogger log, string runId, string cause);

    [LoggerMessage(32, LogLevel.Warning, "A call to another node failed: {Cause}")]
    public static partial void NodeFailed(this ILogger log, string cause);

    [LoggerMessage(33, LogLevel.Warning, "Run {RunId} got no snapshot, and keeps its journal: {Cause}")]
    public static partial void SnapshotFailed(this ILogger log, string runId, string cause);

    [LoggerMessage(34, LogLevel.Error, "{RunCount} runs got no last snapshot, and will be restored from their journals")]
    public static partial void RunsUnsaved(this ILogger log, int runCount);

    [LoggerMessage(40, LogLevel.Information, "Joined the cluster as {Address}")]
    public static partial void Joined(this ILogger log, IPEndPoint address);

    [LoggerMessage(41, LogLevel.Error, "This node is out of the cluster, and joins it again: {Cause}")]
    public static partial void Evicted(this ILogger log, string cause);

    [LoggerMessage(42, LogLevel.Error, "This node cannot join the cluster, and tries again: {Cause}")]
    public static partial void JoinFailed(this ILogger log, string cause);

    [LoggerMessage(43, LogLevel.Warning, "Not ready: {Cause}")]
    public static partial void NotReady(this ILogger log, string cause);

    [LoggerMessage(44, LogLevel.Information, "Ready")]
    public static partial void Ready(this ILogger log);

    [LoggerMessage(45, LogLevel.Warning, "The node at {Address} refuses connections, and is declared dead")]
    public static partial void NodeGone(this ILogger log, IPEndPoint address);

    [LoggerMessage(46, LogLevel.Warning, "The node at {Address} and this one are not both on loopback; see --node-address")]
    public static partial void NodeOutOfReach(this ILogger log, IPEndPoint address);
}
