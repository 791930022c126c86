using System.Text.RegularExpressions;

namespace Handover.Formats.Tables.Meaning;

/// <summary>
/// Chooses the columns of a position: a pair with their minutes, seconds and hemispheres, or one that holds both.
/// </summary>
internal static partial class CoordinateColumns
{
    private const string Direction = "([nsew]|north|south|east|west)??";

    public static void Choose(Layout layout)
    {
        if (layout.Candidates(Field.Latitude).Count == 0 && layout.Candidates(Field.Longitude).Count == 0)
        {
            ChoosePosition(layout);
        }
        else
        {
            ChooseCoordinate(layout, Field.Latitude);
            ChooseCoordinate(layout, Field.Longitude);
            Unpack(layout);
            PointOutSigns(layout);
        }

        foreach (var index in layout.Undecided.Where(index =>
            layout.Names[index] is "datum" or "crs" or "srs" or "srid" or "epsg"))
        {
            if (layout.Grid.Values(index).FirstOrDefault(text => !SameAsWgs84().IsMatch(text)) is { } datum)
            {
                layout.Leave(index, $"positions are always taken as WGS 84, though it says {Record.Quote(datum)}",
                    warns: true);
            }
        }
    }

    private static void ChooseCoordinate(Layout layout, Field field)
    {
        var rivals = layout.Candidates(field);

        // "Lat N/S" is a latitude by its name, and its hemisphere by its cells.
        rivals.RemoveAll(column => rivals.Count > 1 && HoldsLetters(layout, column.Index, field));
        if (rivals is not [var best, ..])
        {
            return;
        }

        best = WithHemisphere(layout, WithMinutes(layout, best));
        layout.RefuseTie(best, rivals);
        var direction = field == Field.Latitude ? "south" : "west";
        if (best is { IsReversed: true, HemisphereIndex: null } && layout.Grid.Values(best.Index).Any()
            && layout.Grid.Values(best.Index).All(text => text[0] is '-' or '−'))
        {
            throw layout.Grid.Header.Error(
                $"the column {best.Quoted} counts {direction}wards but all its values are negative, so they may lie "
                + $"{direction} or, counted backwards, on the other side; name it {field.Name} if negative means "
                + $"{direction}");
        }

        layout.Take(best,
            best.IsReversed ? $"counted {direction}wards" : best.Factor == 1 ? "" : $"converted from {best.Unit}");
        foreach (var other in layout.Candidates(field))
        {
            var differs = layout.Grid.Records.Exists(record => record[other.Index] != record[best.Index]);
            layout.Leave(other.Index, $"{best.Quoted} gives {field.Name}", warns: differs);
        }
    }

    // Loggers copy NMEA's fields, hemispheres and all, into a table.
    private static void Unpack(Layout layout)
    {
        if (layout[Field.Latitude] is { HemisphereIndex: not null, MinutesIndex: null, Factor: 1 } latitude
            && layout[Field.Longitude] is { HemisphereIndex: not null, MinutesIndex: null, Factor: 1 } longitude
            && layout.Grid.Values(latitude.Index).Concat(layout.Grid.Values(longitude.Index)) is var values
            && values.All(Packed().IsMatch) && values.Any(text => text.AsSpan().IndexOfAny('.', ',') >= 4))
        {
            layout.Take(latitude with { IsPacked = true }, "in degrees and minutes, as NMEA has them");
            layout.Take(longitude with { IsPacked = true }, "in degrees and minutes, as NMEA has them");
            layout.Warnings.Add(
                $"the columns {latitude.Quoted} and {longitude.Quoted} were read as NMEA has them: 4807.038 is 48° 07.038′");
        }
    }

    // Such as is_south, beside latitudes that have no sign.
    private static void PointOutSigns(Layout layout)
    {
        foreach (var index in layout.Undecided)
        {
            var words = Headers.Words(layout.Grid.Header[index]);
            Field[] fields = words is [.., "south" or "southern"] or ["south" or "southern", "hemisphere", ..]
                ? [Field.Latitude]
                : words is [.., "west" or "western"] or ["west" or "western", "hemisphere", ..] ? [Field.Longitude]
                : words.Any(word => word is "hemisphere" or "hemi" or "quadrant") ? [Field.Latitude, Field.Longitude]
                : [];
            var unsigned = fields.Select(field => layout[field])
                .FirstOrDefault(column => column is { HemisphereIndex: null, IsReversed: false }
                && layout.Grid.Values(column.Index).All(text => char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1])));
            if (unsigned is not null)
            {
                layout.Leave(index,
                    $"it holds no letters of a hemisphere; if it gives the sign of {unsigned.Quoted}, write N, "
                        + "S, E or W", warns: true);
            }
        }
    }

    private static Column WithMinutes(Layout layout, Column column)
    {
        // lat_min beside lat_max is a bound.
        if (Companion(layout, column, column.Index, Minutes()) is not { } minutes
            || layout.Undecided.Any(index => OwnPart(layout, column, index) == "max"))
        {
            return column;
        }

        if (!layout.Grid.Values(column.Index)
            .All(text => Coordinates.Parse(text, column.Field) is not { } value || double.IsInteger(value)))
        {
            layout.Leave(minutes, $"{column.Quoted} has fractions of a degree already", warns: true);
            return column;
        }

        layout.Take(minutes, column.Field.Name, "its minutes");
        var seconds = Companion(layout, column, minutes, Seconds());
        if (seconds is not null)
        {
            layout.Take(seconds.Value, column.Field.Name, "its seconds");
        }

        return column with { MinutesIndex = minutes, SecondsIndex = seconds };
    }

    private static Column WithHemisphere(Layout layout, Column column)
    {
        var field = column.Field;
        var last = column.SecondsIndex ?? column.MinutesIndex ?? column.Index;

        // A quadrant such as SW serves both coordinates.
        var open = layout.Undecided.Concat(layout[Field.Latitude]?.HemisphereIndex is { } shared ? [shared] : []);
        var others = open.Where(index => index != column.Index).ToList();
        var lettered = others.FindAll(index => HoldsLetters(layout, index, field));
        var isUnsigned = lettered.Count > 0 && !layout.Grid.Values(column.Index).Any(text => text[0] is '-' or '−');
        var named = others.Where(index => OwnPart(layout, column, index) is [_, ..] part && Hemisphere().IsMatch(part)
            && layout.Grid.Values(index).Any(text => Coordinates.SignOf(text, field) is not null || text.Length == 1));
        var plain = others.Where(index => layout.Names[index] == (field == Field.Latitude ? "ns" : "ew")
            && layout.Grid.Values(index).Any(text => char.IsLetter(text[0])));
        var byCells = lettered.Where(index => Hemisphere().IsMatch(layout.Names[index])
            && (!MayBeCourse().IsMatch(layout.Names[index]) || IsOneOfAPair(index)));
        if (named.Concat(plain).Concat(byCells).Cast<int?>().FirstOrDefault() is { } hemisphere)
        {
            layout.Take(hemisphere, field.Name, "its hemisphere");
            return column with { HemisphereIndex = hemisphere };
        }

        foreach (var index in lettered.Where(index =>
            isUnsigned && layout.Grid.Values(index).Any(text => Coordinates.SignOf(text, field) < 0)))
        {
            var name = field == Field.Latitude ? "lat_hemisphere" : "lon_hemisphere";
            layout.Warnings.Add(
                $"the column {layout.Quoted(index)} was ignored; if it is the hemisphere of {column.Quoted}, name it {name}");
        }

        return column;

        // A lone "direction" may be a course. Beside each of two unsigned coordinates, it is the hemisphere.
        bool IsOneOfAPair(int index)
        {
            var hasPartner = field == Field.Latitude
                ? others.Exists(other => other != index && HoldsLetters(layout, other, Field.Longitude))
                : layout[Field.Latitude]?.HemisphereIndex is { } partner && partner != index;
            return hasPartner && isUnsigned && (index == last + 1 || index == column.Index - 1);
        }
    }

    // A part of a coordinate has the coordinate's name in its own, or follows straight after.
    private static int? Companion(Layout layout, Column column, int after, Regex name) => layout.Undecided
        .Where(index => index != column.Index
            && name.IsMatch(OwnPart(layout, column, index) ?? (index == after + 1 ? layout.Names[index] : "?")))
        .Where(index =>
            layout.Grid.Values(index).Any() && layout.Grid.Values(index).Take(1).All(text => char.IsAsciiDigit(text[0])))
        .Cast<int?>()
        .FirstOrDefault();

    // What a header says besides the coordinate's name: "minutes" for "Latitude Minutes". Null if it lacks that name.
    private static string? OwnPart(Layout layout, Column column, int index)
    {
        var own = layout.Names[column.Index];
        var prefix = own[..Math.Max(0, own.IndexOf(column.Stem, StringComparison.Ordinal))];
        var name = layout.Names[index];
        name = name.StartsWith(prefix, StringComparison.Ordinal) ? name[prefix.Length..] : name;
        return column.Field.Stems.Where(stem => stem.Length > 1)
            .Select(stem => name.StartsWith(stem, StringComparison.Ordinal) ? name[stem.Length..]
                : name.EndsWith(stem, StringComparison.Ordinal) ? name[..^stem.Length]
                : null)
            .OfType<string>()
            .MinBy(part => part.Length);
    }

    private static bool HoldsLetters(Layout layout, int index, Field field) => layout.Grid.Values(index).Any()
        && layout.Grid.Values(index).All(text => char.IsLetter(text[0]) && Coordinates.SignOf(text, field) is not null);

    private static void ChoosePosition(Layout layout)
    {
        var rivals = layout.Candidates(Field.Position);
        rivals.RemoveAll(column => layout.Grid.Values(column.Index).Take(1).Any(text => Coordinates.Split(text) is []));
        if (rivals is not [var column, ..])
        {
            return;
        }

        layout.RefuseTie(column, rivals);
        var latitudeFirst = IsLatitudeFirst(layout, column);
        if (layout.Grid.Values(column.Index).Any(text => Coordinates.Split(text).Length == 3)
            && layout.Candidates(Field.Altitude) is [])
        {
            layout.Take(column with { Field = Field.Altitude, PlaceInCell = 2 });
            layout.Warnings.Add($"the third value in the column {column.Quoted} was read as altitude_m");
        }

        layout.Take(column with { Field = Field.Latitude, PlaceInCell = latitudeFirst ? 0 : 1 });
        layout.Take(column with { Field = Field.Longitude, PlaceInCell = latitudeFirst ? 1 : 0 });
        layout.Take(column.Index, "position", latitudeFirst ? "latitude, then longitude" : "longitude, then latitude");
    }

    private static bool IsLatitudeFirst(Layout layout, Column column)
    {
        var cells = layout.Grid.Values(column.Index);
        var first = cells.FirstOrDefault("POINT");
        var name = layout.Names[column.Index];
        if (first.Contains("POINT", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        var hasLetters = Coordinates.Split(first)[0].AsSpan().ContainsAny("NSEW");
        if (!hasLetters && (name.Contains("lat", StringComparison.Ordinal) || KnownExports.IsFlightradar(layout)))
        {
            return !name.EndsWith("lat", StringComparison.Ordinal) && !name.StartsWith("lon", StringComparison.Ordinal);
        }

        var fitting = Array.FindAll([0, 1], place => cells.Select(Coordinates.Split)
            .All(parts => parts is [] || Coordinates.Parse(parts[place], Field.Latitude) is >= -90 and <= 91));
        if (fitting is [var only])
        {
            return only == 0;
        }

        // People write latitude first, but in a program's list of coordinates either order is common.
        if (fitting.Length == 2
            && (first[0] == '[' || column.Stem is not ("position" or "location" or "geolocation" or "gps" or "pos")))
        {
            throw layout.Grid.Header.Error(
                $"the column {column.Quoted} may hold latitude and then longitude, or longitude and then "
                + "latitude; name it lat_lon or lon_lat");
        }

        layout.Warnings.Add(
            $"the column {column.Quoted} was read as latitude and then longitude; if it is the other way, name it lon_lat");
        return true;
    }

    [GeneratedRegex("^" + Direction + "(m|mm|mins?|minutes?|arcmin|(dec|decimal)min(utes)?)" + Direction + "[12]?$")]
    private static partial Regex Minutes();

    [GeneratedRegex("^" + Direction + "(s|ss|secs?|seconds?|arcsec)" + Direction + "[12]?$")]
    private static partial Regex Seconds();

    [GeneratedRegex("^(|h|hem|hemi|hemis|hemisphere|dir|direction|ref|sign|card|cardinal|quadrant|ind|indicator|unnamed[0-9]*"
        + "|(n(per|or)?s|e(per|or)?w|w(per|or)?e|north(per|or)?south|east(per|or)?west)(ind|indicator|hemisphere)?)[12]?$")]
    private static partial Regex Hemisphere();

    [GeneratedRegex("^(|h|dir|direction|ref|ind|indicator|card|cardinal|quadrant|unnamed[0-9]*)[12]?$")]
    private static partial Regex MayBeCourse();

    [GeneratedRegex("^([0-9]{0,3}[0-5])?[0-9]([.,][0-9]+)?$")]
    private static partial Regex Packed();

    [GeneratedRegex("84|4326|4979|NAD.?83|ETRS|ITRF", RegexOptions.IgnoreCase)]
    private static partial Regex SameAsWgs84();
}
