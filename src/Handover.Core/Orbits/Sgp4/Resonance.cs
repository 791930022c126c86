namespace Handover.Core.Orbits.Sgp4;

/// <summary>
/// Integrates a resonant orbit's mean motion and longitude from the epoch, in fixed steps of half a day. The steps are
/// remembered, so a time months away costs no more than the epoch, and the order of calls cannot change an answer.
/// </summary>
internal sealed class Resonance
{
    private const double StepMinutes = 720;

    // Fifty years either way, which bounds the memory at 1.5 MB a direction.
    private const int MostSteps = 36_525;

    private readonly ResonantField field;
    private readonly double siderealAtEpoch;
    private readonly double driftBeyondMeanMotion;

    // A published array is never written again. Threads that extend one at the same moment compute the same values.
    private Knot[] forwards;
    private Knot[] backwards;

    /// <param name="driftRate">The rate of the resonant longitude under all the other secular effects.</param>
    public Resonance(ResonantField field, in MeanOrbit epoch, double siderealAtEpoch, double driftRate)
    {
        this.field = field;
        this.siderealAtEpoch = siderealAtEpoch;
        driftBeyondMeanMotion = driftRate - epoch.MeanMotion;
        var longitude = field.Longitude(epoch.MeanAnomaly, epoch.ArgumentOfPerigee, epoch.Node - siderealAtEpoch);
        forwards = [KnotAt(0, longitude, epoch.MeanMotion)];
        backwards = forwards;
    }

    public bool TryApply<T>(ref MeanOrbits<T> orbit, double minutes)
        where T : struct, ILanes<T>
    {
        var steps = Math.Abs(minutes) / StepMinutes;
        if (!(steps < MostSteps))
        {
            return false;
        }

        var step = Math.CopySign(StepMinutes, minutes);
        var knot = Reach(ref step > 0 ? ref forwards : ref backwards, (int)steps, step);
        var (longitude, meanMotion) = knot.After(minutes - (int)steps * step);
        var sidereal = siderealAtEpoch + SiderealTime.RadiansPerMinute * minutes;
        orbit.MeanAnomaly = longitude - field.Longitude(0, orbit.ArgumentOfPerigee.First, orbit.Node.First - sidereal);
        orbit.SemiMajorAxis = Wgs72.SemiMajorAxis(meanMotion);
        return meanMotion > 0;
    }

    private Knot Reach(ref Knot[] remembered, int index, double step)
    {
        var knots = Volatile.Read(ref remembered);
        if (index >= knots.Length)
        {
            var known = knots.Length;
            Array.Resize(ref knots, Math.Min(2 * index + 8, MostSteps));
            for (var i = known; i < knots.Length; i++)
            {
                var (longitude, meanMotion) = knots[i - 1].After(step);
                knots[i] = KnotAt(i * step, longitude, meanMotion);
            }

            Volatile.Write(ref remembered, knots);
        }

        return knots[index];
    }

    // λ̇ = n + drift,  n̈ = λ̇ ∂ṅ/∂λ
    private Knot KnotAt(double minutes, double longitude, double meanMotion)
    {
        var (pull, slope) = field.At(longitude, minutes);
        var longitudeRate = meanMotion + driftBeyondMeanMotion;
        return new(longitude, longitudeRate, meanMotion, pull, slope * longitudeRate);
    }

    private readonly record struct Knot(
        double Longitude, double LongitudeRate, double MeanMotion, double Pull, double PullRate)
    {
        // λ + λ̇ t + ṅ t²/2,  n + ṅ t + n̈ t²/2
        public (double Longitude, double MeanMotion) After(double t) =>
            (Longitude + LongitudeRate * t + Pull * (t * t / 2), MeanMotion + Pull * t + PullRate * (t * t / 2));
    }
}
