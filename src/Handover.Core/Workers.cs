using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Handover.Core;

/// <summary>How many threads a computation may use. No result ever depends on it.</summary>
public readonly record struct Workers(int ThreadCount)
{
    public static Workers All => new(Environment.ProcessorCount);

    public static Workers One => new(1);

    /// <summary>
    /// Calls <paramref name="body"/> with ranges (start included, end excluded) that together cover 0 up to
    /// <paramref name="count"/>.
    /// </summary>
    /// <param name="grain">How many items are worth waking a thread for.</param>
    public void ForRanges(int count, int grain, Action<int, int> body, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        if (count <= grain)
        {
            body(0, count);
            return;
        }

        var options = new ParallelOptions { MaxDegreeOfParallelism = ThreadCount, CancellationToken = cancellation };
        var rangeCount = (count + grain - 1) / grain;
        WithFirstFailure(() => Parallel.For(0, rangeCount, options, i => body(i * grain, Math.Min(count, (i + 1) * grain))));
    }

    /// <summary>For a few items of very different cost: they are handed out one at a time, in order.</summary>
    public void ForEach<T>(IReadOnlyCollection<T> items, Action<T> body, CancellationToken cancellation = default)
    {
        if (items.Count == 1 || ThreadCount == 1)
        {
            foreach (var item in items)
            {
                cancellation.ThrowIfCancellationRequested();
                body(item);
            }

            return;
        }

        var threadCount = Math.Clamp(items.Count, 1, ThreadCount);
        var options = new ParallelOptions { MaxDegreeOfParallelism = threadCount, CancellationToken = cancellation };
        var oneByOne = Partitioner.Create(items, EnumerablePartitionerOptions.NoBuffering);
        WithFirstFailure(() => Parallel.ForEach(oneByOne, options, body));
    }

    // So that a failure is the same exception on any number of threads.
    private static void WithFirstFailure(Action work)
    {
        try
        {
            work();
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
