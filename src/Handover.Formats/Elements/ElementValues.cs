using System.Globalization;
using Handover.Core.Geometry;
using Handover.Core.Orbits.Sgp4;

namespace Handover.Formats.Elements;

/// <summary>The rules for values that hold in every format. What breaks one throws <see cref="UnreadableInputException"/>.</summary>
internal static class ElementValues
{
    // I and O are left out, as too like digits. A stands for 10.
    private const string Alpha5Letters = "ABCDEFGHJKLMNPQRSTUVWXYZ";

    /// <summary>A catalogue number of up to nine digits, or in Alpha-5, as unpadded decimal. Empty if it is neither.</summary>
    /// <remarks>Made-up satellites, such as those of MATLAB's samples, may have negative numbers.</remarks>
    public static string IdOf(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text is ['-', >= '0' and <= '9', ..])
        {
            return IdOf(text[1..]) is [_, ..] magnitude ? $"-{magnitude}" : "";
        }

        var letter = text.Length == 5 ? Alpha5Letters.IndexOf(char.ToUpperInvariant(text[0]), StringComparison.Ordinal) : -1;
        return int.TryParse(letter < 0 ? text : text[1..], NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= 999_999_999
            ? (letter < 0 ? number : (letter + 10) * 10_000 + number).ToString(CultureInfo.InvariantCulture)
            : "";
    }

    /// <summary>No element reaches a thousand, so a comma can only be a decimal mark.</summary>
    public static double Number(string what, string text) =>
        double.TryParse(text.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : throw new UnreadableInputException($"{what} is {TextLine.Quote(text)}, which is not a number");

    /// <summary>Types 0 to 3 have all been used for SGP4 and SDP4. Type 4 is SGP4-XP, whose elements look the same and are not.</summary>
    public static void CheckEphemerisType(string text)
    {
        if (text.Trim().Length > 0 && Number("the ephemeris type", text) is not (0 or 1 or 2 or 3))
        {
            throw new UnreadableInputException($"the ephemeris type is {TextLine.Quote(text)}, so the elements are not for SGP4 (4 is SGP4-XP)");
        }
    }

    public static MeanElements Checked(
        DateTime epoch, double revPerDay, double eccentricity, double inclinationDeg, double nodeDeg, double perigeeDeg, double anomalyDeg, double bStar)
    {
        return new()
        {
            Epoch = epoch,

            // From well beyond the Moon to well under the ground.
            MeanMotionRevPerDay = Within("the mean motion", revPerDay, 0.01, 20, " revolutions a day"),
            Eccentricity = Within("the eccentricity", eccentricity, 0, 0.9999999, ""),
            Inclination = Angle.FromDegrees(Within("the inclination", inclinationDeg, 0, 180, "°")),
            Node = Angle.FromDegrees(Within("the ascending node", nodeDeg, -360, 360, "°")),
            ArgumentOfPerigee = Angle.FromDegrees(Within("the argument of perigee", perigeeDeg, -360, 360, "°")),
            MeanAnomaly = Angle.FromDegrees(Within("the mean anomaly", anomalyDeg, -360, 360, "°")),
            BStarPerEarthRadius = bStar,
        };
    }

    private static double Within(string what, double value, double least, double most, string unit) =>
        value >= least && value <= most
            ? value
            : throw new UnreadableInputException(FormattableString.Invariant($"{what} is {value}; it must be between {least} and {most}{unit}"));
}
