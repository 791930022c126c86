namespace Handover.Server.Tests;

public sealed class ClientNetworkTests : ServerTest
{
    [Fact]
    public async Task A_live_run_takes_gateways_and_MODCODs_from_files_and_a_gateway_fails_in_a_step()
    {
        // At the start, p0s0 is 1200 km straight above the terminals and the gateway.
        var scenario = new Scenario
        {
            Terminals = { Sites.At("a", 0, 0), Sites.At("b", 0, 0) },
            MinElevationDeg = 80,
            Policy = Policy.FairShare,
            SatelliteBandwidthMhz = 100,
            GatewayTable = Load("id,latitude_deg,longitude_deg\nhub,0,0\n"),
            ModcodTable = Load("esn0_db,efficiency_bit_per_symbol\n0,2\n"),
        };
        await using var run = await Client.StartRunAsync(scenario, Cancellation);

        var first = (await run.StepAsync(new() { ElapsedS = 0 }, Cancellation)).Decisions[0];
        var failed = await run.StepAsync(Json<Step>("{'elapsed_s': 1, 'gateways': [{'id': 'hub', 'in_service': false}]}"), Cancellation);
        await run.StepAsync(new() { ElapsedS = 4 }, Cancellation);
        var summary = await run.GetSummaryAsync(cancellationToken: Cancellation);

        Assert.Equal(("hub", 50, 100), (first.Gateway, Math.Round(first.UsedBandwidthMhz, 3), Math.Round(first.ThroughputMbps, 3)));
        Assert.Equal(2 * 1200 / 299.792458, first.PathDelayMs, 1e-3);
        Assert.Equal([OutageReason.NoGateway, OutageReason.NoGateway], failed.Decisions.Select(decision => decision.OutageReason));
        Assert.Equal(0.25, summary.Availability);
    }

    private static TableFile Load(string text)
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, text);
            return TableFile.Load(path);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
