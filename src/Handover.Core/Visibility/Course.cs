using Handover.Core.Geometry;

namespace Handover.Core.Visibility;

/// <summary>Where a terminal is at one instant, Earth-fixed, and how that is changing.</summary>
public readonly record struct Viewpoint(Vec3 PositionKm, Vec3 Up, Vec3 VelocityKmPerS, Vec3 UpTurnPerS);

/// <summary>
/// A terminal's path: from a place at a time, along a great circle at constant speed; or nowhere, with no velocity.
/// </summary>
public sealed class Course
{
    public const double MaxAltitudeKm = 99;

    private readonly Trajectory trajectory;

    /// <param name="since">When the terminal is at <paramref name="place"/>.</param>
    public Course(GeodeticPoint place, Velocity velocity = default, double since = 0) =>
        trajectory = new(place, velocity, since);

    internal Course(in Trajectory trajectory) => this.trajectory = trajectory;

    public GeodeticPoint Place => trajectory.Place;

    public Velocity Velocity => trajectory.Velocity;

    public double Since => trajectory.Since;

    public bool IsMoving => trajectory.IsMoving;

    /// <summary>How fast the terminal's vertical turns.</summary>
    public double TurnRadPerS => trajectory.TurnRadPerS;

    public double MaxAccelerationKmPerS2 => trajectory.MaxAccelerationKmPerS2;

    internal ref readonly Trajectory Trajectory => ref trajectory;

    public Viewpoint At(double time) => trajectory.At(time);

    public GeodeticPoint PlaceAt(double time) => trajectory.PlaceAt(time);

    /// <summary>
    /// The velocity that keeps to this course from where the terminal is by then; the bearing changes along a great circle.
    /// </summary>
    public Velocity VelocityAt(double time) => trajectory.VelocityAt(time);
}
