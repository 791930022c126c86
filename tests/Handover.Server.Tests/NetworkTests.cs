namespace Handover.Server.Tests;

/// <summary>Shared bandwidth, gateways and real links, as a caller meets them.</summary>
public sealed class NetworkTests : ServerTest
{
    [Fact]
    public async Task OneWebs_gateways_cost_the_reference_handovers_and_outage()
    {
        var scenario = Json<Scenario>("""
            {'start_time': '2026-03-26T12:00:00Z', 'min_elevation_deg': 25, 'terminals_per_satellite': 4,
             'min_time_left_s': 15, 'step_s': 15, 'duration_s': 1800}
            """);
        scenario.Terminals.AddRange(Sites.Example("crowded-150"));
        scenario.Constellation = new() { ElementFiles = { new ElementFile { Content = Shared("elements/oneweb-2026-03-26.tle") } } };

        var without = await Client.SummaryAsync(scenario);
        scenario.GatewayTable = new() { Content = Shared("gateways/oneweb.csv") };
        var with = await Client.SummaryAsync(scenario);

        Assert.Equal(505, without.HandoverCount, 0.02 * 505);
        Assert.Equal(0, without.OutageCount);
        Assert.Equal(604, with.HandoverCount, 0.02 * 604);
        Assert.Equal(945, with.OutageCount, 0.02 * 945);
        Assert.Contains(with.OutageByReason, part => part.Reason == OutageReason.NoGateway);

        static ByteString Shared(string name) => ByteString.CopyFrom(File.ReadAllBytes(SharedData.PathOf(name)));
    }

    // At the epoch p0s0 is 1200 km over (0, 0), so each leg takes 4.003 ms, and Table I's SNR of 17.571 gives η = 4.215.
    [Fact]
    public async Task A_decision_has_its_gateway_delay_and_bandwidth_until_the_gateway_fails()
    {
        var scenario = Json<Scenario>("""
            {'terminals': [{'id': 'a', 'latitude_deg': 0, 'longitude_deg': 0}], 'min_elevation_deg': 80,
             'gateways': [{'id': 'g', 'latitude_deg': 0, 'longitude_deg': 0}], 'satellite_bandwidth_mhz': 50}
            """);
        await using var run = await Client.StartRunAsync(scenario, Cancellation);

        var first = await StepAsync("'elapsed_s': 0");
        var failed = await StepAsync("'elapsed_s': 1, 'gateways': [{'id': 'g', 'in_service': false}]");
        var back = await StepAsync("'elapsed_s': 4, 'gateways': [{'id': 'g', 'in_service': true}]");
        var narrowed = await StepAsync("'elapsed_s': 5, 'satellites': [{'id': 'p0s0', 'bandwidth_mhz': 40}]");

        Assert.Equal(("p0s0", "g", 200), (first.SatelliteId, first.Gateway, first.ThroughputMbps));
        Assert.Equal(8.006, first.PathDelayMs, 0.001);
        Assert.Equal(200 / 4.215, first.UsedBandwidthMhz, 0.01);
        Assert.Equal((Reason.NoGateway, OutageReason.NoGateway, false), (failed.Reason, failed.OutageReason, failed.HasPathDelayMs));
        Assert.Equal(Event.Attach, back.Event);
        Assert.Equal((Reason.NoBandwidthLeft, OutageReason.AllFull), (narrowed.Reason, narrowed.OutageReason));
        var summary = await run.GetSummaryAsync(new() { IncludeTerminals = true }, Cancellation);
        Assert.Equal(0.4, summary.Availability, 1e-9);
        Assert.Equal((summary.Availability, 200), (summary.Terminals[0].Availability, summary.Terminals[0].MeanThroughputMbps));

        async Task<Decision> StepAsync(string fields) => (await run.StepAsync(Json<Step>($"{{{fields}}}"), Cancellation)).Decisions.Single();
    }

    // Set 1 at 1200 km: 10 dBW/MHz − 60 + 15.86 dB/K + 228.6 − 180.05 dB is 14.41 dB, where DVB-S2 has 32APSK 5/6.
    [Theory]
    [InlineData("", 14.41, 400 * 4.8383)]
    [InlineData(", 'modcods': 'dvb-s2'", 14.41, 400 * 4.119540)]
    [InlineData(", 'modcods': 'dvb-s2', 'link': {'terminal_gain_dbi': 29.7, 'bandwidth_mhz': 200}", 4.41, 200 * 1.487473)]
    [InlineData(", 'modcods': 'dvb-s2', 'zenith_gas_loss_db': 4.41, 'carrier_to_interference_db': 10", 6.99, 400 * 1.980636)]
    public async Task A_preset_gives_the_link_and_other_fields_override_it(string fields, double snrDb, double capacityMbps)
    {
        var link = await OverheadAsync(Json<Scenario>($"{{'link_preset': 'set1-leo1200-ka'{fields}}}"));

        Assert.Equal(snrDb, link.SnrDb, 0.02);
        Assert.Equal(capacityMbps, link.CapacityMbps, 0.001 * capacityMbps);
    }

    // Table I gives 12.45 dB overhead.
    [Theory]
    [InlineData("esn0_db,efficiency_bit_per_symbol\n13,4\n12,3\n12.2,2.5")]
    [InlineData("Mode;Spectral efficiency (bit/s/Hz);Ideal Es/N0 (dB)\r\nlow;1,5;-2,35\r\nlow;3,0;12,4\r\nhigh;4;12,5")]
    public async Task A_table_of_modes_may_be_in_any_order(string table) =>
        Assert.Equal(750, (await OverheadAsync(new() { ModcodTable = Table(table) })).CapacityMbps);

    // The satellite is heading north, so the others would have more time left.
    [Theory]
    [InlineData("id,latitude_deg,longitude_deg,antenna_count,in_service\nidle,2,0,,false\nbare,2,0,0,\nlive,-1,0,,TRUE")]
    [InlineData("Name;Gateway ID;Lat;Lon;Mask (deg)\nNear;near;3;5;80\nFar;live;0;5,5;")]
    public async Task A_table_of_gateways_says_which_can_serve(string table)
    {
        var scenario = new Scenario { Terminals = { Sites.At("a", 0, 0) }, MinElevationDeg = 80, DurationS = 0, GatewayTable = Table(table) };

        Assert.Equal("live", (await Client.StepsAsync(scenario)).Single().Decisions.Single().Gateway);
    }

    [Theory]
    [InlineData("gateway_table", "id,latitude_deg,longitude_deg", "t.csv: it has no rows; give a gateway")]
    [InlineData("gateway_table", "id,lat,lon\na,0,0\na,1,1", "line 3: the id \"a\" is on line 2 too; give each gateway its own")]
    [InlineData("gateway_table", "id,lat,lon,antennas\na,0,0,1.5", "line 2: antennas is 1.5; it must be a whole number")]
    [InlineData("gateway_table", "id,lat,lon,in_service\na,0,0,planned", "line 2: in_service is \"planned\"; write true or false")]
    [InlineData("modcod_table", "Eb/N0 (dB),efficiency\n1,2", "found no column for esn0_db")]
    [InlineData("modcod_table", "esn0_db,efficiency\n1,2\n3,", "line 3: efficiency has no value")]
    public Task A_bad_table_is_refused_with_its_line(string field, string table, string message)
    {
        var scenario = new Scenario();
        Scenario.Descriptor.FindFieldByName(field).Accessor.SetValue(scenario, Table(table));

        return RefusedAsync(StatusCode.InvalidArgument, message, () => Client.SummaryAsync(scenario));
    }

    [Theory]
    [InlineData("'satellite_bandwidth_mhz': -1", "scenario.satellite_bandwidth_mhz is -1")]
    [InlineData("'interruption_ms': 'NaN'", "scenario.interruption_ms is NaN")]
    [InlineData("'link_preset': 'set3'", "scenario.link_preset is \"set3\"; it must be one of set1-leo600-ka")]
    [InlineData("'modcods': 'dvb-s2', 'modcod_table': {'content': 'ZXNuMCxlZmZpY2llbmN5CjEsMg=='}", "is given beside modcod_table")]
    [InlineData("'gateways': [{'id': 'g', 'latitude_deg': 0}]", "scenario.gateways[0].longitude_deg is missing")]
    [InlineData("'timeline': [{'elapsed_s': 1, 'gateways': [{'id': 'g'}]}]", "scenario.timeline[0].gateways[0].id is \"g\"")]
    public Task A_bad_field_is_refused_by_name(string fields, string message) =>
        RefusedAsync(StatusCode.InvalidArgument, message, () => Client.SummaryAsync(Json<Scenario>($"{{{fields}}}")));

    [Fact]
    public async Task With_shared_bandwidth_a_satellite_has_no_limit_of_terminals_unless_one_is_stated()
    {
        var scenario = new Scenario { MinElevationDeg = 80, DurationS = 0, SatelliteBandwidthMhz = 200 };
        scenario.Terminals.AddRange(Enumerable.Range(0, 6).Select(i => Sites.At($"t{i}", 0, 0)));

        var unlimited = await Client.SummaryAsync(scenario);
        scenario.TerminalsPerSatellite = 1;
        var limited = await Client.SummaryAsync(scenario);

        // Each needs 47.5 MHz.
        Assert.Equal((4, 1), (unlimited.ServedCount, limited.ServedCount));
    }

    private static TableFile Table(string text) => new() { Name = "t.csv", Content = ByteString.CopyFromUtf8(text) };

    private async Task<Link> OverheadAsync(Scenario scenario)
    {
        scenario.MergeFrom(new Scenario { Terminals = { Sites.At("a", 0, 0) }, MinElevationDeg = 80, DurationS = 0 });
        return (await Client.StepsAsync(scenario)).Single().Decisions.Single().Link;
    }
}
