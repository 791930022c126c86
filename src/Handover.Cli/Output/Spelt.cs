namespace Handover.Cli.Output;

/// <summary><see cref="Words.Of"/>, remembered, for files of a million rows.</summary>
internal static class Spelt<T>
    where T : struct, Enum
{
    private static readonly Dictionary<T, string> Known = Enum.GetValues<T>().ToDictionary(value => value, value => Words.Of(value));

    public static string Of(T value) => Known.TryGetValue(value, out var word) ? word : Words.Of(value);
}
