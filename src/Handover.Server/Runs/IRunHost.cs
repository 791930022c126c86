using Handover.Server.Watching;

namespace Handover.Server.Runs;

/// <summary>A run is known only to its owner, so two owners may use the same id.</summary>
/// <param name="Owner">Stands for the token that made the run; empty where the server asks for none.</param>
internal readonly record struct RunKey(string Owner, string RunId);

/// <summary>A stream that writes to a run.</summary>
/// <param name="StreamId">The server's own name for the stream.</param>
/// <param name="WriterId">The client's name for itself; it may be empty.</param>
internal sealed record Writer(string StreamId, string WriterId);

/// <summary>Who makes a call on a run.</summary>
/// <param name="Incarnation">Of the run that it means; empty for whichever has the id.</param>
/// <param name="Writer">Null for a call that comes from no stream.</param>
internal sealed record Caller(string Incarnation, Writer? Writer, CancellationToken Cancellation)
{
    public bool Means(string incarnation) => Incarnation.Length == 0 || Incarnation == incarnation;
}

/// <param name="Summary">In <see cref="Replies.Parts"/>.</param>
/// <param name="Assignment">Likewise; null unless it was asked for.</param>
internal sealed record RunReport(V1.Run Run, byte[][] Summary, byte[][]? Assignment);

/// <summary>Where live runs are kept: in this process, or in a cluster.</summary>
internal interface IRunHost
{
    IRunKeeper this[RunKey key] { get; }

    /// <summary>In any order. Some may have no run by now.</summary>
    Task<IReadOnlyCollection<string>> ListIdsAsync(string owner, CancellationToken cancellation);

    /// <summary>It neither waits for a step nor counts as a use of the run. Null if there is none.</summary>
    Task<V1.ListedRun?> FindAsync(RunKey key);
}

/// <summary>All that can be asked of one run, which need not exist. Calls take effect one at a time.</summary>
internal interface IRunKeeper
{
    /// <summary>A caller that is a stream attaches as it creates.</summary>
    Task<V1.Run> CreateAsync(V1.CreateRunRequest request, Caller caller);

    Task<V1.Run> AttachAsync(Caller caller);

    /// <summary>Says that the stream is still there, or that it has ended.</summary>
    Task RenewAsync(bool isAttached, Caller caller);

    /// <returns>A StepResult, in <see cref="Replies.Parts"/>.</returns>
    Task<byte[][]> StepAsync(V1.Step step, Caller caller);

    /// <returns>A PreviewStepResponse, in <see cref="Replies.Parts"/>.</returns>
    Task<byte[][]> PreviewAsync(V1.PreviewStepRequest request, Caller caller);

    Task<RunReport> GetAsync(V1.SummaryOptions? options, V1.AssignmentOptions? assignment, Caller caller);

    /// <summary>One round of a watch. It goes on beside other calls, and does not count as a use of the run.</summary>
    Task<RunNews> WatchAsync(V1.WatchRunRequest request, Caller caller);

    Task DeleteAsync(Caller caller);
}
