using Handover.V1;

namespace Handover.Cli.Output;

/// <summary>A row for each link of one instant, written as the links arrive.</summary>
internal sealed class LinksCsv
{
    private readonly CsvWriter csv;

    public LinksCsv(Stream stream)
    {
        csv = new(stream);
        csv.Header("time,terminal,satellite,allowed,refusal,elevation_deg,snr_db,capacity_mbps,azimuth_deg,range_km,delay_ms,"
            + "doppler_hz,weather_loss_db,time_left_s,usable_s");
    }

    public void Write(ListLinksResponse response)
    {
        var time = Words.Time(response.Time);
        foreach (var row in response.Links)
        {
            var link = row.Link;
            csv.Word(time).Text(row.TerminalId).Text(row.SatelliteId)
                .Word(row.Allowed ? "true" : "false").Word(Spelt<Reason>.Of(row.Refusal))
                .Number(link.ElevationDeg).Number(link.SnrDb).Number(link.CapacityMbps)
                .Number(link.AzimuthDeg).Number(link.RangeKm).Number(link.DelayMs).Number(link.DopplerHz)
                .Number(link.WeatherLossDb).Number(link.TimeLeftS).Number(link.UsableS)
                .EndRow();
        }
    }

    public void Flush() => csv.Flush();
}
