namespace Handover.Core.Orbits.Sgp4;

/// <summary>An angle held as its sine and cosine.</summary>
internal readonly record struct Phasor(double Sin, double Cos)
{
    public Phasor Doubled => new(2 * Sin * Cos, 1 - 2 * Sin * Sin);

    public static Phasor Of(double radians)
    {
        var (sin, cos) = Math.SinCos(radians);
        return new(sin, cos);
    }
}
