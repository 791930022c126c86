using System.Diagnostics;
using Grpc.Core;
using Handover.Server.Replies;
using Handover.Server.Requests;
using Handover.Server.Runs;
using Handover.Server.Work;
using Handover.V1;

namespace Handover.Server.Watching;

/// <summary>Serves WatchRun: asks the run's keeper what is new, sends that, and asks again.</summary>
internal sealed class Watchers(WatcherQuota quota, WatchersMemory memory, Drain drain)
{
    // A watcher that is up to date rests this long, so that the steps of a fast run reach it several at a time.
    private const double RestS = 0.1;

    private static readonly WriteOptions Buffered = new(WriteFlags.BufferHint);

    public static AssignmentOptions? Checked(AssignmentOptions? options)
    {
        if (options is not null)
        {
            Check.Count("assignment_options.max_terminal_count", options.HasMaxTerminalCount, options.MaxTerminalCount, 0);
        }

        return options;
    }

    public async Task ServeAsync(
        IRunKeeper run, WatchRunRequest request, IServerStreamWriter<WatchRunResponse> responses, ServerCallContext context)
    {
        Checked(request.AssignmentOptions);
        Check.Range("after_sequence", request.AfterSequence, 0, double.MaxValue);
        var restS = Check.Range("interval_s", request.HasIntervalS, request.IntervalS, RestS, 3600) ?? RestS;
        var durationS = Check.Range("duration_s", request.HasDurationS, request.DurationS, 0, 86_400) ?? double.MaxValue;
        using var place = quota.Take();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, drain.Begun);
        var clock = Stopwatch.StartNew();
        var watcher = new Watcher(request);
        long? sequenceAtStart = null;
        while (await ForwardAsync() is { } lastSequence)
        {
            sequenceAtStart ??= lastSequence;
            if (request.HasIntervalS || watcher.Sequence >= lastSequence)
            {
                await Task.Delay(TimeSpan.FromSeconds(Math.Min(restS, TimeLeftS())), stop.Token);
            }

            if (TimeLeftS() < 0.001 && (request.HasIntervalS || watcher.Sequence >= sequenceAtStart))
            {
                return;
            }
        }

        double TimeLeftS() => Math.Max(0, durationS - clock.Elapsed.TotalSeconds);

        // Returns the run's last sequence, or null once it has ended. No reply is held for longer than it takes to send.
        async Task<long?> ForwardAsync()
        {
            RunNews news;
            try
            {
                news = await watcher.AskAsync(run, TimeLeftS(), stop.Token);
            }
            catch (Refusal refusal) when (refusal.StatusCode == StatusCode.NotFound && watcher.HasBegun)
            {
                await SendAsync([watcher.Lose()], responses, context);
                return null;
            }

            byte[][][] held = news.Assignment is { } assignment ? [assignment.Parts] : news.Results;
            memory.Hold(held);
            try
            {
                await SendAsync(watcher.Take(news), responses, context);
            }
            finally
            {
                memory.Release(held);
            }

            return news.HasEnded ? null : news.LastSequence;
        }
    }

    // Small replies leave together. A large one goes part by part, so that the transport never holds a copy of it all.
    private async Task SendAsync(
        List<EncodedReply> replies, IServerStreamWriter<WatchRunResponse> responses, ServerCallContext context)
    {
        var bufferedBytes = 0L;
        foreach (var (index, reply) in replies.Index())
        {
            bufferedBytes += reply.Length;
            var flushes = index == replies.Count - 1 || bufferedBytes > Parts.TargetBytes / 8;
            bufferedBytes = flushes ? 0 : bufferedBytes;
            responses.WriteOptions = flushes ? null : Buffered;
            await drain.SendAsync(reply.Messages<WatchRunResponse>(inParts: true), responses, context);
        }
    }
}
