using System.Runtime.CompilerServices;

namespace Handover.Core.Visibility;

/// <summary>By how much a condition holds at one instant.</summary>
/// <param name="Km">Zero or more where it holds. It passes smoothly through zero where that changes.</param>
/// <param name="SafeS">For at least this long, the sign cannot change.</param>
public readonly record struct Margin(double Km, double SafeS)
{
    public bool Holds => Km >= 0;

    /// <summary>
    /// The margin of a quantity with this value and rate, whose rate can turn against it by no more than
    /// <paramref name="bendKmPerS2"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Margin Of(double km, double rateKmPerS, double bendKmPerS2)
    {
        // The first zero of |km| + away·t − bend·t²/2.
        var awayKmPerS = km >= 0 ? rateKmPerS : -rateKmPerS;
        return new(km, (awayKmPerS + Math.Sqrt(awayKmPerS * awayKmPerS + 2 * bendKmPerS2 * Math.Abs(km))) / bendKmPerS2);
    }

    /// <summary>The same margin, where its bounds hold only for some time.</summary>
    internal Margin UpTo(double smoothS) => smoothS < SafeS ? new(Km, smoothS) : this;

    /// <summary>The margin by which both conditions hold.</summary>
    public Margin And(Margin other) => new(
        Math.Min(Km, other.Km),
        (Holds, other.Holds) switch
        {
            (true, true) => Math.Min(SafeS, other.SafeS),
            (true, false) => other.SafeS,
            (false, true) => SafeS,
            (false, false) => Math.Max(SafeS, other.SafeS),
        });
}

/// <summary>A condition that comes and goes with time, such as a satellite being visible.</summary>
public interface ICondition
{
    Margin At(double time);
}
