namespace Handover.Core;

public enum NoticeKind
{
    UnreadableRecord = 1,
    DuplicateRecord,
    SuspectRecord,
    OrbitFault,
    StaleElements,
    ModelRange,
    UnusedChanges,
    SuspectTable,
    LookAlikeIds,
    FoldedHistory,
    Lapse,
    DefaultCapacity,
    PartlyMeasured,
    SuspectSchedule = 15,
    FewerServed,
}

/// <summary>Something that stops nothing, but that the user should know. The message is complete by itself.</summary>
public sealed record Notice(NoticeKind Kind, string Message, string SatelliteId = "", string File = "", int Line = 0);
