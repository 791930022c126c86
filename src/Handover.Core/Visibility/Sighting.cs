using Handover.Core.Orbits;

namespace Handover.Core.Visibility;

/// <summary>
/// What is known of a pass under way. It stays true for as long as the observer keeps to its course.
/// </summary>
/// <param name="Until">The satellite is visible up to this time.</param>
/// <param name="Sets">Whether it sets then; if not, the search merely stopped there.</param>
public readonly record struct Sighting(int Satellite, bool Sets, double Until)
{
    public static Sighting None => new(-1, true, double.NegativeInfinity);

    /// <summary>Follows a satellite that is visible now.</summary>
    public static Sighting Find(Observer observer, int satellite, Ephemeris ephemeris, double now, double capS) =>
        Find(observer.Course.Trajectory, observer.FieldOfView, satellite, ephemeris, now, capS);

    /// <summary>Whether this still tells the satellite's time left.</summary>
    public bool Covers(int satellite, double now, double capS) =>
        Satellite == satellite && Until > (Sets ? now : now + capS);

    /// <summary>𝒯 of the paper.</summary>
    public double TimeLeftS(double now, double capS) => double.MinNative(Until - now, capS);

    // Looking twice as far as needed spares a search at every step for a satellite that never sets.
    internal static Sighting Find(
        in Trajectory terminal, FieldOfView fieldOfView, int satellite, Ephemeris ephemeris, double now, double capS)
    {
        var limit = now + 2 * capS;
        var set = fieldOfView.NextChange(terminal, ephemeris, now, limit);
        return new(satellite, double.IsFinite(set), Math.Min(set, limit));
    }
}
