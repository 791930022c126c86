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

    private static readonly double LeastGasSine = Angle.FromDegrees(5).Sin;

    private readonly LinkBudget budget;
    private readonly PathLoss? pathLoss;

    // I/C, linear.
    private readonly double interference;

    /// <param name="site">Where the weather is.</param>
    public Receiver(
        LinkBudget budget, double gainDbi, double bandwidthMhz, double demandMbps, Weather? weather, GeodeticPoint site)
    {
        this.budget = budget;
        GainDbi = gainDbi;
        BandwidthMhz = bandwidthMhz;
        DemandMbps = demandMbps;
        Weather = weather;
        ClearSnrAtOneKm = budget.SnrAtOneKm(gainDbi);
        pathLoss = weather is null ? null : new PathLoss(weather, budget.FrequencyGhz, site);
        interference = budget.CarrierToInterferenceDb is { } db ? Decibels.ToRatio(-db) : 0;
        IsFreeSpace = weather is null && budget is { ZenithGasLossDb: 0, ScanLossExponent: 0, CarrierToInterferenceDb: null };
        LeastSnr = budget.Modcods?.LeastSnr ?? 0;

        // Eq. (11), solved for γ.
        RequiredSnr = budget.Modcods?.SnrFor(demandMbps, bandwidthMhz) ?? double.Exp2M1(demandMbps / bandwidthMhz);
    }

    public double GainDbi { get; }

    public double BandwidthMhz { get; }

    public double DemandMbps { get; }

    /// <summary>Null for a clear sky.</summary>
    public Weather? Weather { get; }

    /// <summary>The least linear SNR at which the capacity meets the demand.</summary>
    public double RequiredSnr { get; }

    /// <summary>Below this linear SNR, a link carries nothing.</summary>
    internal double LeastSnr { get; }

    /// <summary>Whether the SNR depends on the range alone.</summary>
    internal bool IsFreeSpace { get; }

    /// <summary>The linear SNR times the square of the range, in free space.</summary>
    internal double ClearSnrAtOneKm { get; }

    /// <summary>Linear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Snr(in Sight sight) => Snr(sight.HeightKm, sight.RangeKm);

    /// <summary>What the weather takes.</summary>
    public double LossDb(Angle elevation) => Math.Min(MaxLossDb, pathLoss?.TotalDb(new(Math.Max(0, elevation.Radians))) ?? 0);

    public double CapacityMbps(double snr) => BandwidthMhz * Efficiency(snr);

    /// <summary>
    /// The first tick after <paramref name="from"/>, up to <paramref name="until"/>, at which a satellite starts or ceases to
    /// meet the demand; or infinity.
    /// </summary>
    public double NextChange(Course course, Ephemeris satellite, double from, double until) =>
        NextCrossing(RequiredSnr, course.Trajectory, satellite, from, until);

    /// <summary>As <see cref="NextChange"/>, for the time at which a link's SNR passes some linear threshold.</summary>
    internal double NextCrossing(double snr, in Trajectory terminal, Ephemeris satellite, double from, double until)
    {
        // 1/SINR = 1/SNR + 1/(C/I), solved for the SNR. No SNR is enough for a threshold above C/I.
        var withoutInterference = snr / (1 - snr * interference);
        return withoutInterference is > 0 and < double.PositiveInfinity
            ? Crossing.Next(new IsAbove(withoutInterference, this, terminal, satellite), from, until)
            : double.PositiveInfinity;
    }

    // Eq. (11): C / B = log₂(1 + γ)
    /// <summary>η, in Mbps for each MHz.</summary>
    internal double Efficiency(double snr) => budget.Modcods?.EfficiencyAt(snr) ?? Math.Log2(1 + snr);

    /// <summary>D/η: the bandwidth that carries the demand.</summary>
    internal double NeedMhz(double snr) => DemandMbps > 0 ? DemandMbps / Efficiency(snr) : 0;

    /// <param name="heightKm">Of the satellite, above the terminal's horizontal plane.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Snr(double heightKm, double rangeKm)
    {
        if (IsFreeSpace)
        {
            return ClearSnrAtOneKm / (rangeKm * rangeKm);
        }

        var snr = SnrWithoutInterference(heightKm, rangeKm);
        return snr / (1 + snr * interference);
    }

    private double SnrWithoutInterference(double heightKm, double rangeKm)
    {
        var freeSpace = ClearSnrAtOneKm / (rangeKm * rangeKm);
        return IsFreeSpace ? freeSpace : freeSpace * Decibels.ToRatio(-TotalLossDb(heightKm / rangeKm));
    }

    private double TotalLossDb(double sinElevation)
    {
        var weatherDb = pathLoss is null ? 0 : LossDb(Angle.Asin(sinElevation));
        var gasDb = budget.ZenithGasLossDb / Math.Max(LeastGasSine, sinElevation);
        var scanDb = budget.ScanLossExponent > 0 ? -budget.ScanLossExponent * Decibels.FromRatio(Math.Max(0, sinElevation)) : 0;
        return Math.Min(MaxLossDb, weatherDb + gasDb + scanDb);
    }

    // The margin is the range at which the SNR would just meet the threshold, less the true range.
    private readonly struct IsAbove(double threshold, Receiver receiver, Trajectory course, Ephemeris satellite) : ICondition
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
            var spare = Math.Min(1e6, Math.Sqrt(receiver.SnrWithoutInterference(sight.HeightKm, sight.RangeKm) / threshold));
            var km = sight.RangeKm * (spare - 1);
            if (receiver.IsFreeSpace)
            {
                return Margin.Of(km, -sight.RangeRateKmPerS, accelerationKmPerS2 + speedKmPerS * speedKmPerS / sight.RangeKm);
            }

            // Weather and gas loss grow no faster than 1/sin(elevation), scan loss by 4.35 n cot(elevation) dB a radian,
            // and free-space loss by 8.7 dB for a change of range by itself.
            // Allow twice these slopes, and trust them for a small turn of the line of sight only.
            var sine = Math.Max(0.01, sight.SinElevation);
            var dbPerRad = 2 * (8.7 + (receiver.TotalLossDb(sight.SinElevation) + 4.35 * receiver.budget.ScanLossExponent) / sine);
            var turnRad = Math.Min(0.3 * sine, Math.Abs(2 * Decibels.FromRatio(spare)) / dbPerRad);
            var swingKmPerS = speedKmPerS + course.TurnRadPerS * sight.RangeKm;
            return new(km, Margin.Of(sight.RangeKm * turnRad, -swingKmPerS, accelerationKmPerS2).SafeS);
        }
    }
}
