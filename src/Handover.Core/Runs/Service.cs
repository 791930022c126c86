using Handover.Core.Candidates;
using Handover.Core.Policies;
using Handover.Core.Statistics;

namespace Handover.Core.Runs;

/// <summary>What a decision tells a terminal. A step reports those for which any of it changes.</summary>
/// <param name="Outage">None for a terminal that is served, or is not in the run.</param>
internal readonly record struct Status(int Satellite, OutageReason Outage, SatelliteTime? NextSwitch)
{
    public static Status Absent => new(Fleet.NoSatellite, OutageReason.None, null);
}

/// <summary>By row: each terminal's <see cref="Status"/> after the last step, and its figures. A free row is blank.</summary>
internal sealed class Service
{
    private int[] satellites = [];
    private byte[] outages = [];
    private SatelliteTime?[] nextSwitches = [];
    private StepCounts[] stepCounts = [];
    private ConnectionCounts[] connectionCounts = [];

    public ReadOnlyMemory<int> Satellites => satellites;

    public Status this[int row]
    {
        get => new(satellites[row], (OutageReason)outages[row], row < nextSwitches.Length ? nextSwitches[row] : null);
        set
        {
            satellites[row] = value.Satellite;
            outages[row] = (byte)value.Outage;
            if (row < nextSwitches.Length)
            {
                nextSwitches[row] = value.NextSwitch;
            }
        }
    }

    public ref StepCounts StepsOf(int row) => ref stepCounts[row];

    public ref ConnectionCounts ConnectionsOf(int row) => ref connectionCounts[row];

    public TerminalTally TallyOf(int row)
    {
        var steps = stepCounts[row];
        var connections = connectionCounts[row];
        var counts = new Counts(
            steps.Served,
            steps.Outage,
            steps.Shortfall,
            connections.Handovers,
            connections.Attaches,
            connections.Drops,
            steps.SnrSum)
        {
            Delivery = steps.Delivery,
        };
        return new(counts, connections.EndedS, connections.Since)
        {
            Connectivity = steps.Connectivity,
            TimeLeftS = steps.TimeLeftS,
        };
    }

    public void SetTally(int row, TerminalTally tally)
    {
        var (counts, endedS, since) = tally;
        stepCounts[row] = new()
        {
            Served = counts.ServedCount,
            Outage = counts.OutageCount,
            Shortfall = counts.ShortfallCount,
            SnrSum = counts.SnrSum,
            Delivery = counts.Delivery,
            TimeLeftS = tally.TimeLeftS,
            Connectivity = tally.Connectivity,
        };
        connectionCounts[row] = new(counts.HandoverCount, counts.AttachCount, counts.DropCount, endedS, since);
    }

    /// <summary>Adds blank rows.</summary>
    public void Reserve(int rowCount)
    {
        Column.Reserve(ref satellites, rowCount, Fleet.NoSatellite);
        Column.Reserve(ref outages, rowCount);
        Column.Reserve(ref stepCounts, rowCount);
        Column.Reserve(ref connectionCounts, rowCount);
    }

    /// <summary>Only a policy that plans needs this column.</summary>
    public void ReserveNextSwitches(int rowCount) => Column.Reserve(ref nextSwitches, rowCount);

    /// <summary>The part of a <see cref="TerminalTally"/> that every step adds to.</summary>
    internal struct StepCounts
    {
        public long Served;
        public long Outage;
        public long Shortfall;
        public double SnrSum;
        public Delivery Delivery;
        public float TimeLeftS;
        public Connectivity Connectivity;
    }

    /// <summary>The part that only a change of satellite touches.</summary>
    internal record struct ConnectionCounts(long Handovers, long Attaches, long Drops, double EndedS, double Since);
}
