using System.Globalization;
using Handover.Core.Geometry;
using Handover.Core.Orbits.Tabulated;
using Handover.Formats.Elements;

namespace Handover.Formats.Ephemerides;

/// <summary>One satellite's states, as a file gives them, between which it may be interpolated.</summary>
/// <param name="id">Empty if the file does not say which satellite it is.</param>
internal sealed class Segment(string id, string name, Frame frame)
{
    private const double LowestKm = 6000;
    private const double HighestKm = 2e6;
    private const double FastestKmPerS = 30;

    // Closer states differ mostly by their rounding.
    private const double SameTimeS = 5e-4;

    public string Id => id;

    public string Name => name;

    public Frame Frame => frame;

    /// <summary>What else the file calls the satellite, such as its international designator.</summary>
    public string Designator { get; init; } = "";

    /// <summary>
    /// The part that may be used, in <see cref="AtomicTime"/>. States beyond it only support the interpolation.
    /// </summary>
    public double UsableFrom { get; init; } = double.NegativeInfinity;

    public double UsableUntil { get; init; } = double.PositiveInfinity;

    /// <summary>Runs of states in order of time.</summary>
    public List<List<(int Line, Sample Sample)>> Runs { get; } = [[]];

    public bool HasVelocities { get; private set; } = true;

    public double? LastTime { get; private set; }

    /// <summary>Three numbers from some place in a line.</summary>
    public static Vec3 Vector(int line, ReadOnlySpan<string> words, double factor = 1) =>
        new Vec3(Number(line, words[0]), Number(line, words[1]), Number(line, words[2])) * factor;

    /// <summary>Fortran writes D for the exponent.</summary>
    public static double Number(int line, string text) =>
        double.TryParse(
            text.Replace('D', 'e').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : throw Error(line, $"{TextLine.Quote(text)} is not a number");

    public static UnreadableInputException Error(int line, string message) => new($"line {line}: {message}");

    /// <summary>A time that is repeated is a boundary, as at a burn.</summary>
    public void Add(int line, double time, Vec3 positionKm, Vec3? velocityKmPerS)
    {
        if (!(positionKm.Length is >= LowestKm and <= HighestKm) || velocityKmPerS?.Length > FastestKmPerS)
        {
            throw Error(line, FormattableString.Invariant($"the state is {positionKm.Length:G6} km from the Earth's centre")
                + (velocityKmPerS is { } velocity ? FormattableString.Invariant($" at {velocity.Length:G4} km/s") : "")
                + ", which is no orbit of the Earth; check the units");
        }

        if (time is < -1.4e9 or > 6.4e9 || time < LastTime - SameTimeS)
        {
            throw Error(line, "the time is before that of the state above it, or outside the years 1957 to 2200");
        }

        if (time < LastTime + SameTimeS)
        {
            Break();
        }

        HasVelocities &= velocityKmPerS is not null;
        LastTime = time;
        Runs[^1].Add((line, new(time, positionKm, velocityKmPerS ?? default)));
    }

    /// <summary>The next state is not joined to the last.</summary>
    public void Break()
    {
        if (Runs[^1].Count > 0)
        {
            Runs.Add([]);
        }
    }
}
