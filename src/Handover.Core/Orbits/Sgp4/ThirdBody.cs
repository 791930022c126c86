using Handover.Core.Geometry;

namespace Handover.Core.Orbits.Sgp4;

/// <summary>The tide that the Sun or the Moon raises on one satellite's orbit.</summary>
internal sealed class ThirdBody
{
    private static readonly Phasor Obliquity = new(0.39785416, 0.91744867);

    private readonly BodyOrbit body;
    private readonly ElementShift withSin2F;
    private readonly ElementShift withCos2F;
    private readonly ElementShift withSinF;

    private ThirdBody(BodyOrbit body, in MeanOrbit satellite)
    {
        this.body = body;

        // The tide is a quadratic form Z in the direction P cos f + Q sin f of the body, plus a constant c.
        var p = body.Direction(body.Perigee, satellite);
        var q = body.Direction(new(body.Perigee.Cos, -body.Perigee.Sin), satellite);
        var strength = body.Strength / satellite.MeanMotion;
        var alongP = Tide(p, satellite) * strength;
        var alongQ = Tide(q, satellite) * strength;
        var mixed = Tide(p + q, satellite) * strength - alongP - alongQ;
        var e2 = satellite.Eccentricity * satellite.Eccentricity;
        var constant = new ElementShift(0, 0, MeanAnomaly: 14 + 6 * e2, Apse: -6 * Math.Sqrt(1 - e2), 0) * strength;

        // Integrated over the body's true anomaly f, it leaves a steady rate and terms in 2f and f.
        Rates = (alongP + alongQ + constant) * body.MeanMotion;
        withSin2F = (alongP - alongQ) * 0.5;
        withCos2F = mixed * -0.5;
        withSinF = constant * (3 * body.Eccentricity);
    }

    /// <summary>The secular effect, by the minute.</summary>
    public ElementShift Rates { get; }

    /// <param name="day">The epoch, in days from noon on 1899-12-31.</param>
    public static ThirdBody Sun(double day, in MeanOrbit satellite) => new(
        new BodyOrbit(
            Strength: 2.9864797e-6,
            MeanMotion: 1.19459e-5,
            Eccentricity: 0.01675,
            MeanAnomaly: (6.2565837 + 0.017201977 * day) % Math.Tau,
            Obliquity,
            Node: 0,
            Perigee: new(-0.98088458, 0.1945905)),
        satellite);

    /// <inheritdoc cref="Sun"/>
    public static ThirdBody Moon(double day, in MeanOrbit satellite)
    {
        // The Moon's node regresses along the ecliptic; spherical trigonometry refers its orbit to the equator.
        var eclipticNode = (4.5236020 - 9.2422029e-4 * day) % Math.Tau;
        var (sin, cos) = Math.SinCos(eclipticNode);
        var cosInclination = 0.91375164 - 0.03568096 * cos;
        var inclination = new Phasor(Math.Sqrt(1 - cosInclination * cosInclination), cosInclination);
        var node = Angle.Asin(0.089683511 * sin / inclination.Sin);
        var betweenNodes = Math.Atan2(
            Obliquity.Sin * sin / inclination.Sin,
            node.Cos * cos + Obliquity.Cos * node.Sin * sin);
        var perigeeLongitude = 5.8351514 + 0.0019443680 * day;
        return new(
            new BodyOrbit(
                Strength: 4.7968065e-7,
                MeanMotion: 1.5835218e-4,
                Eccentricity: 0.05490,
                MeanAnomaly: (4.7199672 + 0.22997150 * day - perigeeLongitude) % Math.Tau,
                inclination,
                node.Radians,
                Perigee: Phasor.Of(perigeeLongitude + betweenNodes - eclipticNode)),
            satellite);
    }

    public ElementShift PeriodicShift(double minutes)
    {
        // f = M + 2e sin M
        var meanAnomaly = body.MeanAnomaly + body.MeanMotion * minutes;
        var f = Phasor.Of(meanAnomaly + 2 * body.Eccentricity * Math.Sin(meanAnomaly));
        return withSin2F * f.Doubled.Sin + withCos2F * f.Doubled.Cos + withSinF * f.Sin;
    }

    /// <param name="direction">X is towards the satellite's node, and Z along its orbit's normal.</param>
    private static ElementShift Tide(Vec3 direction, in MeanOrbit satellite)
    {
        var e = satellite.Eccentricity;
        var beta = Math.Sqrt(satellite.BetaSquared);
        var (sin, cos) = Math.SinCos(satellite.ArgumentOfPerigee);

        // x is towards the satellite's perigee.
        var (x, y, z) = direction.RotatedAboutZ(new Angle(-satellite.ArgumentOfPerigee));
        var stretch = 12 * x * x - 3 * y * y;
        return new(
            Eccentricity: -15 * e * beta * x * y,
            Inclination: 3 * z * (direction.X + e * e * (4 * x * cos + y * sin)) / beta,
            MeanAnomaly: -6 * (x * x + y * y) - (1 + e * e) * stretch,
            Apse: beta * stretch,
            Swivel: 3 * z * (direction.Y + e * e * (4 * x * sin - y * cos)) / beta);
    }

    /// <summary>The body's own orbit about the Earth at the satellite's epoch, referred to the equator.</summary>
    private sealed record BodyOrbit(
        double Strength,
        double MeanMotion,
        double Eccentricity,
        double MeanAnomaly,
        Phasor Inclination,
        double Node,
        Phasor Perigee)
    {
        /// <summary>Where the body is at some angle from its own node, in <see cref="Tide"/>'s axes.</summary>
        public Vec3 Direction(Phasor fromNode, in MeanOrbit satellite)
        {
            var (x, y, z) = new Vec3(fromNode.Cos, fromNode.Sin * Inclination.Cos, fromNode.Sin * Inclination.Sin)
                .RotatedAboutZ(new Angle(Node - satellite.Node));
            var (sin, cos) = Math.SinCos(satellite.Inclination);
            return new(x, cos * y + sin * z, cos * z - sin * y);
        }
    }
}
