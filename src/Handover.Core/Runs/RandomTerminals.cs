using Handover.Core.Geometry;
using MathNet.Numerics.Random;

namespace Handover.Core.Runs;

/// <summary>Fixed terminals at seeded places.</summary>
public static class RandomTerminals
{
    /// <summary>
    /// Named r0, r1, …. Each takes two 32-bit draws of MT19937, latitude first; unlike <see cref="Random"/>, that is the
    /// same in every release.
    /// </summary>
    public static IEnumerable<TerminalChange> Place(int count, int seed, bool uniformInLatitude = false)
    {
        var random = new MersenneTwister(seed, threadSafe: false);
        for (var i = 0; i < count; i++)
        {
            var north = 2 * random.NextDouble() - 1;
            var latitude = uniformInLatitude ? Angle.Right * north : Angle.Asin(north);
            yield return TerminalChange.At($"r{i}", new(latitude, Angle.HalfTurn * (2 * random.NextDouble() - 1), 0));
        }
    }
}
