using System.Runtime.CompilerServices;
using Handover.Core.Atmosphere;
using Handover.Core.Geometry;
using Handover.Core.Orbits;
using Handover.Core.Visibility;

namespace Handover.Core.Links;

/// <summary>A terminal as the link budget knows it: what it gets from a satellite, and what it needs.</summary>
public sealed class Receiver
{
    // So that the heaviest storm still leaves an SNR that has a logarithm.
    private const double MaxLossDb = 2000;

    private readonly PathLoss? pathLoss;

    /// <param name="site">Where the weather is.</param>
    public Receiver(
        LinkBudget budget, double gainDbi, double bandwidthMhz, double demandMbps, Weather? weather, GeodeticPoint site)
    {
        GainDbi = gainDbi;
        BandwidthMhz = bandwidthMhz;
        DemandMbps = demandMbps;
        Weather = weather;
        ClearSnrAtOneKm = budget.SnrAtOneKm(gainDbi);
        pathLoss = weather is null ? null : new PathLoss(weather, budget.FrequencyGhz, site);

        // Eq. (11), solved for γ.
        RequiredSnr = double.Exp2M1(demandMbps / bandwidthMhz);
    }

    public double GainDbi { get; }

    public double BandwidthMhz { get; }

    public double DemandMbps { get; }

    /// <summary>Null for a clear sky.</summary>
    public Weather? Weather { get; }

    /// <summary>The linear SNR at which the capacity equals the demand.</summary>
    public double RequiredSnr { get; }

    /// <summary>The linear SNR times the square of the range, with no weather.</summary>
    internal double ClearSnrAtOneKm { get; }

    /// <summary>Linear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Snr(in Sight sight) => Snr(sight.HeightKm, sight.RangeKm);

    public double LossDb(Angle elevation) => Math.Min(MaxLossDb, pathLoss?.TotalDb(new(Math.Max(0, elevation.Radians))) ?? 0);

    // Eq. (11): C = B log₂(1 + γ)
    public double CapacityMbps(double snr) => BandwidthMhz * Math.Log2(1 + snr);

    /// <summary>
    /// The first tick after <paramref name="from"/>, up to <paramref name="until"/>, at which a satellite starts or ceases to
    /// meet the demand; or infinity.
    /// </summary>
    public double NextChange(Course course, Ephemeris satellite, double from, double until) =>
        NextChange(course.Trajectory, satellite, from, until);

    internal double NextChange(in Trajectory terminal, Ephemeris satellite, double from, double until) => RequiredSnr > 0
        ? Crossing.Next(new MeetsDemand(this, terminal, satellite), from, until)
        : double.PositiveInfinity;

    /// <param name="heightKm">Of the satellite, above the terminal's horizontal plane.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Snr(double heightKm, double rangeKm)
    {
        var clearSky = ClearSnrAtOneKm / (rangeKm * rangeKm);
        return pathLoss is null ? clearSky : clearSky * WeatherGain(heightKm / rangeKm);
    }

    private double WeatherGain(double sinElevation) => Decibels.ToRatio(-LossDb(Angle.Asin(sinElevation)));

    // The margin is the range at which the demand would just be met, less the true range.
    private readonly struct MeetsDemand(Receiver receiver, Trajectory course, Ephemeris satellite) : ICondition
    {
        public Margin At(double time)
        {
            if (satellite.StateAt(time, out var state) != OrbitFault.None)
            {
                return new(-1, 1);
            }

            return Smooth(new(course.At(time), state)).UpTo(satellite.NextBreak(time) - time);
        }

        private Margin Smooth(in Sight sight)
        {
            var speedKmPerS = sight.VelocityKmPerS.Length;
            var accelerationKmPerS2 = satellite.MaxAccelerationKmPerS2 + course.MaxAccelerationKmPerS2;
            var spare = Math.Min(1e6, Math.Sqrt(receiver.Snr(sight) / receiver.RequiredSnr));
            var km = sight.RangeKm * (spare - 1);
            if (receiver.pathLoss is null)
            {
                return Margin.Of(km, -sight.RangeRateKmPerS, accelerationKmPerS2 + speedKmPerS * speedKmPerS / sight.RangeKm);
            }

            // Weather loss grows no faster than 1/sin(elevation), and free-space loss by 8.7 dB for a change of range by
            // itself.
            // Allow twice both slopes, and trust them for a small turn of the line of sight only.
            var sine = Math.Max(0.01, sight.SinElevation);
            var dbPerRad = 2 * (8.7 + receiver.LossDb(sight.Elevation) / sine);
            var turnRad = Math.Min(0.3 * sine, Math.Abs(2 * Decibels.FromRatio(spare)) / dbPerRad);
            var swingKmPerS = speedKmPerS + course.TurnRadPerS * sight.RangeKm;
            return new(km, Margin.Of(sight.RangeKm * turnRad, -swingKmPerS, accelerationKmPerS2).SafeS);
        }
    }
}
