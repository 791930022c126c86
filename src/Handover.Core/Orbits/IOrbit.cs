using Handover.Core.Geometry;

namespace Handover.Core.Orbits;

/// <summary>
/// Where one satellite is at any time. An answer depends on the time alone, never on earlier calls,
/// and any number of threads may ask at once.
/// </summary>
public interface IOrbit
{
    /// <summary>The instant that the orbit's parameters describe, in UTC.</summary>
    DateTime Epoch { get; }

    double PeriodS { get; }

    /// <summary>The least distance from the Earth's centre, at the epoch.</summary>
    double PerigeeRadiusKm { get; }

    /// <summary>The greatest distance from the Earth's centre, at the epoch.</summary>
    double ApogeeRadiusKm { get; }

    /// <summary>
    /// The Earth-fixed position at a time on the <see cref="Timeline"/>. It means nothing unless the result is
    /// <see cref="OrbitFault.None"/>.
    /// </summary>
    OrbitFault Locate(double time, out Vec3 positionKm);

    /// <summary>The same for several times, which some orbits do faster together.</summary>
    internal void Locate(ReadOnlySpan<double> times, Span<Vec3> positionsKm, Span<OrbitFault> faults)
    {
        for (var i = 0; i < times.Length; i++)
        {
            faults[i] = Locate(times[i], out positionsKm[i]);
        }
    }
}
