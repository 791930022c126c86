namespace Handover.Core.Design;

/// <summary>
/// A goal needs more satellites than are allowed, or than can be searched. The message says what to change.
/// </summary>
public sealed class DesignTooLargeException(string message) : Exception(message);
