using System.Runtime.CompilerServices;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>J₃'s long-period terms and Kepler's equation turn the mean elements into a point on an ellipse.</summary>
/// <param name="Beta">√(1 − e²)</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct Ellipse<T>(
    T SemiMajorAxis, T SemiLatusRectum, T Beta, T Radius, T ESinE, Phasors<T> ArgumentOfLatitude)
    where T : struct, ILanes<T>
{
    /// <summary>False where the long-period terms have pushed the eccentricity to 1 or beyond.</summary>
    public T IsClosed => SemiLatusRectum > 0;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Ellipse<T> Of(in MeanOrbits<T> orbit, in InclinationTerms tilt)
    {
        var perigee = Phasors<T>.Of(orbit.ArgumentOfPerigee);
        var meanArgument = Phasors<T>.Of(orbit.MeanAnomaly + orbit.ArgumentOfPerigee);

        // The eccentricity vector, from the node: eₓ = e cos ω,  e_y = e sin ω + (J₃ term) / p
        var a = orbit.SemiMajorAxis;
        var e = orbit.Eccentricity;
        var perP = 1 / (a * (1 - e * e));
        var ex = e * perigee.Cos;
        var ey = e * perigee.Sin + tilt.EccentricityOffset * perP;

        // U = M + ω + (J₃ term) eₓ / p
        var (sin, cos) = Kepler.Solve(meanArgument.TurnedBy(tilt.LongitudeOffset * perP * ex), ex, ey);

        // p = a (1 − e²),  r = a (1 − e cos E)
        var beta2 = 1 - ex * ex - ey * ey;
        var beta = T.Sqrt(beta2);
        var radiusPerAxis = 1 - ex * cos - ey * sin;
        var eSinE = ex * sin - ey * cos;

        // sin u = (a/r) (sin(E + ω) − e_y − eₓ k),  cos u = (a/r) (cos(E + ω) − eₓ + e_y k),  k = e sin E / (1 + β)
        var k = eSinE / (1 + beta);
        var axisPerRadius = 1 / radiusPerAxis;
        var u = new Phasors<T>(axisPerRadius * (sin - ey - ex * k), axisPerRadius * (cos - ex + ey * k));
        return new(a, a * beta2, beta, a * radiusPerAxis, eSinE, u);
    }
}
