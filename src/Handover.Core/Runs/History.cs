using Handover.Core.Geometry;
using Handover.Core.Statistics;

namespace Handover.Core.Runs;

/// <summary>All that a run keeps of a terminal that has left it.</summary>
/// <param name="Number">How many left before it did.</param>
/// <param name="Place">The last that was stated.</param>
internal readonly record struct Departure(
    long JoinNumber, long Number, GeodeticPoint Place, Counts Counts, double ConnectedS);

/// <summary>The terminals that have left a run. Past a limit, those that left first are folded into one sum.</summary>
internal sealed class History(int limit)
{
    private readonly Dictionary<string, Departure> departures = [];

    // In order of leaving. The entry of one that has come back is stale, and is passed over.
    private readonly Queue<(string Id, long Number)> oldestFirst = [];

    public IReadOnlyDictionary<string, Departure> Departures => departures;

    public FoldedTerminals Folded { get; set; }

    /// <summary>The number of the next departure.</summary>
    public long NextNumber { get; private set; }

    /// <summary>Sets aside the memory for some more departures.</summary>
    public void Reserve(int count)
    {
        if (oldestFirst.Count > 2 * departures.Count + 64)
        {
            (string, long)[] current = [.. oldestFirst.Where(IsCurrent)];
            oldestFirst.Clear();
            Array.ForEach(current, oldestFirst.Enqueue);
        }

        departures.EnsureCapacity(departures.Count + count);
        oldestFirst.EnsureCapacity(oldestFirst.Count + count);
    }

    /// <param name="departure">Its number is no lower than that of any before it.</param>
    public void Add(string id, Departure departure)
    {
        departures.Add(id, departure);
        oldestFirst.Enqueue((id, departure.Number));
        NextNumber = departure.Number + 1;
        while (departures.Count > limit)
        {
            if (oldestFirst.Dequeue() is var oldest && IsCurrent(oldest))
            {
                var folded = Take(oldest.Id);
                Folded = Folded.With(folded.Counts, folded.ConnectedS);
            }
        }
    }

    public Departure Take(string id) =>
        departures.Remove(id, out var departure) ? departure : throw new KeyNotFoundException(id);

    private bool IsCurrent((string Id, long Number) entry) =>
        departures.TryGetValue(entry.Id, out var departure) && departure.Number == entry.Number;
}
