using Handover.Core.Policies;
using Handover.Server.Runs;

namespace Handover.Server.Memory;

/// <summary>
/// The most live memory that each kind of work takes, in bytes. Every figure is here, and the benchmark
/// <c>memory</c> prints each estimate beside what it measures.
/// </summary>
internal static class MemoryEstimate
{
    public const long Design = 8 << 20;

    // A request: for each of its bytes, and for each message or list item in it.
    private const long PerProtobufByte = 3;
    private const long PerJsonByte = 10;
    private const long PerEntry = 160;

    // A scenario that has been read. A change is a terminal as a scenario, a timeline, a track or a step states it.
    private const long PerScenario = 64 << 10;
    private const long PerFileByte = 8;
    private const long PerCompressedFileByte = 64;
    private const long PerTableCell = 48;
    private const long PerTableRow = 700;
    private const long PerChange = 300;
    private const long PerScheduleRow = 100;
    private const long PerChoice = 200;
    private const long PerOrbit = 300;
    private const long PerSample = 56;
    private const long PerHorizonPoint = 64;
    private const long PerIdCharacter = 2;

    // The engine. Any run may meet overload, in which it looks at every link, so links count under every policy.
    private const long PerTerminal = 600;
    private const long PerLink = 16;
    private const long MorePerSharedLink = 36;
    private const long PerFeederLink = 120;
    private const long PerDeparture = 240;
    private const long PerSatellite = 3400;
    private const long MorePerHighSatellite = 20_000;

    // A plan: for each link, and for each span or cell of its window, of which there are at most so many.
    private const long PerPlannedLink = 100;
    private const long PerCell = 60;
    private const long MostCells = 8_000_000;

    // Results: as Core gives them, and serialised without their ids.
    private const long PerDecision = 160;
    private const long PerEncodedDecision = 130;
    private const long PerSummarizedTerminal = 260;
    private const long PerPreviewedTerminal = 300;
    private const long PerCandidate = 360;
    private const long PerAssignedItem = 160;
    private const long PerPassOfLink = 300;
    private const long PerDescribedSatellite = 400;
    private const long PerJsonReplyByte = 20;

    // A report: for each sample of a link, each satellite in each frame, and each byte of the compressed recording.
    private const long PerRecordedLink = 80;
    private const long PerRecordedPlace = 20;
    private const long PerRecordedByte = 4;
    private const long PerPage = 8 << 20;

    // In Redis.
    private const long PerStoredTerminal = 200;
    private const long PerStoredSatellite = 30;

    public static long Request(long byteCount, long entryCount) => PerProtobufByte * byteCount + PerEntry * entryCount;

    public static long JsonRequest(long byteCount, long entryCount) => PerJsonByte * byteCount + PerEntry * entryCount;

    /// <param name="byteCount">Of the reply in protobuf.</param>
    public static long JsonReply(long byteCount) => PerJsonReplyByte * byteCount;

    public static long Changes(long count) => PerChange * count;

    /// <summary>Below every estimate of work on so many listed terminals.</summary>
    public static long LeastWork(long terminalCount) => (PerChange + PerTerminal) * terminalCount;

    /// <summary>Reading a scenario, and holding it.</summary>
    public static long Scenario(ScenarioSize size) => PerScenario
        + PerFileByte * size.FileBytes
        + PerCompressedFileByte * size.CompressedFileBytes
        + PerTableCell * size.TableCellCount
        + PerTableRow * size.TableRowCount
        + PerChange * size.ChangeCount
        + PerOrbit * size.SatelliteCount
        + PerSample * size.SampleCount
        + size.KeptFileBytes
        + PerHorizonPoint * size.HorizonPointCount
        + PerIdCharacter * size.IdLength;

    public static long Description(ScenarioSize size) => Scenario(size) + PerDescribedSatellite * size.SatelliteCount;

    public static long Positions(ScenarioSize size) => Description(size) + Sky(size);

    public static long Links(ScenarioSize size) =>
        Scenario(size) + PerTerminal * size.TerminalCount + PerFeederLink * size.FeederLinkCount + Sky(size);

    public static long Passes(ScenarioSize size) => Links(size) + PerPassOfLink * size.LinkCount;

    public static long Summary(long terminalCount) => PerSummarizedTerminal * terminalCount;

    /// <param name="mostBytes">That the recording may take once it is compressed.</param>
    public static long Recording(long linkCount, long placeCount, long mostBytes) =>
        PerPage + PerRecordedLink * linkCount + PerRecordedPlace * placeCount + PerRecordedByte * mostBytes;

    public static long Assignment(long terminalCount, long satelliteCount) => PerAssignedItem * (terminalCount + satelliteCount);

    /// <summary>Beyond what <see cref="LiveRun"/> has for a step.</summary>
    public static long Preview(ScenarioSize size, int candidateCount) => PerPreviewedTerminal * size.TerminalCount
        + PerCandidate * Math.Min(size.LinkCount, candidateCount * size.TerminalCount)
        + size.IdLength;

    /// <param name="replyCount">How many steps' decisions may be on their way at once.</param>
    public static long Simulation(ScenarioSize size, int replyCount) => Run(size)
        + Math.Max(Summary(size.TerminalCount + size.DepartedCount), replyCount == 0 ? 0 : PerDecision * size.TerminalCount)
        + replyCount * Reply(size);

    /// <summary>A schedule that has been read, and the choices of one of its steps.</summary>
    public static long Schedule(long rowCount, long terminalCount) => PerScheduleRow * rowCount + PerChoice * terminalCount;

    /// <summary>With room for its largest step, so that no step is refused because others have filled the server.</summary>
    public static long LiveRun(ScenarioSize size) =>
        Run(size) + PerDecision * size.TerminalCount + Reply(size) + KeptReplies(size);

    /// <summary>In Redis, where a new snapshot is written beside the old one.</summary>
    public static long Stored(ScenarioSize size) =>
        2 * (PerStoredTerminal * (size.TerminalCount + size.DepartedCount)
            + PerStoredSatellite * size.SatelliteCount + KeptReplies(size));

    private static long KeptReplies(ScenarioSize size) =>
        Math.Clamp(RecentReplies.MaxBytes, Reply(size), RecentReplies.MaxCount * Reply(size));

    private static long Reply(ScenarioSize size) => PerEncodedDecision * size.TerminalCount + size.IdLength;

    private static long Sky(ScenarioSize size) =>
        PerSatellite * size.SatelliteCount + MorePerHighSatellite * size.HighSatelliteCount;

    private static long Engine(ScenarioSize size) => PerTerminal * size.TerminalCount
        + (PerLink + (size.SharesBandwidth ? MorePerSharedLink : 0)) * size.LinkCount
        + PerFeederLink * size.FeederLinkCount
        + PerDeparture * size.DepartedCount
        + Sky(size);

    private static long Run(ScenarioSize size) => Scenario(size) + Engine(size) + size.Policy switch
    {
        PolicyKind.LookAhead => Sky(size) + Plan(size),

        // Two live policies run ahead, and a copy of either goes on to the end.
        PolicyKind.Planned => 3 * Engine(size) + 2 * (Sky(size) + Plan(size)),
        _ => 0,
    };

    private static long Plan(ScenarioSize size)
    {
        var cellCount = Math.Min(size.SatelliteCount, size.LinkCount) * size.PlanStepCount;
        var spanCount = size.LinkCount * size.PlanPassCount;
        return PerPlannedLink * size.LinkCount + PerCell * (long)Math.Min(MostCells, cellCount + spanCount);
    }
}
