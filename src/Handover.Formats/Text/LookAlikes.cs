using System.Text;

namespace Handover.Formats.Text;

/// <summary>Finds ids that differ only in Unicode normal form or in width.</summary>
internal static class LookAlikes
{
    public static (T First, T Second)? FirstPair<T>(IEnumerable<T> items, Func<T, string> idOf)
    {
        if (items.All(item => Ascii.IsValid(idOf(item))))
        {
            return null;
        }

        var seen = new Dictionary<string, T>();
        foreach (var item in items)
        {
            var key = UnicodeForms.OfUsualWidth(idOf(item));
            if (!seen.TryAdd(key, item) && idOf(seen[key]) != idOf(item))
            {
                return (seen[key], item);
            }
        }

        return null;
    }
}
