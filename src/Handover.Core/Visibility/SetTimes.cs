using System.Numerics;
using System.Runtime.CompilerServices;
using Handover.Core.Geometry;

namespace Handover.Core.Visibility;

/// <summary>
/// Finds when many satellites sink below one terminal's mask, a processor's vector of them at a time. It serves the common
/// case alone: a <see cref="RegularOrbits">regular orbit</see>, and no exclusion but the mask. The elevation then falls
/// through the mask just once, so a correction to a good estimate cannot find a wrong root. One thread at a time may use it.
/// </summary>
/// <remarks>
/// An answer is the tick that <see cref="Crossing"/> finds or, now and then for a long pass, its neighbour.
/// </remarks>
internal sealed class SetTimes
{
    /// <summary>Stands for a time that must be found the general way.</summary>
    public const double Unknown = double.NaN;

    private const int MaxRounds = 5;

    // The error allowed is a third of a tick, and for a time left under this as much less as its square is.
    private const double ToleranceS = Crossing.TickS / 3;
    private const double LongPassS = 200;

    // Bounds on what the correction leaves out: the pull of the Earth's bulge, and the turning of gravity.
    private const double UnknownBendKmPerS2 = 3e-5;
    private const double GravityJerkKmPerS3 = 2e-5;

    // A terminal that is faster than an aircraft may chase a satellite, and see it peak twice.
    private const double MaxTurnRadPerS = 1e-4;
    private const double MaxClimbKmPerS = 0.05;

    // The links whose time is still being corrected: their places among the satellites, and all that is needed at that time.
    private int[] pending = [];
    private double[] timesLeftS = [];
    private double[] spareErrors = [];
    private Vec3Column positions = new();
    private Vec3Column velocities = new();
    private Vec3Column terminalPositions = new();
    private Vec3Column terminalVelocities = new();
    private Vec3Column ups = new();
    private Vec3Column upTurns = new();

    /// <summary>Whether <see cref="Find"/> can serve a terminal at all.</summary>
    public static bool Suits(in Trajectory terminal, FieldOfView fieldOfView) =>
        !fieldOfView.HasExclusions
        && terminal.TurnRadPerS < MaxTurnRadPerS
        && Math.Abs(terminal.Velocity.UpKmPerS) < MaxClimbKmPerS;

    /// <summary>
    /// Gives each satellite, all of which are visible now, its first tick below the mask, or <see cref="Unknown"/>.
    /// </summary>
    public void Find(in Trajectory terminal, double sinMask, Sky sky, ReadOnlySpan<int> satellites, Span<double> sets)
    {
        Reserve(satellites.Length + Vector<double>.Count);
        var states = sky.States;
        for (var i = 0; i < satellites.Length; i++)
        {
            pending[i] = i;
            positions.Set(i, states[satellites[i]].PositionKm);
            velocities.Set(i, states[satellites[i]].VelocityKmPerS);
        }

        var view = terminal.At(sky.Time);
        Estimate(view, sinMask, satellites.Length);
        sets.Fill(Unknown);
        for (int round = 0, count = satellites.Length; round < MaxRounds && count > 0; round++)
        {
            count = PlaceSatellites(sky, satellites, count);
            if (terminal.IsMoving)
            {
                PlaceTerminal(terminal, sky.Time, count);
            }

            Correct(terminal, view, sinMask, count);
            count = Accept(sky, satellites, sets, count);
        }
    }

    private void Reserve(int length)
    {
        if (pending.Length < length)
        {
            Column.Reserve(ref timesLeftS, length);
            Column.Reserve(ref spareErrors, length);
            positions.Reserve(length);
            velocities.Reserve(length);
            terminalPositions.Reserve(length);
            terminalVelocities.Reserve(length);
            ups.Reserve(length);
            upTurns.Reserve(length);
            Column.Reserve(ref pending, length);
        }
    }

    // On a sphere, the satellite sets where its height x along the terminal's vertical falls to
    //   x* = R cos²ε + sin ε √(P² − R² cos²ε).
    // On a circle, x(t) = x + (ẋ/ω) sin ωt + (ẍ/ω²)(1 − cos ωt), which is a quadratic in u = tan(ωt/2).
    private void Estimate(in Viewpoint view, double sinMask, int count)
    {
        var radiusKm = view.PositionKm.Length;
        var up = Vec3Lanes.Of(view.PositionKm / radiusKm);
        var turn = Vec3Lanes.Of(view.UpTurnPerS);
        var closestKm = Vector.Create(radiusKm * (1 - sinMask * sinMask));
        for (var i = 0; i < count; i += Vector<double>.Count)
        {
            var position = positions.From(i);
            var velocity = velocities.From(i);
            var orbitKm2 = position.Dot(position);
            var perOrbitKm2 = Vector<double>.One / orbitKm2;
            var rate2 = velocity.Dot(velocity) * perOrbitKm2;
            var heightKm = position.Dot(up);
            var excessKm = heightKm - closestKm - sinMask * Vector.SquareRoot(orbitKm2 - radiusKm * closestKm);
            var climb = velocity.Dot(up) + position.Dot(turn);

            // ẍ: the pull that keeps the orbit round, and the part of the Coriolis force that bends its track sideways.
            var pull = rate2 + Coriolis(velocity, position) * perOrbitKm2;
            var bend = Coriolis(velocity, up) - pull * heightKm + 2 * velocity.Dot(turn);

            // In w = u/ω: (ω² m + 2ẍ) w² + 2ẋ w + m = 0, where m = x − x*. Then t = 2 atan(u)/ω, by a Padé approximant.
            var a = rate2 * excessKm + 2 * bend;
            var w = -(climb + Vector.SquareRoot(Vector.MaxNative(Vector<double>.Zero, climb * climb - a * excessKm))) / a;
            var u2 = w * w * rate2;
            var timeS = w * (Vector.Create(210.0) + 110 * u2) / (Vector.Create(105.0) + u2 * (Vector.Create(90.0) + 9 * u2));
            Vector.MaxNative(timeS, Vector.Create(0.5)).CopyTo(timesLeftS, i);
        }
    }

    /// <summary>
    /// Puts each pending link's satellite where it is at that link's time. Returns how many have an orbit that allows it.
    /// </summary>
    private int PlaceSatellites(Sky sky, ReadOnlySpan<int> satellites, int count)
    {
        var orbits = sky.Regular;
        var kept = 0;
        for (var i = 0; i < count; i++)
        {
            var timeLeftS = timesLeftS[i];
            if (orbits.TryPlace(satellites[pending[i]], timeLeftS, out var position, out var velocity))
            {
                positions.Set(kept, position[0], position[1], position[2]);
                velocities.Set(kept, velocity[0], velocity[1], velocity[2]);
                timesLeftS[kept] = timeLeftS;
                pending[kept++] = pending[i];
            }
        }

        return kept;
    }

    private void PlaceTerminal(in Trajectory terminal, double now, int count)
    {
        for (var i = 0; i < count; i++)
        {
            var view = terminal.At(now + timesLeftS[i]);
            terminalPositions.Set(i, view.PositionKm);
            terminalVelocities.Set(i, view.VelocityKmPerS);
            ups.Set(i, view.Up);
            upTurns.Set(i, view.UpTurnPerS);
        }
    }

    // The margin f = height − range·sin ε is taken as a parabola, and each time moves to where that falls through zero.
    private void Correct(in Trajectory terminal, in Viewpoint view, double sinMask, int count)
    {
        var isMoving = terminal.IsMoving;
        var unknownBend = Vector.Create(UnknownBendKmPerS2 + 3 * terminal.MaxAccelerationKmPerS2);
        for (var i = 0; i < count; i += Vector<double>.Count)
        {
            var position = positions.From(i);
            var satelliteVelocity = velocities.From(i);
            var up = isMoving ? ups.From(i) : Vec3Lanes.Of(view.Up);
            var turn = isMoving ? upTurns.From(i) : default;
            var offset = position - (isMoving ? terminalPositions.From(i) : Vec3Lanes.Of(view.PositionKm));
            var velocity = isMoving ? satelliteVelocity - terminalVelocities.From(i) : satelliteVelocity;
            var acceleration = Acceleration(position, satelliteVelocity);

            var range = Vector.SquareRoot(offset.Dot(offset));
            var perRange = Vector<double>.One / range;
            var rangeRate = offset.Dot(velocity) * perRange;
            var rangeBend = (velocity.Dot(velocity) + offset.Dot(acceleration) - rangeRate * rangeRate) * perRange;
            var margin = offset.Dot(up) - sinMask * range;
            var slope = velocity.Dot(up) + offset.Dot(turn) - sinMask * rangeRate;
            var bend = acceleration.Dot(up) + 2 * velocity.Dot(turn) - sinMask * rangeBend;

            var fall = Vector.SquareRoot(Vector.MaxNative(Vector<double>.Zero, slope * slope - 2 * margin * bend));
            var step = 2 * margin / (fall - slope);
            var timeLeft = new Vector<double>(timesLeftS, i) + step;
            timeLeft.CopyTo(timesLeftS, i);

            // What the parabola leaves out, over the rate of fall, is the error.
            var jerk = Vector.Create(GravityJerkKmPerS3) + 3 * sinMask * Vector.Abs(rangeRate * rangeBend) * perRange;
            var errorKm = step * step * (0.5 * unknownBend + 1.0 / 6 * jerk * Vector.Abs(step));
            var share = Vector.MinNative(Vector<double>.One, timeLeft * (1 / LongPassS));
            (ToleranceS * share * share * fall - errorKm).CopyTo(spareErrors, i);
        }
    }

    /// <summary>Hands over the times that are good enough. Returns how many are still pending.</summary>
    private int Accept(Sky sky, ReadOnlySpan<int> satellites, Span<double> sets, int count)
    {
        // A time on the timeline is too large to take the last digits of a time left, so those are counted from a tick.
        var tick = Crossing.TickAtOrBefore(sky.Time);
        var sinceTickS = sky.Time - tick;
        var orbits = sky.Regular;
        var kept = 0;
        for (var i = 0; i < count; i++)
        {
            if (!(spareErrors[i] > 0))
            {
                timesLeftS[kept] = timesLeftS[i];
                pending[kept++] = pending[i];
            }
            else if (orbits.LastsFor(satellites[pending[i]], timesLeftS[i]))
            {
                sets[pending[i]] = tick + (Crossing.TickAtOrBefore(sinceTickS + timesLeftS[i]) + Crossing.TickS);
            }
        }

        return kept;
    }

    // −2Ω × v, along some direction.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Coriolis(Vec3Lanes velocity, Vec3Lanes along) =>
        2 * Earth.SpinRadPerS * (velocity.Y * along.X - velocity.X * along.Y);

    // In the Earth-fixed frame: gravity, and the Coriolis and centrifugal forces.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec3Lanes Acceleration(Vec3Lanes position, Vec3Lanes velocity)
    {
        var radius2 = position.Dot(position);
        var gravity = Vector.Create(-Earth.MuKm3PerS2) / (radius2 * Vector.SquareRoot(radius2));
        var outward = gravity + Vector.Create(Earth.SpinRadPerS * Earth.SpinRadPerS);
        return new(
            outward * position.X + 2 * Earth.SpinRadPerS * velocity.Y,
            outward * position.Y - 2 * Earth.SpinRadPerS * velocity.X,
            gravity * position.Z);
    }
}
