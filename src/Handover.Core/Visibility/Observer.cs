using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Visibility;

/// <summary>A terminal as geometry knows it: where it goes, and which part of the sky it may use.</summary>
public sealed class Observer
{
    /// <param name="mask">From 0 to a right angle.</param>
    /// <param name="minGeoArcAngle">Zero for no exclusion.</param>
    public Observer(Course course, Angle mask, HorizonProfile? horizon = null, Angle minGeoArcAngle = default)
        : this(course, new FieldOfView(mask, horizon ?? HorizonProfile.Open, minGeoArcAngle))
    {
    }

    internal Observer(Course course, FieldOfView fieldOfView)
    {
        Course = course;
        FieldOfView = fieldOfView;
    }

    public Course Course { get; }

    public Angle Mask => FieldOfView.Mask;

    public HorizonProfile Horizon => FieldOfView.Horizon;

    public Angle MinGeoArcAngle => FieldOfView.MinGeoArcAngle;

    internal FieldOfView FieldOfView { get; }

    /// <summary>What hides a satellite, if anything does.</summary>
    public Reason Obstruction(in Viewpoint view, in Sight sight) => FieldOfView.Obstruction(view, sight);

    /// <summary>By how much a satellite is visible: it holds exactly where there is no <see cref="Obstruction"/>.</summary>
    public Margin MarginAt(Ephemeris satellite, double time) => FieldOfView.MarginAt(Course.Trajectory, satellite, time);

    /// <summary>
    /// The first tick after <paramref name="from"/>, up to <paramref name="until"/>, at which a satellite rises or sets;
    /// or infinity.
    /// </summary>
    public double NextChange(Ephemeris satellite, double from, double until) =>
        FieldOfView.NextChange(Course.Trajectory, satellite, from, until);
}
