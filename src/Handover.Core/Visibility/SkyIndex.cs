using System.Numerics;
using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Visibility;

/// <summary>
/// Finds the satellites that a terminal might see, without looking at the others. Once built, any number of threads may
/// ask.
/// </summary>
internal sealed class SkyIndex(Ephemeris[] ephemerides)
{
    // Each layer is twice as high as the one below, so that a few high satellites do not widen the search among many low
    // ones.
    private const double LowestLayerTopKm = 640;
    private const int LayerCount = 8;

    // The ellipsoid's normal leans from the geocentric vertical by 0.1924° at most.
    private static readonly Angle Lean = Angle.FromDegrees(0.2);

    private readonly SkyLayer[] layers = [.. Enumerable.Range(0, LayerCount).Select(_ => new SkyLayer())];
    private readonly double[] maxTurnsRadPerS = Array.ConvertAll(ephemerides, ephemeris => ephemeris.MaxTurnRadPerS);
    private readonly double[] maxClimbsKmPerS = Array.ConvertAll(ephemerides, ephemeris => ephemeris.MaxClimbKmPerS);

    /// <summary>Indexes the satellites that have no fault.</summary>
    public void Build(ReadOnlySpan<OrbitState> states, ReadOnlySpan<OrbitFault> faults)
    {
        Array.ForEach(layers, layer => layer.Clear());
        for (var i = 0; i < states.Length; i++)
        {
            if (faults[i] == OrbitFault.None)
            {
                var positionKm = states[i].PositionKm;
                var radiusKm = positionKm.Length;
                var doublings = double.MaxNative(0, radiusKm - Earth.RadiusKm) * (2 / LowestLayerTopKm);
                var level = BitOperations.Log2((uint)double.ConvertToIntegerNative<int>(doublings));
                layers[Math.Min(level, LayerCount - 1)].Add(i, positionKm, radiusKm, maxTurnsRadPerS[i], maxClimbsKmPerS[i]);
            }
        }

        Array.ForEach(layers, layer => layer.Sort());
    }

    /// <summary>
    /// Lists every satellite that may be at or above a terminal's mask, in an order that depends on the index alone.
    /// </summary>
    /// <param name="time">The instant that was indexed.</param>
    /// <param name="withinS">Also list what may be so this much earlier or later.</param>
    public void Near(in Trajectory terminal, Angle mask, double time, double withinS, List<int> found)
    {
        found.Clear();
        var positionKm = terminal.At(time).PositionKm;
        var radiusKm = positionKm.Length;
        var elevation = mask - Lean;
        var lowestKm = withinS > 0 && terminal.IsMoving ? Math.Min(radiusKm, Earth.PolarRadiusKm - 1) : radiusKm;
        var closestKm = lowestKm * elevation.Cos;
        foreach (var layer in layers)
        {
            if (!layer.IsEmpty)
            {
                // Eq. (6), for the layer's highest satellite.
                var footprint = Angle.Acos(closestKm / (layer.MaxRadiusKm + layer.MaxClimbKmPerS * withinS)) - elevation;
                var travelRad = (layer.MaxTurnRadPerS + 1.01 * terminal.TurnRadPerS) * withinS;
                layer.Collect(positionKm / radiusKm, new Angle(Math.Max(0, footprint.Radians) + travelRad), found);
            }
        }
    }
}
