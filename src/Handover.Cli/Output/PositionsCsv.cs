using Handover.V1;

namespace Handover.Cli.Output;

/// <summary>A row for each satellite at each step, written as the steps arrive.</summary>
internal sealed class PositionsCsv
{
    private readonly CsvWriter csv;

    public PositionsCsv(Stream stream)
    {
        csv = new(stream);
        csv.Header("time,satellite,latitude_deg,longitude_deg,altitude_km,x_km,y_km,z_km,vx_km_per_s,vy_km_per_s,vz_km_per_s");
    }

    public void Write(ListPositionsResponse instant)
    {
        var time = Words.Time(instant.Time);
        foreach (var position in instant.Positions)
        {
            csv.Word(time).Text(position.SatelliteId)
                .FineNumber(position.LatitudeDeg).FineNumber(position.LongitudeDeg).FineNumber(position.AltitudeKm)
                .FineNumber(position.XKm).FineNumber(position.YKm).FineNumber(position.ZKm)
                .FineNumber(position.VxKmPerS).FineNumber(position.VyKmPerS).FineNumber(position.VzKmPerS)
                .EndRow();
        }
    }

    public void Flush() => csv.Flush();
}
