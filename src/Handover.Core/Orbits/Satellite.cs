namespace Handover.Core.Orbits;

/// <param name="Id">
/// Unique in its constellation: <c>p3s7</c> in a Walker shell, the catalogue number for an element set.
/// </param>
/// <param name="Name">For people; it may be empty or repeated.</param>
public sealed record Satellite(string Id, string Name, IOrbit Orbit);
