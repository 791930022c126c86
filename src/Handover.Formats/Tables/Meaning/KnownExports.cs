namespace Handover.Formats.Tables.Meaning;

/// <summary>
/// Exports whose headers leave out a unit that their publishers document. Each is told by a set of its headers.
/// </summary>
internal static class KnownExports
{
    public static bool IsFlightradar(Layout layout) => HasAll(layout, "utc", "callsign", "position", "altitude");

    /// <summary>The unit of an altitude whose header names none, and whose export it is.</summary>
    public static (string Unit, string Source)? AltitudeUnit(Layout layout, Column column) =>
        layout.Names[column.Index] switch
        {
            "altitude" when IsFlightradar(layout) => ("ft", "Flightradar24"),
            "altitude" when HasAll(layout, "minhorizon", "lng") => ("m", "SatNOGS"),

            // Tools that convert OpenSky's data to feet keep "geoaltitude", but rename "baroaltitude" to "altitude".
            "geoaltitude" or "baroaltitude" when HasAll(layout, "icao24") && !HasAll(layout, "altitude") => ("m", "OpenSky"),
            "altgeom" or "altbaro" => ("ft", "readsb"),
            _ => null,
        };

    private static bool HasAll(Layout layout, params string[] names) => names.All(layout.Names.Contains);
}
