using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Handover.Core.Visibility;

namespace Handover.Core.Candidates;

/// <summary>
/// The ends of passes that the general root finder has found under one sky. Those lie on a fixed grid of ticks, so
/// remembering one or finding it again cannot change an answer. Different rows may be used at the same time.
/// </summary>
/// <param name="capS">Where time left is cut off.</param>
internal sealed class PassCache(Sky sky, double capS)
{
    private readonly double capS = capS;
    private Entry[] entries = [];
    private double now = double.NegativeInfinity;

    public Sky Sky => sky;

    /// <summary>
    /// Moves the sky. What was found at one time says nothing of an earlier one, as may follow a step that was given up.
    /// </summary>
    public void MoveTo(double time, int rowCount, CancellationToken cancellation)
    {
        if (time < now)
        {
            Array.Clear(entries);
        }

        now = time;
        Column.Reserve(ref entries, rowCount);
        sky.MoveTo(time, cancellation);
    }

    /// <summary>What is known for a row's site; nothing, if it has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row Of(int row, in Site site)
    {
        ref var entry = ref entries[row];
        if (entry.SiteVersion != site.Version)
        {
            entry = new() { SiteVersion = site.Version, Latest = Sighting.None };
        }

        return new(this, ref entry);
    }

    /// <summary>One terminal's part of the cache. Its satellites must be visible now.</summary>
    internal readonly ref struct Row
    {
        private readonly PassCache cache;
        private readonly ref Entry entry;

        public Row(PassCache cache, ref Entry entry)
        {
            this.cache = cache;
            this.entry = ref entry;
        }

        /// <summary>The pass of a link that is weighed on its own, which is mostly the serving one.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref readonly Sighting Follow(in Site site, int satellite)
        {
            if (!entry.Latest.Covers(satellite, cache.now, cache.capS))
            {
                entry.Latest = Find(site, satellite, keep: false);
            }

            return ref entry.Latest;
        }

        /// <param name="keep">Whether it is slow enough to find that it is worth its memory.</param>
        public Sighting Find(in Site site, int satellite, bool keep)
        {
            var passes = CollectionsMarshal.AsSpan(entry.Slow?.Passes);
            foreach (var pass in passes)
            {
                if (pass.Covers(satellite, cache.now, cache.capS))
                {
                    return pass;
                }
            }

            var found = Sighting.Find(
                site.Trajectory, site.FieldOfView, satellite, cache.Sky.Ephemerides[satellite], cache.now, cache.capS);
            if (keep)
            {
                Keep(found);
            }

            return found;
        }

        /// <summary>
        /// When the satellite of a pass ceases to give the SNR that the site needs, which it does now; at least as far
        /// ahead as asked.
        /// </summary>
        public double StrongUntil(in Site site, double requiredSnr, Sighting pass, double aheadS)
        {
            var met = entry.Slow?.Strong ?? Sighting.None;
            if (!met.Covers(pass.Satellite, cache.now, aheadS))
            {
                var end = site.Receiver.NextCrossing(
                    requiredSnr, site.Trajectory, cache.Sky.Ephemerides[pass.Satellite], cache.now, pass.Until);
                met = new(pass.Satellite, double.IsFinite(end), Math.Min(end, pass.Until));
                if (!site.Receiver.IsFreeSpace)
                {
                    (entry.Slow ??= new()).Strong = met;
                }
            }

            return met.Until;
        }

        // In the place of a pass that is over, if there is one.
        private void Keep(Sighting found)
        {
            var passes = (entry.Slow ??= new()).Passes;
            foreach (ref var pass in CollectionsMarshal.AsSpan(passes))
            {
                if (!pass.Covers(pass.Satellite, cache.now, cache.capS))
                {
                    pass = found;
                    return;
                }
            }

            passes.Add(found);
        }
    }

    internal struct Entry
    {
        public long SiteVersion;
        public Sighting Latest;

        /// <summary>Null for most terminals.</summary>
        public SlowSearches? Slow;
    }

    /// <summary>
    /// For what takes microseconds to find: passes behind a skyline or of a high orbit, and fades in weather.
    /// </summary>
    internal sealed class SlowSearches
    {
        public List<Sighting> Passes { get; } = [];

        /// <summary>When a satellite ceases to give the SNR that is needed, or how far it is known to.</summary>
        public Sighting Strong { get; set; } = Sighting.None;
    }
}
