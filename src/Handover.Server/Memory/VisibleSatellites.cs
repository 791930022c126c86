using Handover.Core.Design;
using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Server.Memory;

/// <summary>About how many satellites a terminal sees at once: the sum of the shares of the Earth that they cover.</summary>
internal sealed class VisibleSatellites(Constellation constellation)
{
    // Inclined shells are denser over the latitudes where terminals are than over the whole Earth.
    private const double Concentration = 1.25;

    private readonly double?[] byDegree = new double?[91];

    public double Above(Angle mask)
    {
        var degree = (int)Math.Clamp(mask.Degrees + 1e-9, 0, 90);
        return byDegree[degree] ??= Count(Angle.FromDegrees(degree));
    }

    private static double CoveredShare(IOrbit orbit, Angle mask)
    {
        var altitudeKm = orbit.ApogeeRadiusKm - Earth.RadiusKm;
        return altitudeKm > 0 ? (1 - Footprint.At(altitudeKm, mask).HalfAngle.Cos) / 2 : 0;
    }

    private double Count(Angle mask) => Concentration * constellation.Satellites.Sum(one => CoveredShare(one.Orbit, mask));
}
