using Handover.Core.Geometry;

namespace Handover.Core.Visibility;

/// <summary>The geostationary arc, or as much of it as is above a terminal's horizontal plane.</summary>
public static class GeoArc
{
    public const double RadiusKm = 42_164.17;

    /// <summary>
    /// The least angle between the line of sight and the arc; a right angle at most, and where the arc is out of view.
    /// </summary>
    public static Angle AngleFrom(in Viewpoint view, in Sight sight)
    {
        // In the equatorial plane, the arc is in view within some angle either side of the terminal's meridian.
        var outward = view.Up with { Z = 0 };
        var cosSpan = view.Up.Dot(view.PositionKm) / (RadiusKm * outward.Length);
        if (!(cosSpan < 1))
        {
            return Angle.Right;
        }

        var fromKm = view.PositionKm;
        var look = sight.OffsetKm / sight.RangeKm;
        var meridian = outward.Normalized();
        var sideways = new Vec3(-meridian.Y, meridian.X, 0) * Math.Sqrt(1 - cosSpan * cosSpan);
        var cosBest = Math.Max(
            CosAngleTo(meridian * cosSpan + sideways, out _), CosAngleTo(meridian * cosSpan - sideways, out _));

        // The nearest point lies in the direction of look + position·cos α/range, which is a strong contraction.
        var point = meridian;
        var cos = CosAngleTo(point, out var rangeKm);
        for (var round = 0; round < 5; round++)
        {
            point = ((look + fromKm * (cos / rangeKm)) with { Z = 0 }).Normalized();
            cos = CosAngleTo(point, out rangeKm);
        }

        return Angle.Acos(Math.Max(0, point.Dot(meridian) >= cosSpan ? Math.Max(cos, cosBest) : cosBest));

        double CosAngleTo(Vec3 direction, out double distanceKm)
        {
            var offsetKm = direction * RadiusKm - fromKm;
            distanceKm = offsetKm.Length;
            return look.Dot(offsetKm) / distanceKm;
        }
    }
}
