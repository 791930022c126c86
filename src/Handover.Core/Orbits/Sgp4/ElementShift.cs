namespace Handover.Core.Orbits.Sgp4;

/// <summary>Changes to the elements, or their rates, in combinations that stay finite at zero inclination.</summary>
/// <param name="Apse">δω + cos i δΩ</param>
/// <param name="Swivel">sin i δΩ</param>
internal readonly record struct ElementShift(
    double Eccentricity, double Inclination, double MeanAnomaly, double Apse, double Swivel)
{
    public static ElementShift operator +(ElementShift a, ElementShift b) => new(
        a.Eccentricity + b.Eccentricity,
        a.Inclination + b.Inclination,
        a.MeanAnomaly + b.MeanAnomaly,
        a.Apse + b.Apse,
        a.Swivel + b.Swivel);

    public static ElementShift operator -(ElementShift a, ElementShift b) => a + b * -1;

    public static ElementShift operator *(ElementShift a, double factor) => new(
        a.Eccentricity * factor,
        a.Inclination * factor,
        a.MeanAnomaly * factor,
        a.Apse * factor,
        a.Swivel * factor);
}
