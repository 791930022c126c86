using Google.Protobuf.WellKnownTypes;
using Handover.Core.Geometry;
using Handover.Core.Orbits;
using static System.FormattableString;
using Enum = System.Enum;

namespace Handover.Server.Requests;

/// <summary>Checks of single fields. A refusal names a field relative to its message; the path grows on the way out, so a good request builds none.</summary>
internal static class Check
{
    private static readonly DateTime Earliest = new(1957, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly DateTime End = new(2201, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static double Range(string field, double value, double min, double max) => value >= min && value <= max
        ? value
        : throw Refusal.Invalid(field, max is double.MaxValue or int.MaxValue
            ? Invariant($"is {value}; it must be {(double.IsFinite(value) ? "" : "finite and ")}at least {min}")
            : Invariant($"is {value}; it must be between {min:0.######} and {max:0.######}"));

    /// <summary>Null for a field that was left out.</summary>
    public static double? Range(string field, bool isPresent, double value, double min, double max = double.MaxValue) =>
        isPresent ? Range(field, value, min, max) : null;

    public static int? Count(string field, bool isPresent, int value, int min, int max = int.MaxValue) => (int?)Range(field, isPresent, value, min, max);

    public static Angle? Degrees(string field, bool isPresent, double value, double min, double max) =>
        isPresent ? Angle.FromDegrees(Range(field, value, min, max)) : null;

    public static T Known<T>(string field, T value)
        where T : struct, Enum => Enum.IsDefined(value)
        ? value
        : throw Refusal.Invalid(field, $"is {value}, which this server does not know; the highest is {Enum.GetValues<T>()[^1]:D}");

    public static string Text(string field, string value, int maxLength, bool isRequired = true) =>
        isRequired && value.Length == 0 ? throw Refusal.Invalid(field, "is empty; it is required")
        : value.Length > maxLength && value.EnumerateRunes().Count() > maxLength ? throw Refusal.Invalid(field, $"is longer than {maxLength} characters")
        : value;

    /// <summary>An id that is not yet among those seen, and joins them.</summary>
    public static string Once(HashSet<string> seen, string field, string id) =>
        seen.Add(id) ? id : throw Refusal.Invalid(field, $"is {Refusal.Quote(id)}, which is given twice; ids must differ");

    /// <summary>On the <see cref="Timeline"/>, to the microsecond; null for a field that was left out.</summary>
    public static double? Time(string field, Timestamp? value) => value is null ? null
        : value.Nanos is < 0 or > 999_999_999 ? throw Refusal.Invalid(field, Invariant($"has {value.Nanos} nanos; they must be between 0 and 999999999"))
        : Time(field, value.Seconds - (Timeline.Origin - DateTime.UnixEpoch).TotalSeconds + value.Nanos / 1e9);

    /// <summary>The <c>when</c> of a step or a scheduled change, with the name of the field that gave it.</summary>
    public static (double Time, string Field) When(Timestamp? time, bool hasElapsed, double elapsedS, double start) =>
        hasElapsed ? (Time("elapsed_s", start + Range("elapsed_s", elapsedS, 0, double.MaxValue)), "elapsed_s")
        : (Time("time", time) ?? throw Refusal.Invalid("time", "is missing; give it or elapsed_s"), "time");

    public static double Time(string field, double time) => time >= Timeline.ToSeconds(Earliest) && time < Timeline.ToSeconds(End)
        ? Timeline.Round(time)
        : throw Refusal.Invalid(field, $"gives a time outside the years {Earliest.Year} to {End.Year - 1}");

    /// <summary>Reads a nested message.</summary>
    public static T In<T>(string field, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Refusal refusal)
        {
            throw refusal.Within(field);
        }
    }

    /// <summary>Reads a list.</summary>
    public static TResult[] Each<T, TResult>(string field, IList<T> items, Func<T, TResult> read)
    {
        var results = new TResult[items.Count];
        var i = 0;
        try
        {
            for (; i < results.Length; i++)
            {
                results[i] = read(items[i]);
            }
        }
        catch (Refusal refusal)
        {
            throw refusal.Within(Invariant($"{field}[{i}]"));
        }

        return results;
    }
}
