using Handover.Core.Geometry;

namespace Handover.Core.Atmosphere;

/// <summary>
/// What the weather over one site takes from a link. Every loss is finite and continuous in elevation, but rain loss
/// need not fall all the way to the zenith. Immutable, and cheap enough to build anew for each step of a moving terminal.
/// </summary>
public sealed class PathLoss(Weather weather, double frequencyGhz, GeodeticPoint site)
{
    private readonly RainPath? rain =
        weather.RainRateMmPerH > 0 && weather.RainHeightKm > site.AltitudeKm
            ? new RainPath(weather, frequencyGhz, site)
            : null;

    private readonly CloudLayer cloud = new(weather.CloudLiquidKgPerM2, frequencyGhz);
    private readonly double extraDb = weather.ExtraLossDb;

    /// <summary>Rain, cloud and the extra loss together.</summary>
    public double TotalDb(Angle elevation) => RainDb(elevation) + CloudDb(elevation) + extraDb;

    /// <summary>By ITU-R P.838-3 and P.618-13. Below the horizon it is the loss at the horizon.</summary>
    public double RainDb(Angle elevation) => rain?.LossDb(elevation) ?? 0;

    /// <summary>By ITU-R P.840-8. Below 5° it is the loss at 5°.</summary>
    public double CloudDb(Angle elevation) => cloud.LossDb(elevation);
}
