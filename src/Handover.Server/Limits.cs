namespace Handover.Server;

/// <summary>Past any of these, a call fails at once with RESOURCE_EXHAUSTED. In a cluster, each node keeps its own.</summary>
public sealed record Limits
{
    /// <summary>In a run at once.</summary>
    public int MaxTerminals { get; init; } = 2_000_000;

    /// <summary>To a constellation or a design.</summary>
    public int MaxSatellites { get; init; } = 100_000;

    public int MaxMessageMib { get; init; } = 256;

    /// <summary>To a range of time.</summary>
    public int MaxDays { get; init; } = 366;

    /// <summary>Live runs in memory.</summary>
    public int MaxRuns { get; init; } = 256;

    /// <summary>Calls of WatchRun at once.</summary>
    public int MaxWatchers { get; init; } = 1000;

    /// <summary>Designs, listings, simulations, sweeps and long live steps at once.</summary>
    public int MaxSolves { get; init; } = 16;

    /// <summary>A run expires after this long with no stream attached and no call.</summary>
    public int IdleTimeoutS { get; init; } = 900;

    /// <summary>For all calls and live runs together. Null takes most of what the process has.</summary>
    public int? MaxMemoryMib { get; init; }

    /// <summary>For how many terminals that have left a run their own figures are kept. Past that, nothing fails.</summary>
    internal int MaxDepartedTerminals { get => field > 0 ? field : MaxTerminals; init; }

    internal int MaxMessageBytes => MaxMessageMib << 20;

    /// <summary>
    /// Nested messages and list items in one request. An empty one takes two bytes to send and up to a hundred times that to hold,
    /// so a request's size alone does not bound its memory.
    /// </summary>
    internal long MaxEntries => 4L * MaxTerminals + MaxSatellites;
}
