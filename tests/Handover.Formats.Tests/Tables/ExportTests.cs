using System.IO.Compression;
using System.Text;
using Handover.Formats.Tables;

namespace Handover.Formats.Tests.Tables;

/// <summary>
/// The layouts of other programs. Every site is "a" at 33.5° S, 70.25° W, and every fix is there at noon UTC.
/// </summary>
public sealed class ExportTests
{
    private const string Point = "<Point><coordinates>-70.25,-33.5,0</coordinates></Point>";

    private static readonly DateTime Noon = new(2026, 3, 26, 12, 0, 0, DateTimeKind.Utc);

    public static TheoryData<string> Sites =>
    [
        "id,lat,N/S,lon,E/W\na,33.5,S,70.25,W",
        "id,lat,lon,lon_hemisphere,lat_hemisphere\na,33.5,70.25,West,south",
        "id,GPSLatitudeRef,GPSLatitude,GPSLongitudeRef,GPSLongitude\na,S,33.5,W,70.25",
        "id,lat,dir,lon,dir\na,33.5,S,70.25,W",
        "id,lat,,lon,\na,33.5,S,70.25,W",
        "id,Lat,Lat N/S,Lon,Lon E/W\na,-33.5,S,-70.25,W",
        "id,lat,lon,hemisphere\na,33.5,70.25,SW",
        "id,lat,lon,wind_dir\na,-33.5,-70.25,N",
        "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW,City\n33,30,0,S,70,15,0,W,a",
        "id,Lat Deg,Min,Sec,Dir,Long Deg,Min,Sec,Dir\na,33,29,60,S,70,15,0,W",
        "call_sign|lat_degrees|lat_minutes|long_degrees|long_minutes\na|-33|30.0|-70|15.0",
        "id,South Latitude,Longitude (°W)\na,33.5,70.25",
        "id,lat_deg_south,lon (positive west)\na,33.5,70.25",
        "id,\"Latitude (+N, -S)\",Longitude (west negative)\na,-33.5,-70.25",
        "id,Lat (N/S),Lon (E/W)\na,33.5 S,70.25 W",
        "id,lat,W. Long.\na,-33.5,70.25W",
        "id,latitudeE7,longitudeE7\na,-335000000,-702500000",
        "id,lat,lon\na,33-30-00S,070-15-00W",
        "```csv\nid,lat,lon\na,(33.5),70.25-\n```\n",
        "id,lat,lon\na,－３３．５,-７０.２５",
        """[{"id":"a","lat":-33.5,"lon":-70.25,"note":"NaN \" NaN","score":NaN}]""",
        "id,Lat (°),Lat (′),N/S,Lon W (deg),Lon W (min),Lon W (sec)\na,33,30,S,70,14,60",
        "id,lat,wlon\na,-33.5,70.25",
        "id,lat_lon\na,\"-33.5, -70.25\"",
        "id,WKT\na,POINT (-70.25 -33.5)",
        "id,coordinates\na,33°30'S 70°15'W",
        "id,lat,lon\n,deg,deg\na,-33.5,-70.25",
        "Site name   Lat (deg)   Lon (deg)   Owner\na           -33.5       -70.25      Blue Sky Ltd",
        "id Lat (deg) Lon (deg)\na -33.5 -70.25",
        "id    note      lat     lon\n----  --------  ------  ------\na               -33.5   -70.25",
        "id lat  lon\na -33.5  -70.25",
        """{"data":{"count":1,"items":[{"id":"a","location":{"lat":-33.5,"lng":-70.25},"owner":{"id":"b"}}]},"tags":[{"id":1}]}""",
        """{"center":{"lat":0,"lon":0},"sites":[{"name":"a","lat":"-33.5","lon":"-70.25"}]}""",
        """{"regions":[{"name":"south","sites":[{"name":"a","geometry":{"type":"Point","coordinates":[-70.25,-33.5]}}]}]}""",
        """{"id":["a"],"lat":[-33.5],"lon":[-70.25]}""",
        """{"id":{"0":"a"},"lat":{"0":-33.5},"lon":{"0":-70.25}}""",
        """{"columns":["id","lat","lon"],"data":[["a",-33.5,-70.25]]}""",
        """[["id","lat","lon"],["a",-33.5,-70.25]]""",
        """{"id":"a","lat":-33.5,"lon":-70.25}""",
        """<gpx><wpt lon="-70.25" lat="-33.5"><name>a</name></wpt></gpx>""",
        $"\n<?xml version=\"1.0\"?><kml><Folder><Folder><Placemark><name>a</name><MultiGeometry>{Point}</MultiGeometry></Placemark></Folder></Folder></kml>",
        """<sites><site name="a"><lat>-33.5</lat><lon>-70.25</lon></site></sites>""",
    ];

    public static TheoryData<string> Fixes =>
    [
        "name,mmsi,t,lat,lon\n,a,2026-03-26 12:00,-33.5,-70.25",
        "callsign,device_id,ts,lat,lon\nb,a,1774526400000000,-33.5,-70.25",
        "id,Local Time,Time (GMT),lat,lon\na,2026-03-26 09:00,2026-03-26 12:00,-33.5,-70.25",
        "id,time,timestamp,lat,lon\na,2026-03-26 09:00,1774526400,-33.5,-70.25",
        "id,datetime,UTCDateTime,lat,lon\na,2026-03-26 09:00,2026-03-26 12:00,-33.5,-70.25",
        "id,Local Date,Local Time,UTC Date,UTC Time,lat,lon\na,2026-03-27,01:00,2026-03-26,12:00,-33.5,-70.25",
        "id,Time,UTC,lat,lon\na,2026-03-27 01:00,12:00:00,-33.5,-70.25",
        "id,Time (UTC-3),lat,lon\na,2026-03-26 09:00,-33.5,-70.25",
        "id,time_jst,lat,lon\na,2026-03-26 21:00,-33.5,-70.25",
        "id,local_time,utc_offset,lat,lon\na,2026-03-26 17:30,5.5,-33.5,-70.25",
        "id,time,tz_offset_min,lat,lon\na,2026-03-26 09:00,-180,-33.5,-70.25",
        "id,time,timezone,lat,lon\na,2026-03-26T12:00Z,CET,-33.5,-70.25",
        "id,time,UTC,lat,lon\na,2026-03-26 14:00,+02:00,-33.5,-70.25",
        "id,year,month,day,hour,minute,second,lat,lon\na,2026,3,26,12,0,0,-33.5,-70.25",
        "id   Time (UTCG)               Lat (deg)   Lon (deg)\na    26 Mar 2026 12:00:00.000   -33.5      -70.25",
        """{"vehicles":[{"id":"a","name":"b","points":[{"t":1774526400,"lat":-33.5,"lon":-70.25}]}]}""",
        """{"id":"a","time":"2030-01-01","points":[{"timestamp":1774526400,"lat":-33.5,"lon":-70.25}]}""",
        "{\"id\":\"a\",\"t\":1774526400,\"lat\":-33.5,\"lon\":-70.25}\n{\"id\":\"a\",\"t\":1774526400,\"lat\":-33.5,\"lon\":-70.25}\n",
        """{"type":"Feature","properties":{"name":"a","coordTimes":["2026-03-26T12:00Z"]},"geometry":{"type":"LineString","coordinates":[[-70.25,-33.5]]}}""",
        """<gpx><wpt lat="1" lon="1"/><trk><name>a</name><trkseg><trkpt lat="-33.5" lon="-70.25"><time>2026-03-26T12:00Z</time></trkpt></trkseg></trk></gpx>""",
        $"<kml><Folder><name>a</name><Placemark><name>1</name><TimeStamp><when>2026-03-26T12:00Z</when></TimeStamp>{Point}</Placemark></Folder></kml>",
    ];

    [Theory]
    [MemberData(nameof(Sites))]
    public void A_site_is_read_the_same_in_any_layout(string text) => AssertIsTheOne(Terminals(text));

    [Theory]
    [MemberData(nameof(Fixes))]
    public void A_fix_is_read_the_same_in_any_layout(string text) => Assert.Equal(Noon, AssertIsTheOne(Tracks(text)).Time);

    [Theory]
    [InlineData("2026-03-26 13:00:00.000000001 +0100 CET m=+0.0042")]
    [InlineData("2026-03-26T13:00+01:00[Europe/Paris]")]
    [InlineData("Thu Mar 26 2026 13:00:00 GMT+0100 (Central European Standard Time)")]
    [InlineData("Thu Mar 26 12:00:00 UTC 2026")]
    [InlineData("26/Mar/2026:12:00:00 +0000")]
    [InlineData("26 Mar 2026 12:00:00.000 UTCG")]
    [InlineData("2026:03:26 12:00:00")]
    [InlineData("2026-085T12:00:00Z")]
    [InlineData("2026-03-26 11:59:60")]
    [InlineData("2026-03-25T24:00:00-12:00")]
    [InlineData("2026-03-26_12-00-00")]
    [InlineData("2026-03-26 21:00 JST")]
    [InlineData("12:00:00 26.03.2026")]
    [InlineData("20260326 12:00:00")]
    [InlineData("1774526400000000000")]
    public void Programs_spellings_of_a_time_give_the_same_instant(string text) =>
        Assert.Equal(Noon, TimeReader.ParseUnambiguous(text));

    [Theory]
    [InlineData("alt,alt_unit", "1000,ft")]
    [InlineData("altitude,units", "0.3048,km")]
    [InlineData("altitude", "1000 ft")]
    [InlineData("Altitude MSL (ft)", "1000")]
    [InlineData("baro_altitude_m,geo_altitude_m", "200,304.8")]
    [InlineData("hex,alt_baro,alt_geom", "a,900,1000")]
    public void An_altitude_takes_its_unit_from_wherever_it_stands(string header, string cells)
    {
        var table = Terminals($"lat,lon,{header}\n1,2,{cells}");

        Assert.Equal(304.8, table.Rows[0][Quantity.AltitudeM]!.Value, 1e-9);
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("time,lat,lat_dir,lon\n2026-03-26 12:00,-3,N,4", "may lie on either side")]
    [InlineData("time,lat,lat_dir,lon\n2026-03-26 12:00,3,S,4\n2026-03-26 12:01,3,,4", "line 3: the hemisphere of lat")]
    [InlineData("local time,lat,lon\n2026-03-26 12:00,3,4", "does not tell its offset")]
    [InlineData("time,time zone,lat,lon\n2026-07-26 12:00,CET,3,4", "\"CET\", which does not tell its offset")]
    [InlineData("time,coordinates\n2026-03-26 12:00,\"3.5,4.5\"",
        "latitude and then longitude, or longitude and then latitude")]
    [InlineData("2026-03-26 12:00,3.5,4.5", "latitude and longitude, or longitude and latitude")]
    [InlineData("time,lat,lon,alt_m\n2026-03-26 12:00,3,4,5 ft", "may be in m, as its header says, or in ft")]
    [InlineData("time,lat,lon\n2026-03-26 12:00,91,181", "neither has any other")]
    [InlineData("""{"a":[{"t":1,"lat":1,"lon":2}],"b":[{"t":1,"lat":1,"lon":2}],"c":0}""", "\"a\" and \"b\"")]
    [InlineData("$GPGGA,120000,0118.72,S,03642.24,E,1,09,0.9,1790.0,M,1.4,M,,", "no date")]
    [InlineData("<!DOCTYPE gpx [<!ENTITY e \"x\">]><gpx>&e;</gpx>", "not valid XML")]
    public void What_has_two_readings_or_none_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<UnreadableInputException>(() => Tracks(text)).Message);

    [Theory]
    [InlineData("lat,ns,lon,ew\n3330.000,S,07015.000,W", -33.5, "as NMEA has them")]
    [InlineData("lat,ns,lon,ew\n0030.000,S,00015.000,W", -0.5, "as NMEA has them")]
    [InlineData("lat,is_south,lon\n33.5,true,70", 33.5, "if it gives the sign of \"lat\"")]
    [InlineData("lat,lon,x1,side\n33.5,70,1,S", 33.5, "if it is the hemisphere of \"lat\"")]
    [InlineData("lat,lon,direction\n33.5,70,W", 33.5, "if it is the hemisphere of \"lon\"")]
    [InlineData("Tokyo,139.69,35.5", 35.5, "id, longitude_deg, latitude_deg")]
    [InlineData("id,lat,lon\na,33.5,1\nTotal,,", 33.5, "was left out")]
    public void What_is_assumed_or_passed_over_is_said(string text, double latitude, string warning)
    {
        var table = Terminals(text);

        Assert.Equal(latitude, Assert.Single(table.Rows)[Quantity.LatitudeDeg]);
        Assert.Contains(warning, Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData("50 50 57 50 50", "0 1 3 4", "jumps")]
    [InlineData("50 57 57 50 50", "0 3 4", "jumps")]
    [InlineData("50 50 50.1 50 50", "0 1 3 4", "jumps")]
    [InlineData("57 50 50 50 50", "1 2 3 4", "jumps")]
    [InlineData("50 50 50 50 57", "0 1 2 3", "jumps")]
    [InlineData("0 0 0 50 50", "3 4", "0, 0")]
    [InlineData("50 91 NaN 50 50", "0 3 4", "no position")]
    [InlineData("50 50 50 57 57 57", "0 1 2 3 4 5", "the fix was kept")]
    [InlineData("50 57 50 57 50 57", "0 1 2 3 4 5", "the fix was kept")]
    [InlineData("-0.2 -0.1 0 0.1 0.2", "0 1 2 3 4", null)]
    [InlineData("10 13 16 19 22", "0 1 2 3 4", null)]
    public void A_fix_is_left_out_only_where_its_track_shows_it_wrong(string degrees, string keptMinutes, string? cause)
    {
        var table = Tracks("time,lat,lon\n"
            + string.Concat(degrees.Split(' ').Select((value, i) => $"2026-03-26 12:0{i},{value},{value}\n")));

        Assert.True(cause is null
            ? table.Warnings is []
            : table.Warnings.Any(warning => warning.Contains(cause, StringComparison.Ordinal)));
        Assert.Equal(keptMinutes, string.Join(' ', table.Rows.Select(row => row.Time!.Value.Minute)));
    }

    [Theory]
    [InlineData("\u00C5s", "A\u030As", 1, 0)]
    [InlineData("\uD55C", "\u1112\u1161\u11AB", 1, 0)]
    [InlineData("q\u0307\u0323", "q\u0323\u0307", 1, 0)]
    [InlineData("A1", "\uFF21\uFF11", 2, 1)]
    [InlineData("\u30AC", "\uFF76\uFF9E", 2, 1)]
    public void Normal_forms_are_one_id_and_widths_are_two_with_a_warning(
        string one, string other, int idCount, int warningCount)
    {
        var table = Tracks(
            $"time,id,lat,lon\n2026-03-26 12:00,{one},1,2\n2026-03-26 12:01,{other},1,2\n2026-03-26 12:02,{one},1,2");

        Assert.Equal((one, idCount, warningCount),
            (table.Rows[0].Id, table.Rows.DistinctBy(row => row.Id).Count(), table.Warnings.Count));
    }

    [Fact]
    public void An_nmea_log_crosses_midnight_and_loses_only_its_bad_sentences()
    {
        var table = Tracks("""
            $GNGGA,235959,3330.0,S,07015.0,W,1,09,0.9,12.0,M,1.4,M,,
            $GPGSV,3,1,11,03,03,111,00
            $GNRMC,000000,A,3330.0,S,07015.0,W,0,0,270326,,,A
            $GNRMC,000001,V,3330.0,S,07015.0,W,0,0,270326,,,N
            $GNRMC,000002,A,3330.0,S,07015.0,W,0,0,270326,,,A*00
            """);

        Assert.Equal([Noon.AddSeconds(43_199), Noon.AddHours(12)], table.Rows.Select(row => row.Time!.Value));
        Assert.Equal((-33.5, -70.25, 2),
            (table.Rows[0][Quantity.LatitudeDeg], table.Rows[0][Quantity.LongitudeDeg], table.Warnings.Count));
    }

    [Fact]
    public void Every_column_has_a_record_of_how_it_was_taken()
    {
        var columns = Terminals("name,mmsi,lat,ns,lon,alt_ft,colour\na,1,2,S,3,4,red").Columns;

        Assert.Equal(["id", "", "latitude_deg", "latitude_deg", "longitude_deg", "altitude_m", ""],
            columns.Select(column => column.Field));
        Assert.Equal(("its hemisphere", "converted from ft"), (columns[3].Note, columns[5].Note));
    }

    [Fact]
    public void A_compressed_table_is_read_whole_or_not_at_all()
    {
        var packed = Gzip(Encoding.UTF8.GetBytes("id,lat,lon\na,-33.5,-70.25"));

        AssertIsTheOne(TableReader.ReadTerminals(packed));
        Assert.Contains("cut short",
            Assert.Throws<UnreadableInputException>(() => TableReader.ReadTerminals(packed.AsSpan(..^11))).Message);
        Assert.Contains("expands",
            Assert.Throws<UnreadableInputException>(() => TableReader.ReadTerminals(Gzip(new byte[4 << 20]))).Message);
    }

    [Fact]
    public void Deep_xml_is_refused() => Assert.Contains(
        "nested", Assert.Throws<UnreadableInputException>(() =>
            Terminals(string.Concat(Enumerable.Repeat("<kml>", 100_000)))).Message);

    private static Table Terminals(string text) => TableReader.ReadTerminals(Encoding.UTF8.GetBytes(text));

    private static Table Tracks(string text) => TableReader.ReadTracks(Encoding.UTF8.GetBytes(text));

    private static TerminalRow AssertIsTheOne(Table table)
    {
        var row = Assert.Single(table.Rows);
        Assert.Empty(table.Warnings);
        Assert.Equal("a", row.Id);
        Assert.Equal(-33.5, row[Quantity.LatitudeDeg]!.Value, 1e-9);
        Assert.Equal(-70.25, row[Quantity.LongitudeDeg]!.Value, 1e-9);
        return row;
    }

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var writer = new GZipStream(packed, CompressionLevel.Optimal))
        {
            writer.Write(bytes);
        }

        return packed.ToArray();
    }
}
