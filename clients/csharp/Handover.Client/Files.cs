using Google.Protobuf;

namespace Handover.V1;

public sealed partial class TableFile
{
    /// <summary>A file of terminals, tracks, changes, gateways or MODCODs, for the server to read.</summary>
    public static TableFile Load(string path) =>
        new() { Name = Path.GetFileName(path), Content = UnsafeByteOperations.UnsafeWrap(File.ReadAllBytes(path)) };
}

public sealed partial class ElementFile
{
    /// <summary>A file of element sets or an ephemeris, for the server to read.</summary>
    public static ElementFile Load(string path) =>
        new() { Name = Path.GetFileName(path), Content = UnsafeByteOperations.UnsafeWrap(File.ReadAllBytes(path)) };
}
