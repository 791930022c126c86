using System.Runtime.CompilerServices;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>A <see cref="MeanOrbit"/> at each lane's time. Each stage of the theory adds its effect.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct MeanOrbits<T>(in MeanOrbit orbit)
    where T : struct, ILanes<T>
{
    public T SemiMajorAxis = orbit.SemiMajorAxis;
    public T Eccentricity = orbit.Eccentricity;
    public T Node = orbit.Node;
    public T ArgumentOfPerigee = orbit.ArgumentOfPerigee;
    public T MeanAnomaly = orbit.MeanAnomaly;

    /// <summary>It changes only in deep space, where all lanes have the same time.</summary>
    public double Inclination = orbit.Inclination;
}
