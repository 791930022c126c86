using Handover.Core.Geometry;
using Handover.Core.Orbits;

namespace Handover.Core.Visibility;

/// <summary>All satellites of a constellation at one instant. Between moves, any number of threads may read it.</summary>
public sealed class Sky
{
    private readonly Workers workers;
    private readonly OrbitState[] states;
    private readonly OrbitFault[] faults;
    private readonly SkyIndex index;

    public Sky(Constellation constellation, Workers workers)
    {
        this.workers = workers;
        Constellation = constellation;
        Ephemerides = [.. constellation.Satellites.Select(satellite => new Ephemeris(satellite.Orbit))];
        Regular = new(constellation, Ephemerides);
        states = new OrbitState[constellation.Count];
        faults = new OrbitFault[constellation.Count];
        index = new(Ephemerides);
    }

    public Ephemeris[] Ephemerides { get; }

    public double Time { get; private set; }

    /// <summary>A state means nothing where there is a fault.</summary>
    public ReadOnlySpan<OrbitState> States => states;

    public ReadOnlySpan<OrbitFault> Faults => faults;

    internal Constellation Constellation { get; }

    internal RegularOrbits Regular { get; }

    public void MoveTo(double time) => MoveTo(time, default);

    /// <summary>Lists every satellite at or above the mask, and a few more, but none with a fault.</summary>
    public void Near(Course course, Angle mask, List<int> found) => Near(course.Trajectory, mask, found);

    internal void MoveTo(double time, CancellationToken cancellation)
    {
        Time = time;
        Regular.MoveTo(time);
        workers.ForRanges(states.Length, 2048, Place, cancellation);
        index.Build(states, faults);
    }

    internal void Near(in Trajectory terminal, Angle mask, List<int> found) =>
        index.Near(terminal, mask, Time, 0, found);

    private void Place(int start, int end)
    {
        for (var i = start; i < end; i++)
        {
            if (Regular.TryPlace(i, 0, out var position, out var velocity))
            {
                states[i] = new(new(position[0], position[1], position[2]), new(velocity[0], velocity[1], velocity[2]));
                faults[i] = OrbitFault.None;
            }
            else
            {
                faults[i] = Ephemerides[i].StateAt(Time, out states[i]);
            }
        }
    }
}
