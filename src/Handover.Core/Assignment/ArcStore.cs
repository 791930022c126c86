using System.Buffers;

namespace Handover.Core.Assignment;

/// <summary>The memory of one problem's arcs, in pooled blocks.</summary>
internal sealed class ArcStore
{
    private const int BlockLength = 1 << 17;
    private const int SliceLength = 1 << 12;

    private readonly List<Arc[]> blocks = [];
    private readonly Lock gate = new();
    private ArraySegment<Arc> unused = ArraySegment<Arc>.Empty;

    /// <summary>Gives every block back. No thread may use an arc any more.</summary>
    public void Clear()
    {
        blocks.ForEach(block => ArrayPool<Arc>.Shared.Return(block));
        blocks.Clear();
        unused = ArraySegment<Arc>.Empty;
    }

    private static ArraySegment<Arc> Cut(ref ArraySegment<Arc> from, int count)
    {
        var cut = from[..count];
        from = from[count..];
        return cut;
    }

    private ArraySegment<Arc> TakeSlice(int leastLength)
    {
        var length = Math.Max(SliceLength, leastLength);
        lock (gate)
        {
            if (unused.Count < length)
            {
                blocks.Add(ArrayPool<Arc>.Shared.Rent(Math.Max(BlockLength, length)));
                unused = blocks[^1];
            }

            return Cut(ref unused, length);
        }
    }

    /// <summary>One thread's way into a store.</summary>
    internal sealed class Writer(ArcStore store)
    {
        private ArraySegment<Arc> unused = ArraySegment<Arc>.Empty;

        /// <summary>Room for some arcs, which the caller fills.</summary>
        public ArraySegment<Arc> Take(int count)
        {
            if (unused.Count < count)
            {
                unused = store.TakeSlice(count);
            }

            return Cut(ref unused, count);
        }
    }
}
