using System.Numerics;
using Handover.Core.Geometry;

namespace Handover.Core.Atmosphere;

/// <summary>ITU-R P.840-8: Rayleigh absorption by cloud droplets at 0 °C.</summary>
internal readonly struct CloudLayer(double liquidKgPerM2, double frequencyGhz)
{
    public const double MaxFrequencyGhz = 200;

    private readonly double zenithDb = liquidKgPerM2 > 0 ? liquidKgPerM2 * DbPerKgPerM2(frequencyGhz) : 0;

    public static Angle MinElevation { get; } = Angle.FromDegrees(5);

    // A = L·Kl / sin θ
    public double LossDb(Angle elevation) =>
        zenithDb > 0 ? zenithDb / Math.Sin(Math.Max(elevation.Radians, MinElevation.Radians)) : 0;

    // Kl = 0.819 f / (ε″ (1 + η²)), with η = (2 + ε′) / ε″
    private static double DbPerKgPerM2(double frequencyGhz)
    {
        var permittivity = WaterPermittivity(frequencyGhz);
        var eta = (2 + permittivity.Real) / permittivity.Imaginary;
        return 0.819 * frequencyGhz / (permittivity.Imaginary * (1 + eta * eta));
    }

    // The double-Debye model, as ε′ + iε″.
    private static Complex WaterPermittivity(double frequencyGhz)
    {
        const double Coldness = 300 / 273.15 - 1;
        const double Epsilon0 = 77.66 + 103.3 * Coldness;
        const double Epsilon1 = 0.0671 * Epsilon0;
        const double Epsilon2 = 3.52;
        const double PrincipalRelaxationGhz = 20.20 - 146 * Coldness + 316 * Coldness * Coldness;
        const double SecondaryRelaxationGhz = 39.8 * PrincipalRelaxationGhz;
        return (Epsilon0 - Epsilon1) / new Complex(1, -frequencyGhz / PrincipalRelaxationGhz)
            + (Epsilon1 - Epsilon2) / new Complex(1, -frequencyGhz / SecondaryRelaxationGhz)
            + Epsilon2;
    }
}
