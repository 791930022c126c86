namespace Handover.Core.Statistics;

/// <summary>A run's figures so far, in memory that does not grow with its length.</summary>
/// <param name="connectionTerminalCount">For how many terminals, the first to join, each connection is kept.</param>
public sealed class RunTally(int satelliteCount, int connectionTerminalCount = 0)
{
    internal const int MaxConnectionsPerTerminal = 1000;

    private const int MaxStretchCount = 256;
    private const int OutageReasonCount = 6;
    private const int ClassCount = 256;

    private readonly long[] outageByReason = new long[OutageReasonCount];
    private long[] loadSums = new long[satelliteCount];
    private int[] peakLoads = new int[satelliteCount];

    // Of the step being counted, and the columns that it will need if satellites have joined.
    private int[] loads = [];
    private (long[] LoadSums, int[] PeakLoads) longer = ([], []);

    public long StepCount { get; set; }

    public double FirstTime { get; set; }

    public double LastTime { get; set; }

    /// <summary>Terminal-steps, by the number of the outage's reason.</summary>
    public long[] OutageByReason { get => outageByReason; init => value.CopyTo(outageByReason, 0); }

    public long[] ServedByClass { get; init; } = new long[ClassCount];

    public long[] OutageByClass { get; init; } = new long[ClassCount];

    /// <summary>Served terminal-steps, by satellite.</summary>
    public long[] LoadSums { get => loadSums; init => loadSums = value; }

    public int[] PeakLoads { get => peakLoads; init => peakLoads = value; }

    public List<Stretch> Stretches { get; init; } = [];

    public TimeHistogram SolveTimes { get; init; } = new();

    /// <summary>Of the served terminal-steps.</summary>
    public ThroughputHistogram Throughputs { get; init; } = new();

    /// <summary>Times that a satellite served someone in two consecutive steps, through different gateways.</summary>
    public long FeederHandoverCount { get; set; }

    /// <summary>By join number: the connections that have ended, for each terminal whose connections are kept.</summary>
    internal List<Connection>[] Connections { get; } =
        [.. Enumerable.Range(0, connectionTerminalCount).Select(_ => new List<Connection>())];

    /// <summary>A copy that shares nothing, without the connections.</summary>
    internal RunTally Copy() => new(0)
    {
        StepCount = StepCount,
        FirstTime = FirstTime,
        LastTime = LastTime,
        OutageByReason = [.. OutageByReason],
        ServedByClass = [.. ServedByClass],
        OutageByClass = [.. OutageByClass],
        LoadSums = [.. LoadSums],
        PeakLoads = [.. PeakLoads],
        Stretches = [.. Stretches],
        SolveTimes = new() { Bins = [.. SolveTimes.Bins], TotalMs = SolveTimes.TotalMs },
        Throughputs = new() { Counts = [.. Throughputs.Counts], SumsMbps = [.. Throughputs.SumsMbps] },
        FeederHandoverCount = FeederHandoverCount,
    };

    /// <summary>Sets aside the memory for a step with this many satellites.</summary>
    internal void Reserve(int fleetSize)
    {
        Column.Reserve(ref loads, fleetSize);
        Stretches.EnsureCapacity(MaxStretchCount);
        if (fleetSize > loadSums.Length)
        {
            longer = (new long[fleetSize], new int[fleetSize]);
        }
    }

    internal void BeginStep(int fleetSize)
    {
        Array.Clear(loads);
        if (fleetSize > loadSums.Length)
        {
            loadSums.CopyTo(longer.LoadSums, 0);
            peakLoads.CopyTo(longer.PeakLoads, 0);
            (loadSums, peakLoads) = longer;
        }
    }

    internal void AddConnection(long joinNumber, Connection connection)
    {
        if (joinNumber < Connections.Length && Connections[joinNumber].Count < MaxConnectionsPerTerminal)
        {
            Connections[joinNumber].Add(connection);
        }
    }

    internal void CountServed(int priority, int satellite, double throughputMbps)
    {
        Throughputs.Add(throughputMbps);
        ServedByClass[priority]++;
        loads[satellite]++;
    }

    internal void CountOutage(int priority, int reason)
    {
        OutageByClass[priority]++;
        OutageByReason[reason]++;
    }

    internal void EndStep(double time, Counts totals, TimeSpan solveTime)
    {
        for (var satellite = 0; satellite < loadSums.Length; satellite++)
        {
            loadSums[satellite] += loads[satellite];
            peakLoads[satellite] = Math.Max(peakLoads[satellite], loads[satellite]);
        }

        FirstTime = StepCount == 0 ? time : FirstTime;
        LastTime = time;
        StepCount++;
        SolveTimes.Add(solveTime);
        AddStretch(new(time, 1, totals));
    }

    private static Stretch Join(Stretch a, Stretch b) => new(a.Start, a.StepCount + b.StepCount, a.Counts + b.Counts);

    // When there is no room for another stretch, each pair becomes one, twice as long.
    private void AddStretch(Stretch step)
    {
        if (Stretches.Count > 0 && Stretches[^1].StepCount < Stretches[0].StepCount)
        {
            Stretches[^1] = Join(Stretches[^1], step);
            return;
        }

        if (Stretches.Count == MaxStretchCount)
        {
            for (var i = 0; i < MaxStretchCount / 2; i++)
            {
                Stretches[i] = Join(Stretches[2 * i], Stretches[2 * i + 1]);
            }

            Stretches.RemoveRange(MaxStretchCount / 2, MaxStretchCount / 2);
        }

        Stretches.Add(step);
    }
}
