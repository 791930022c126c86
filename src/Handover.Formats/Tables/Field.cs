namespace Handover.Formats.Tables;

/// <summary>Something that a column can hold, and the headers that people give it.</summary>
/// <param name="Stems">Lower-case letters alone, the preferred first. A header is a stem and then, optionally, a
/// unit.</param>
/// <param name="Units">The factor that takes each unit to the one in <paramref name="Name"/>.</param>
internal sealed record Field(string Name, string[] Stems, Dictionary<string, double> Units)
{
    public const double Foot = 0.3048;

    private const string Degrees = "deg degs degree degrees dd decimal decimaldegrees decimaldeg dec decdeg dms d";
    private const string Masks =
        "minelevation minimumelevation minelev minel elevationmask mask minhorizon minelevationangle maskangle "
            + "elevationcutoff";

    private const string Thresholds =
        "esn0 espern0 esno esperno requiredesn0 requiredespern0 idealesn0 idealespern0 idealesperno requiredsnr threshold";

    // A barometric altitude is a pressure, which can be hundreds of metres from the height.
    private const string Altitudes = "altitude alt height ele elevation elev "
        + "geoaltitude geometricaltitude geomaltitude altitudegeometric altgeom geoalt gpsaltitude gpsalt gnssaltitude "
        + "siteelevation stationelevation groundelevation sitealtitude stationaltitude "
        + "ellipsoidalheight ellipsoidheight hae baroaltitude barometricaltitude altitudebarometric altbaro baroalt "
        + "pressurealtitude";

    public static Field Id { get; } = new(
        "id",
        Words("id terminalid terminal siteid stationid userid name terminalname sitename stationname site station "
            + "mmsi icao24 callsign flightid trackid vessel ship flight label city "
            + "mmsinumber mmsino ssvid icao icaoaddress icaohex hex hexident imo imonumber imei deviceid vehicleid "
            + "vesselid shipid "
            + "aircraftid unitid assetid trackerid trajectoryid trajid nodeid registration tailnumber "
            + "vesselname shipname devicename vehiclename trackname device vehicle aircraft"),
        []);

    public static Field Time { get; } = new(
        "time",
        Words("time timestamp datetime utc basedatetime unixtime epoch date utcg gmt zulu unix timeposition ts when t"),
        Scale(("iso iso8601 isoymd unix epoch s sec seconds ms millis us ns", 1)));

    /// <summary>Latitude and longitude in one cell.</summary>
    public static Field Position { get; } = new(
        "position",
        Words("latlon latlong latlng latitudelongitude lonlat longlat lnglat longitudelatitude "
            + "position coordinates coordinate coords wkt geometry geom location geolocation gps pos point"),
        Scale((Degrees, 1)));

    /// <summary>The day, where it has a column of its own beside the time.</summary>
    public static Field Date { get; } = new("date", Words("date day"), []);

    public static Field Horizon { get; } =
        new("horizon", Words("horizon horizonprofile horizonmask skyline"), Scale((Degrees, 1)));

    /// <summary>The one that a schedule gives a terminal.</summary>
    public static Field Satellite { get; } = new(
        "satellite",
        Words("satellite satelliteid satid sat servingsatellite servingsat connectedsatellite chosensatellite "
            + "noradcatid noradid norad catalognumber cataloguenumber satellitename satname"),
        []);

    /// <summary>In a table of gateways, it is the id.</summary>
    public static Field Gateway { get; } = new("gateway", Words("gatewayid gateway gatewayname"), []);

    /// <summary>In the order of <see cref="Tables.Quantity"/>.</summary>
    public static IReadOnlyList<Field> Numbers { get; } =
    [
        .. new Field[]
        {
            Number("latitude_deg", "latitude lat y", Coordinate("n degn north degreesnorth"), -90, 90),
            Number("longitude_deg", "longitude lon long lng x", Coordinate("e dege east degreeseast"), -180, 360),
            Number("altitude_m", Altitudes, Length(1), -12_000, 99_000) with { UnitIsDoubtful = true },
            Number("demand_mbps", "demand", Rate(), 0, double.MaxValue) with { UnitIsDoubtful = true },
            Number("elapsed_s", "elapsed", Scale(("s sec seconds", 1), ("ms", 1e-3), ("min", 60), ("h", 3600)), 0,
                366 * 86_400),
            Number("priority", "priority prio priorityclass", [], 0, 255),
            Number("gain_dbi", "gain terminalgain antennagain", Scale(("dbi db", 1)), -100, 200),
            Number("bandwidth_mhz", "bandwidth", Scale(("mhz", 1), ("hz", 1e-6), ("khz", 1e-3), ("ghz", 1e3)), 1e-6, 1e6)
                with { UnitIsDoubtful = true },
            Number("min_elevation_deg", Masks, Angle(), 0, 90),
            Number("min_geo_arc_angle_deg", "mingeoarcangle geoarcangle", Angle(), 0, 60),
            Number("velocity_east_m_per_s", "velocityeast east", Speed(), -100_000, 100_000) with { UnitIsDoubtful = true },
            Number("velocity_north_m_per_s", "velocitynorth north", Speed(), -100_000,
                100_000) with { UnitIsDoubtful = true },
            Number("velocity_up_m_per_s", "velocityup up", Speed(), -100_000, 100_000) with { UnitIsDoubtful = true },
            Number("rain_rate_mm_per_h", "rainrate", Scale(("mmperh mmh mmperhr mmhr", 1), ("inperh inperhr", 25.4)),
                0, 1000),
            Number("rain_height_km", "rainheight", Length(1e-3), 0, 20),
            Number("rain_exceedance_percent", "rainexceedance", Scale(("percent pct", 1)), 1e-6, 100),
            Number("polarization_tilt_deg", "polarizationtilt polarisationtilt", Angle(), 0, 90),
            Number("cloud_liquid_kg_per_m2", "cloudliquid", Scale(("kgperm2 kgm2", 1), ("gperm2", 1e-3)), 0, 100),
            Number("extra_loss_db", "extraloss", Scale(("db", 1)), 0, 1000),
            Number("antenna_count", "antennacount antennas numantennas nantennas numberofantennas", [], 0, int.MaxValue),
            Number("in_service", "inservice", [], 0, 1),
            Number("esn0_db", Thresholds, Scale(("db", 1)), -100, 200),
            Number("efficiency_bit_per_symbol", "efficiency spectralefficiency", Efficiency(), 1e-6, 100),
        }.Select((field, index) => field with { Quantity = (Quantity)index }),
    ];

    public static IReadOnlyList<Field> All { get; } = [Id, Time, Date, Position, Horizon, Satellite, Gateway, .. Numbers];

    public static Field Latitude => Of(Tables.Quantity.LatitudeDeg);

    public static Field Longitude => Of(Tables.Quantity.LongitudeDeg);

    public static Field Altitude => Of(Tables.Quantity.AltitudeM);

    public static Field Elapsed => Of(Tables.Quantity.ElapsedS);

    public static Field[] Velocity =>
        [Of(Tables.Quantity.VelocityEastMPerS), Of(Tables.Quantity.VelocityNorthMPerS), Of(Tables.Quantity.VelocityUpMPerS)];

    public bool IsCoordinate => Quantity is Tables.Quantity.LatitudeDeg or Tables.Quantity.LongitudeDeg;

    public Quantity? Quantity { get; private init; }

    public double Min { get; private init; }

    public double Max { get; private init; }

    /// <summary>Several units are in common use, so a header that names none gets a warning.</summary>
    public bool UnitIsDoubtful { get; private init; }

    public static Field Of(Quantity quantity) => Numbers[(int)quantity];

    // There is one of each field, and rows look them up often.
    public bool Equals(Field? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);

    /// <summary>
    /// Whether a stem means something else, or too many things, unless one of this field's units follows it.
    /// </summary>
    public static bool NeedsUnit(string stem) => stem is "elevation" or "elev" or "east" or "north" or "up";

    private static Field Number(string name, string stems, Dictionary<string, double> units, double min, double max) =>
        new(name, Words(stems), units) { Min = min, Max = max };

    private static Dictionary<string, double> Angle(string more = "") =>
        Scale(($"{Degrees} {more}", 1), ("rad radians", 180 / Math.PI));

    private static Dictionary<string, double> Coordinate(string more) =>
        new([.. Angle(more),
            .. Scale(("e7", 1e-7), ("e6 microdeg microdegrees", 1e-6), ("semicircles", 180.0 / (1L << 31)))]);

    private static Dictionary<string, double> Length(double metre) =>
        Scale(("m meter meters metre metres", metre), ("km", 1000 * metre), ("ft feet foot", Foot * metre));

    private static Dictionary<string, double> Rate() =>
        Scale(("mbps mbitpers mbits", 1), ("bps bitpers", 1e-6), ("kbps kbitpers", 1e-3), ("gbps gbitpers", 1e3));

    // The bandwidth is taken as the symbol rate.
    private static Dictionary<string, double> Efficiency() =>
        Scale(("bitpersymbol bitspersymbol bitpersym bitspersym bitpersperhz bitspersperhz bpsperhz", 1));

    private static Dictionary<string, double> Speed() =>
        Scale(("mpers mps ms", 1), ("kmperh kmh kph", 1 / 3.6), ("kt kts kn knots", 1852 / 3600.0),
            ("ftpermin fpm", Foot / 60));

    private static Dictionary<string, double> Scale(params (string Units, double Factor)[] groups) =>
        groups.SelectMany(group => Words(group.Units).Select(unit => (unit, group.Factor))).ToDictionary();

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
