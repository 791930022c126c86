namespace Handover.Core.Planning;

/// <summary>
/// What may be spent on one window. It counts work, never time, so the same effort always gives the same plan.
/// </summary>
/// <param name="SweepCount">How many times every terminal may be routed.</param>
internal sealed record Budget(int SweepCount, CancellationToken Cancellation)
{
    /// <summary>Told what fraction of the search is done.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>
    /// How many times to search, each in another order. Luck matters in a small window, where a search costs little.
    /// </summary>
    public int AttemptCount { get; private init; } = 1;

    /// <summary>As in <see cref="CellPrices.Reprice"/>. A short search does better if prices fall slowly.</summary>
    public float FallShare { get; private init; } = 0.2f;

    public static Budget ForRun(Window window, int effort, CancellationToken cancellation) =>
        new(Sweeps(effort * Math.Clamp(30e6 / (window.LinkStepCount + 1), 1, 18)), cancellation)
        {
            AttemptCount = Math.Max(
                (int)Math.Clamp(2e4 / (window.LinkStepCount + 1), 1, 8),
                window.LinkStepCount < 3e6 ? Math.Clamp(effort / 30, 1, 3) : 1),
            FallShare = 0.35f,
        };

    /// <summary>Less than for a run, since a live step waits for it and most of the plan will be made again.</summary>
    public static Budget ForHorizon(Window window, int effort, CancellationToken cancellation) =>
        new(Sweeps(effort * Math.Clamp(6e6 / (window.LinkStepCount + 1), 0.25, 6)), cancellation)
        {
            AttemptCount = window.LinkStepCount < 2e6 ? 2 : 1,
        };

    /// <summary>Goes from one value to another as the fraction goes from 0 to 1, nearly in geometric steps.</summary>
    /// <remarks>Math.Pow may round differently on another machine, and square roots do not.</remarks>
    public static float Ramp(double from, double to, double fraction)
    {
        var root = Math.Sqrt(Math.Sqrt(from)) * (1 - fraction) + Math.Sqrt(Math.Sqrt(to)) * fraction;
        return (float)(root * root * root * root);
    }

    private static int Sweeps(double count) => (int)Math.Ceiling(count);
}
