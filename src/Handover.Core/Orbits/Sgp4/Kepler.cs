using System.Runtime.CompilerServices;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>Kepler's equation, with angles from the node, so that it holds for a circular orbit too.</summary>
internal static class Kepler
{
    // Capping the step keeps the method convergent as e nears 1.
    private const double LongestStep = 0.95;
    private const int MostSteps = 10;

    // The error left by a step is of the order of its square.
    private const double LastStep = 1e-8;

    /// <summary>Solves U = x − eₓ sin x + e_y cos x for x = E + ω, by Newton's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors<T> Solve<T>(Phasors<T> meanArgument, T ex, T ey)
        where T : struct, ILanes<T>
    {
        var x = meanArgument;
        T advance = 0;
        T step = LongestStep;
        for (var i = 0; i < MostSteps; i++)
        {
            // A lane that has arrived stands still, so its answer does not depend on how long the others take.
            var isMoving = T.Abs(step) >= LastStep;
            if (!T.Any(isMoving))
            {
                break;
            }

            step = T.Select(isMoving, (ex * x.Sin - ey * x.Cos - advance) / (1 - ex * x.Cos - ey * x.Sin), 0);
            step = T.Select(step > LongestStep, LongestStep, T.Select(step < -LongestStep, -LongestStep, step));
            x = x.TurnedBy(step);
            advance += step;
        }

        return x;
    }
}
