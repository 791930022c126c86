namespace Handover.Core.Orbits.Sgp4;

/// <summary>The periodic terms' factors that depend on the inclination alone. Near the Earth they are fixed.</summary>
internal readonly struct InclinationTerms
{
    public InclinationTerms(double inclination)
    {
        Angle = Phasor.Of(inclination);
        var (sin, cos) = Angle;
        Zonal = 3 * cos * cos - 1;
        EccentricityOffset = -0.5 * (Wgs72.J3 / Wgs72.J2) * sin;

        // The floor keeps an inclination of 180° from dividing by zero.
        LongitudeOffset = 0.5 * EccentricityOffset * (3 + 5 * cos) / Math.Max(1 + cos, 1.5e-12);
    }

    public Phasor Angle { get; }

    /// <summary>3 cos²i − 1</summary>
    public double Zonal { get; }

    /// <summary>−(J₃ / 2J₂) sin i</summary>
    public double EccentricityOffset { get; }

    /// <summary>−(J₃ / 4J₂) sin i (3 + 5 cos i) / (1 + cos i)</summary>
    public double LongitudeOffset { get; }
}
