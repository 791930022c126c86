using System.Text;
using Handover.Formats.Tables;

namespace Handover.Formats.Tests.Tables;

public sealed class TerminalTableTests
{
    private static Table Read(string text, TableOptions? options = null) => TableReader.ReadTerminals(Encoding.UTF8.GetBytes(text), options);

    [Theory]
    [InlineData("id,latitude_deg,longitude_deg,altitude_m\nlux,49.5,-6.25,1524")]
    [InlineData("Name;Lat;Long;Altitude (m)\r\nlux;49,5;-6,25;1.524\r\n")]
    [InlineData("sep=;\nid;lat;lng;alt_m\nlux;49.5;-6.25;1,524")]
    [InlineData("lon\tlat\tsite\theight_m\n-6.25\t49.5\tlux\t1 524,0")]
    [InlineData("Sites by latitude, longitude\nExported 2026\n\n id , lat , lon , altitude_ft \n,,,\n lux , 49.5 , −6.25 , 5000 \n\n")]
    [InlineData("A 5\" dish\n\"id\",\"Latitude\n(°N)\",\"Longitude [°E]\",\"Altitude in km\"\n\"lux\",\"49,5\",\"-6,25\",\"1,524\"")]
    [InlineData("id,lat,lon,elevation_m\nlux,49°30'00\"N,6°15'W,1524")]
    [InlineData("id,decimalLatitude,decimalLongitude,altitudeM\n=\"lux\",N 49 30,6.25 W,\"1,524.0\"")]
    [InlineData("id    lat   lon   alt_m\n---   ---   ---   ---\nlux   49.5  -6.25  1524")]
    [InlineData("| id | lat | lon | alt_m |\n|---|---|---|---|\n| lux | 49.5 | -6.25 | 1524 |")]
    [InlineData("# lat, lon in degrees\n,name,id,Y,X,alt_m\n# a comment, with a comma\n0,Luxembourg,lux,49.5,-6.25,1.524e3,,")]
    [InlineData("""{"type":"Feature","geometry":{"type":"Point","coordinates":[-6.25,49.5,1524]},"properties":{"name":"lux"}}""")]
    public void However_a_site_is_saved_it_is_read_the_same(string text)
    {
        var table = Read(text);

        var row = Assert.Single(table.Rows);
        Assert.Equal(("lux", 49.5, -6.25), (row.Id, row[Quantity.LatitudeDeg], row[Quantity.LongitudeDeg]));
        Assert.Equal(1524, row[Quantity.AltitudeM]!.Value, 1e-9);
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void Every_quantity_of_a_terminal_has_a_column_of_its_own_name()
    {
        var quantities = Enum.GetValues<Quantity>().Where(one => one is <= Quantity.ExtraLossDb and not Quantity.ElapsedS).ToList();
        var header = quantities.Select(quantity => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName($"{quantity}"));

        var table = Read($"{string.Join(',', header)},horizon\n{string.Join(',', quantities.Select(q => (int)q + 1))},0:10 90.5:-2");

        Assert.All(quantities, quantity => Assert.Equal((int)quantity + 1, table.Rows[0][quantity]));
        Assert.Equal([new(0, 10), new(90.5, -2)], table.Rows[0].Horizon!);
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void Rows_keep_their_lines_and_get_ids_where_the_file_has_none()
    {
        var rows = Read("Title\n\nlat,lon,note,demand_gbps\n1,350,\"two\nlines\",0.25\n\n3,4,,NA").Rows;

        Assert.Equal([("t1", 4, 250), ("t2", 7, (double?)null)], rows.Select(row => (row.Id, row.Line, row[Quantity.DemandMbps])));
    }

    [Theory]
    [InlineData("", "holds no table")]
    [InlineData("a,1,2\nb,3,4", "line 1: found no column for latitude_deg and longitude_deg")]
    [InlineData("id,lattitude,lon\na,1,2", "\"lattitude\" was ignored; if it is latitude_deg")]
    [InlineData("id,lat,lon (°W)\na,1,-2", "counts westwards but all its values are negative")]
    [InlineData("id,lat,lat,lon\na,1,2,3", "line 1: the columns \"lat\" and \"lat\" both give latitude_deg")]
    [InlineData("id,lat,lon\na,1,2\nb,,2", "line 3: lat is empty")]
    [InlineData("id,lat,lon\n,1,2", "line 2: id is empty")]
    [InlineData("id,latitude_deg,lon\na,91,2", "line 2: latitude_deg is 91; it must be between -90 and 90")]
    [InlineData("id,lat,lon\na,NaN,2", "line 2: lat is \"NaN\", which is not a number")]
    [InlineData("id,lat,lon\na,10E,2", "line 2: lat is \"10E\"")]
    [InlineData("id,lat,lon\na,-10S,2", "line 2: lat is \"-10S\"")]
    [InlineData("id,lat,lon\na,49,5,6,1", "line 2: the row has 5 cells, but the header on line 1 has 3")]
    [InlineData("lat,lon,id\n1,2,\"a\n3,4,b\n", "line 2: the quotes of")]
    [InlineData("id,lat,lon\na,1,2\na,3,4", "line 3: the id \"a\" is on line 2 too")]
    [InlineData("id;lat;lon;alt_m\na;1;2;1,234", "line 2: alt_m is 1,234, which may be 1.234 or 1234; say which with --decimal-mark")]
    [InlineData("id,lat,lon,priority\na,1,2,1.5", "line 2: priority is 1.5; it must be a whole number")]
    [InlineData("id,lat,lon,horizon\na,1,2,400:3", "line 2: horizon has \"400:3\"")]
    [InlineData("id,lat,lon,rain_rate_mm_per_h\na,1,2,30", "line 2: there is a rain rate but no rain_height_km")]
    [InlineData("{\"features\":[\n{\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[]}}]}", "line 2: expected a GeoJSON feature")]
    [InlineData("{\"crs\":{\"name\":\"EPSG:3857\"},\"features\":[]}", "not in WGS 84")]
    [InlineData("{\n\"features\":[}", "line 2: this is not valid JSON")]
    public void What_cannot_be_read_safely_is_refused_with_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<UnreadableInputException>(() => Read(text)).Message);

    [Theory]
    [InlineData(DecimalMark.Comma, 1.234)]
    [InlineData(DecimalMark.Point, 1234)]
    public void The_stated_decimal_mark_settles_an_ambiguous_number(DecimalMark mark, double expected) =>
        Assert.Equal(expected, Read("lat;lon;alt_m\n1;2;1,234", new(DecimalMark: mark)).Rows[0][Quantity.AltitudeM]);

    [Theory]
    [InlineData("altitude_furlongs", "altitude_m")]
    [InlineData("altitdue", "altitude_m")]
    [InlineData("demnad_mbps", "demand_mbps")]
    [InlineData("Demand (MB/s)", "demand_mbps")]
    [InlineData("Demand (MBps)", "demand_mbps")]
    [InlineData("peak demand", "demand_mbps")]
    [InlineData("elevation", "altitude_m or min_elevation_deg")]
    [InlineData("rain", "rain_rate_mm_per_h")]
    public void A_column_that_looks_meant_is_not_dropped_silently(string header, string field) =>
        Assert.Contains($"\"{header}\" was ignored; if it is {field},", Assert.Single(Read($"lat,lon,{header}\n1,2,3").Warnings));

    [Theory]
    [InlineData("Total")]
    [InlineData("AVERAGE:")]
    public void A_row_that_sums_up_the_others_is_pointed_out(string id) =>
        Assert.StartsWith($"line 4: \"{id}\" was read as a terminal", Assert.Single(Read($"id,lat,lon\na,1,2\nb,3,4\n{id},4,6").Warnings));

    [Fact]
    public void Unrelated_columns_are_ignored_without_a_word() =>
        Assert.Empty(Read("id,name,country,lat,lon,population,weight,date,latency\n1,a,b,1,2,3,4,5,6").Warnings);

    [Fact]
    public void Any_id_that_we_write_is_no_formula_and_is_read_back()
    {
        const string Alphabet = "=+-@'\",; \t\nab1é東<";
        var random = new Random(1);
        var ids = Enumerable.Range(0, 2000).Select(_ => random.GetString(Alphabet, random.Next(1, 6))).Distinct().ToList();

        var cells = ids.ConvertAll(CsvCell.Escape);

        Assert.All(cells, cell => Assert.DoesNotMatch("^\"?(\t|\\s*[-=+@])", cell));
        Assert.Equal(ids, Read("id,lat,lon\n" + string.Concat(cells.Select(cell => $"{cell},1,2\n"))).Rows.Select(row => row.Id));
    }

    [Theory]
    [InlineData("terminals/cities.csv", 33_369, "1796236", 31.22222)]
    [InlineData("terminals/ksat.geojson", 36, "Prudhoe Bay", 70.2)]
    public void Real_tables_load_as_they_are(string file, int count, string firstId, double firstLatitude)
    {
        var table = TableReader.ReadTerminals(File.ReadAllBytes(SharedData.PathOf(file)));

        Assert.Equal((count, firstId, firstLatitude), (table.Rows.Count, table.Rows[0].Id, table.Rows[0][Quantity.LatitudeDeg]));
        Assert.Empty(table.Warnings);
    }
}
