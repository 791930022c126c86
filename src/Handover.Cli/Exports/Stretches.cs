namespace Handover.Cli.Exports;

/// <summary>In seconds after the first step.</summary>
internal readonly record struct Stretch(double FromS, double ToS);

/// <summary>The unbroken times in which each of some things holds, such as a link between two ends.</summary>
internal sealed class Stretches<TKey>
    where TKey : notnull
{
    private readonly OrderedDictionary<TKey, List<Stretch>> byKey = [];

    /// <summary>In the order in which each first held.</summary>
    public IReadOnlyDictionary<TKey, List<Stretch>> ByKey => byKey;

    /// <summary>It may not begin before one that was added earlier.</summary>
    public void Add(TKey key, double fromS, double toS)
    {
        if (!byKey.TryGetValue(key, out var stretches))
        {
            byKey.Add(key, [new(fromS, toS)]);
        }
        else if (fromS <= stretches[^1].ToS)
        {
            stretches[^1] = stretches[^1] with { ToS = Math.Max(toS, stretches[^1].ToS) };
        }
        else
        {
            stretches.Add(new(fromS, toS));
        }
    }
}
