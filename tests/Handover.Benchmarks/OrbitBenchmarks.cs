using System.Runtime.Intrinsics;
using Handover.Core.Orbits.Sgp4;

namespace Handover.Benchmarks;

internal static class OrbitBenchmarks
{
    private const int TimeCount = 8;
    private const int SpacingS = 32;

    public static async Task PassesAsync()
    {
        var scenario = Workload.Starlink([Sites.At("luxembourg", 49.6, 6.1)], 1);
        scenario.DurationS = 86_400;
        using var node = await Node.StartAsync();
        using var client = new HandoverClient(node.GrpcUrl);
        var ours = new Timings();
        var passCount = 0;
        for (var round = 0; round < 5; round++)
        {
            passCount = await ours.TimeAsync(
                () => client.ListPassesAsync(new() { Scenario = scenario }).Select(reply => reply.Passes.Count).SumAsync().AsTask());
        }

        Console.WriteLine($"A day over one site through gRPC, file included, {passCount:N0} passes: {ours}");
        if (await Baselines.RunAsync("passes", Workload.StarlinkPath!, "49.6", "6.1") is [var sampleCount, var sampleS])
        {
            var wholeS = sampleS * scenario.ToCore().Constellation.Count / sampleCount;
            Console.WriteLine(
                $"  Skyfield's find_events, scaled up from {sampleCount} satellites: {wholeS:N0} s; " +
                $"{1000 * wholeS / ours.MedianMs:N0} times ours");
        }
    }

    /// <summary>Every satellite at eight times, as in fitting the segments of an ephemeris.</summary>
    public static async Task Sgp4Async()
    {
        if (!Workload.IsReal)
        {
            Console.WriteLine("Skipped: it needs the element sets in ../shared/data.");
            return;
        }

        var scenario = Workload.Starlink([], 1).ToCore();
        Sgp4Orbit[] orbits = [.. scenario.Constellation.Satellites.Select(satellite => (Sgp4Orbit)satellite.Orbit)];
        double[] times = [.. Enumerable.Range(0, TimeCount).Select(i => scenario.TimeOfStep(SpacingS * i))];
        var stateCount = orbits.Length * TimeCount;
        var isWide = Vector512.IsHardwareAccelerated;
        Console.WriteLine($"Million states a second on one core, in the best round by processor time; {(isWide ? Lanes512.Count : Lanes.Count)} lanes.");

        Report("Earth-fixed positions, eight times a call", BestS(Together(orbits, times)));
        Report("Earth-fixed positions, one time a call", BestS(OneByOne(orbits, times)));
        if (ReleasedSgp4.Round(orbits, times) is { } released)
        {
            Report("Earth-fixed positions, by the release's build", BestS(released));
        }

        Report("TEME positions and velocities", BestS(isWide ? Teme<Lanes512>(orbits, times) : Teme<Lanes>(orbits, times)));
        if (await Baselines.RunHeyokaAsync(Workload.StarlinkPath!, $"{TimeCount}", $"{SpacingS}") is [var strictS, var fastMathS])
        {
            Report("TEME positions and velocities, by heyoka", strictS);
            Report("TEME positions and velocities, by heyoka with fast_math", fastMathS);
        }

        Console.WriteLine($"{InterpolatedRate(scenario) / 1e6,6:F1}  Earth-fixed states interpolated at 1 s steps, fitting included");

        void Report(string what, double roundS) => Console.WriteLine($"{stateCount / roundS / 1e6,6:F1}  {what}");
    }

    private static Action Together(IOrbit[] orbits, double[] times)
    {
        var km = new Vec3[orbits.Length * TimeCount];
        var faults = new OrbitFault[km.Length];
        return () =>
        {
            for (var i = 0; i < orbits.Length; i++)
            {
                orbits[i].Locate(times, km.AsSpan(i * TimeCount, TimeCount), faults.AsSpan(i * TimeCount, TimeCount));
            }
        };
    }

    private static Action OneByOne(IOrbit[] orbits, double[] times) => () =>
    {
        foreach (var orbit in orbits)
        {
            foreach (var time in times)
            {
                orbit.Locate(time, out _);
            }
        }
    };

    // As heyoka does it: from minutes after each epoch to an array of all states, each with its error code.
    private static Action Teme<T>(Sgp4Orbit[] orbits, double[] times)
        where T : struct, ILanes<T>
    {
        double[] minutes = [.. orbits.SelectMany(orbit => times.Select(time => (time - Timeline.ToSeconds(orbit.Epoch)) / 60))];
        var states = new (T Faults, Vec3s<T> Km, Vec3s<T> KmPerS)[minutes.Length / T.Count];
        return () =>
        {
            for (var i = 0; i < states.Length; i++)
            {
                ref var state = ref states[i];
                var first = i * T.Count;
                state.Faults = orbits[first / TimeCount].Propagate(T.Load(minutes.AsSpan(first)), out state.Km, out state.KmPerS);
            }
        };
    }

    private static double InterpolatedRate(Scenario scenario)
    {
        Ephemeris[] ephemerides = [.. scenario.Constellation.Satellites.Select(satellite => new Ephemeris(satellite.Orbit))];
        var step = 0;

        // A round is as long as a low satellite's segment, so each has one fit for every satellite.
        const int StepCount = 256;
        return ephemerides.Length * StepCount / BestS(() =>
        {
            for (var end = step + StepCount; step < end; step++)
            {
                var time = scenario.TimeOfStep(step);
                foreach (var ephemeris in ephemerides)
                {
                    ephemeris.StateAt(time, out _);
                }
            }
        });
    }

    // In processor time, since other programs would interrupt the long rounds more often than the short ones.
    private static double BestS(Action round)
    {
        var roundsS = new List<double>();
        while (roundsS.Sum() < 3)
        {
            var started = Environment.CpuUsage.TotalTime;
            round();
            roundsS.Add((Environment.CpuUsage.TotalTime - started).TotalSeconds);
        }

        return roundsS.Min();
    }
}
