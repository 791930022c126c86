using System.Globalization;
using System.Text.RegularExpressions;
using Handover.V1;

namespace Handover.Server.Requests;

/// <summary>A shell as <c>PATTERN:I:T/P/F@ALTITUDE</c>, and then optionally <c>,spacing=DEG</c> and <c>,offset=DEG</c>.</summary>
internal static partial class WalkerNotation
{
    public const string Example = "delta:53:1584/72/17@550";

    private const string Number = "-?[0-9]+(\\.[0-9]+)?(e[-+]?[0-9]{1,2})?";

    /// <summary>Null if the text is not in this notation.</summary>
    public static WalkerShell? Parse(string text)
    {
        if (Notation().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var shell = new WalkerShell
        {
            Pattern = Enum.Parse<WalkerPattern>(match.Groups["pattern"].Value, ignoreCase: true),
            InclinationDeg = Value("inclination"),
            SatelliteCount = (int)Value("satellites"),
            PlaneCount = (int)Value("planes"),
            Phasing = (int)Value("phasing"),
            AltitudeKm = Value("altitude"),
        };
        if (match.Groups["spacing"].Success)
        {
            shell.PlaneSpacingDeg = Value("spacing");
        }

        if (match.Groups["offset"].Success)
        {
            shell.PhaseOffsetDeg = Value("offset");
        }

        return shell;

        double Value(string group) => double.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);
    }

    /// <summary>With every digit, so that parsing it gives the same shell. What the shell leaves out is written as the API's default.</summary>
    public static string Format(WalkerShell shell)
    {
        if (Parse(shell.Notation) is { } noted)
        {
            noted.MergeFrom(shell);
            shell = noted;
        }

        var planes = shell.HasPlaneCount ? shell.PlaneCount : 10;
        return $"{(shell.Pattern == WalkerPattern.Delta ? "delta" : "star")}:{(shell.HasInclinationDeg ? shell.InclinationDeg : 90)}"
            + $":{(shell.HasSatelliteCount ? shell.SatelliteCount : 190)}/{planes}/{(shell.HasPhasing ? shell.Phasing : planes - 1)}"
            + $"@{(shell.HasAltitudeKm ? shell.AltitudeKm : 1200)}"
            + (shell.HasPlaneSpacingDeg ? $",spacing={shell.PlaneSpacingDeg}" : "")
            + (shell.HasPhaseOffsetDeg ? $",offset={shell.PhaseOffsetDeg}" : "");
    }

    [GeneratedRegex(
        $"^(?<pattern>star|delta):(?<inclination>{Number})°?:(?<satellites>[0-9]{{1,9}})/(?<planes>[0-9]{{1,9}})/(?<phasing>[0-9]{{1,9}})"
        + $"@(?<altitude>{Number})(km)?(,spacing=(?<spacing>{Number})|,offset=(?<offset>{Number})){{0,2}}$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Notation();
}
