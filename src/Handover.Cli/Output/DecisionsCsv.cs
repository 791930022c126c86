using System.CommandLine;
using Handover.V1;

namespace Handover.Cli.Output;

/// <summary>A row for each terminal in each step, written as the steps arrive.</summary>
internal sealed class DecisionsCsv
{
    private readonly CsvWriter csv;

    public DecisionsCsv(Stream stream)
    {
        csv = new(stream);
        csv.Header("time,terminal,satellite,event,reason,elevation_deg,snr_db,capacity_mbps,azimuth_deg,range_km,delay_ms,doppler_hz,"
            + "weather_loss_db,time_left_s,usable_s,previous_satellite,drop_reason,next_satellite,next_switch_time,"
            + "throughput_mbps,used_bandwidth_mhz,gateway,path_delay_ms");
    }

    public static Option<string> Flag { get; } =
        new("--decisions") { HelpName = "FILE", Description = "Write a CSV row for each terminal in each step." };

    public void Write(StepResult result)
    {
        var time = Words.Time(result.Time);
        foreach (var decision in result.Decisions)
        {
            // A terminal that has left is no part of the step, and its row would read as an outage.
            if (decision.Event == Event.Leave)
            {
                continue;
            }

            var link = decision.Link;
            var served = decision.SatelliteId.Length > 0;
            csv.Word(time).Text(decision.TerminalId).Text(decision.SatelliteId)
                .Word(Spelt<Event>.Of(decision.Event))
                .Word(served ? Spelt<Reason>.Of(decision.Reason) : Spelt<OutageReason>.Of(decision.OutageReason))
                .Number(link?.ElevationDeg).Number(link?.SnrDb).Number(link?.CapacityMbps)
                .Number(link?.AzimuthDeg).Number(link?.RangeKm).Number(link?.DelayMs).Number(link?.DopplerHz)
                .Number(link?.WeatherLossDb).Number(link?.TimeLeftS).Number(link?.UsableS)
                .Text(decision.PreviousSatelliteId)
                .Word(served ? "" : Spelt<Reason>.Of(decision.Reason))
                .Text(decision.NextSatelliteId).Word(Words.Time(decision.NextSwitchTime))
                .Number(decision.ThroughputMbps).Number(decision.UsedBandwidthMhz)
                .Text(decision.Gateway).Number(decision.HasPathDelayMs ? decision.PathDelayMs : null)
                .EndRow();
        }
    }

    public void Flush() => csv.Flush();
}
