using System.Security.Cryptography;

namespace Handover.Server.Tests;

public sealed class SweepTests : ServerTest
{
    // Student's t at 97.5% for 4 degrees of freedom, from the printed tables.
    private const double T4 = 2.776445;

    private const string Small = "'random_terminals': {'count': 12}, 'step_s': 60, 'duration_s': 1800";

    [Theory]
    [InlineData("'min_elevation_deg': 40")]
    [InlineData("'min_elevation_deg': 0")]
    [InlineData("'terminals_per_satellite': 0")]
    [InlineData("'constellation': {'presets': ['iridium']}")]
    [InlineData("'start_time': '2000-01-01T00:07:00Z'")]
    [InlineData("'link': {'satellite_gain_dbi': 30}")]
    [InlineData("'terminals': [{'id': 'a', 'latitude_deg': 1, 'longitude_deg': 2}]")]
    [InlineData("'gateways': [{'id': 'g', 'latitude_deg': 1, 'longitude_deg': 2}]")]
    [InlineData("'satellite_bandwidth_mhz': 60")]
    [InlineData("'link_preset': 'set1-leo1200-s'")]
    public async Task A_variant_gives_what_its_scenario_gives_alone(string field)
    {
        var (results, _) = await SweepAsync($"'scenario': {{{Small}}}, 'variants': [{{}}, {{'scenario': {{{field}}}}}]");

        var alone = await Client.SummaryAsync(Json<Scenario>($"{{{Small}, {field}}}"));
        Assert.Equal(alone.Stretches, results[1].Summary.Stretches);
        Assert.NotEqual(alone.Stretches, results[0].Summary.Stretches);
        Assert.NotEmpty(results[1].Settings);
    }

    [Fact]
    public async Task Groups_of_options_are_merged_and_lists_are_replaced_with_their_tables()
    {
        var request = Json<SweepRequest>("""
            {'scenario': {'duration_s': 0, 'min_elevation_deg': 30, 'link': {'bandwidth_mhz': 500, 'frequency_ghz': 30}},
             'variants': [{'scenario': {'link': {'bandwidth_mhz': 400}, 'terminals': [{'id': 'b', 'latitude_deg': 0, 'longitude_deg': 0}]}},
                          {'same_scenario_as': 0, 'reset_fields': ['min_elevation_deg'], 'policy': 'POLICY_HYSTERESIS'}]}
            """);
        request.Scenario.TerminalTable = new() { Content = ByteString.CopyFromUtf8("id,lat,lon\na,1,2\n") };

        var (results, _) = await SweepAsync(request);

        var expected = Json<Scenario>("""
            {'duration_s': 0, 'link': {'bandwidth_mhz': 400, 'frequency_ghz': 30}, 'demand_mbps': 200,
             'terminals': [{'id': 'b', 'latitude_deg': 0, 'longitude_deg': 0}], 'policy': 'POLICY_HYSTERESIS'}
            """);
        Assert.Equal(expected, Scenario.Parser.ParseJson(results[1].Provenance.Scenario));
        Assert.Equal(["30", ""], results.Select(result => result.Settings.Single(one => one.Name == "min_elevation_deg").Value));
    }

    [Fact]
    public async Task Means_and_paired_differences_have_Students_intervals()
    {
        var request = Json<SweepRequest>($"{{'scenario': {{{Small}}}}}");
        request.Variants.Add(
            from policy in (Policy[])[Policy.SignalStrength, Policy.DemandAware]
            from seed in policy == Policy.DemandAware ? (int[])[4, 3, 2, 1, 0, 0, 9] : [0, 1, 2, 3, 4]
            select new Variant { Policy = policy, Seed = seed });

        var (results, comparison) = await SweepAsync(request);

        Assert.Equal([5, 6], comparison.Groups.Select(group => group.VariantIndexes.Count));
        double[] baseline = [.. results.Take(5).Select(result => (double)result.Summary.HandoverCount)];
        AssertEstimate(baseline, comparison.Groups[0].Figures.HandoverCount);
        var pair = Assert.Single(comparison.Differences);
        Assert.Equal((1, 0, 5), (pair.GroupIndex, pair.BaselineIndex, pair.SeedCount));
        AssertEstimate([.. baseline.Select((count, seed) => results[9 - seed].Summary.HandoverCount - count)], pair.Figures.HandoverCount);
    }

    [Fact]
    public async Task A_sweep_that_is_carried_on_runs_only_the_rest_and_compares_them_all()
    {
        var request = Json<SweepRequest>($"{{'scenario': {{{Small}}}, 'variants': [{{'seed': 1}}, {{'seed': 2}}, {{'seed': 3}}]}}");
        var (whole, comparison) = await SweepAsync(request);

        request.FinishedResults.Add(whole[1]);
        var (rest, again) = await SweepAsync(request);

        Assert.Equal([0, 2], rest.Select(result => result.Index));
        Assert.Equal(comparison, again);
    }

    [Fact]
    public async Task A_terminal_that_was_never_served_lowers_no_figure_of_handovers()
    {
        const string Served = "{'id': 'a', 'latitude_deg': 0, 'longitude_deg': 0}";
        const string Greedy = "{'id': 'b', 'latitude_deg': 9, 'longitude_deg': 9, 'demand_mbps': 1e6}";

        var (results, _) = await SweepAsync($$$"""
            'scenario': {'step_s': 60, 'min_time_left_s': 60}, 'variants': [
                {'scenario': {'terminals': [{{{Served}}}]}}, {'scenario': {'terminals': [{{{Served}}}, {{{Greedy}}}]}},
                {'scenario': {'terminals': [{{{Greedy}}}]}}]
            """);

        var figures = results.ConvertAll(result => result.Figures);
        double handovers = results[0].Summary.HandoverCount;
        Assert.Equal([1, 0.5, 0], figures.Select(run => Math.Round(run.Availability.Mean, 6)));
        Assert.Equal([0, 1, 1], figures.Select(run => run.NeverServedCount.Mean));
        Assert.Equal([handovers, handovers, null], figures.Select(run => run.HandoversPerServedTerminal?.Mean));
        Assert.Equal([handovers, null, null], figures.Select(run => run.HandoversP90?.Mean));
        Assert.Equal(["1 listed #1", "2 listed", "1 listed #2"], results.Select(result => result.Settings[0].Value));
    }

    [Fact]
    public async Task Provenance_repeats_a_run_once_its_files_are_supplied()
    {
        var content = ByteString.CopyFromUtf8("id,lat,lon\na,1,2\n");
        var request = Json<SweepRequest>($"{{'scenario': {{{Small}}}, 'variants': [{{'seed': 7, 'scenario': {{'min_elevation_deg': 20}}}}]}}");
        request.Scenario.TerminalTable = new() { Name = "a.csv", Content = content };

        var result = (await SweepAsync(request)).Results[0];

        Assert.StartsWith("0.1.0", result.Provenance.Version);
        Assert.Equal($"{Convert.ToHexStringLower(SHA256.HashData(content.Span))} a.csv", result.Provenance.Inputs);
        var scenario = Scenario.Parser.ParseJson(result.Provenance.Scenario);
        await RefusedAsync(StatusCode.InvalidArgument, "a.csv", () => Client.SummaryAsync(scenario));
        scenario.TerminalTable.Content = content;
        Assert.Equal(result.Summary.Stretches, (await Client.SummaryAsync(scenario)).Stretches);
    }

    [Theory]
    [InlineData("{'scenario': {'hysteresis': {'margin_db': 9}}}", "varying margin_db changed no figure")]
    [InlineData("{'scenario': {'constellation': {'presets': ['iridium']}}}", "set duration_s")]
    public async Task A_comparison_that_could_mislead_says_so(string variant, string doubt)
    {
        var (_, comparison) = await SweepAsync($"'scenario': {{'random_terminals': {{'count': 2}}, 'step_s': 600}}, 'variants': [{{}}, {variant}]");

        Assert.Contains(doubt, Assert.Single(comparison.Notices).Message);
    }

    [Theory]
    [InlineData("{'scenario': {'min_elevation_deg': 91}}", "variants[1].scenario.min_elevation_deg is 91")]
    [InlineData("{'reset_fields': ['mask']}", "variants[1].reset_fields[0] is \"mask\"")]
    [InlineData("{'same_scenario_as': 1}", "variants[1].same_scenario_as is 1")]
    [InlineData("{'same_scenario_as': -1}", "variants[1].same_scenario_as is -1")]
    [InlineData("{'demand_mbps': 1, 'scenario': {'demand_mbps': 2}}", "variants[1].demand_mbps is also given")]
    [InlineData("{'seed': 1, 'reset_fields': ['random_terminals']}", "variants[1].seed changes nothing")]
    public async Task A_bad_variant_is_named_before_any_runs(string variant, string message)
    {
        await RefusedAsync(StatusCode.InvalidArgument, message, () => SweepAsync($"'scenario': {{{Small}}}, 'variants': [{{}}, {variant}]"));

        Assert.Equal(0, await MetricAsync("handover_handovers_total"));
    }

    private static void AssertEstimate(double[] five, Estimate estimate)
    {
        var mean = five.Average();
        var halfWidth = T4 * Math.Sqrt(five.Sum(value => (value - mean) * (value - mean)) / 4 / 5);
        Assert.NotEqual(0, halfWidth);
        Assert.Equal(mean, estimate.Mean, 1e-9);
        Assert.Equal(mean - halfWidth, estimate.Low, 1e-4);
        Assert.Equal(mean + halfWidth, estimate.High, 1e-4);
    }

    private Task<(List<VariantResult> Results, Comparison Comparison)> SweepAsync(string fields) =>
        SweepAsync(Json<SweepRequest>($"{{{fields}}}"));

    private async Task<(List<VariantResult> Results, Comparison Comparison)> SweepAsync(SweepRequest request)
    {
        request.IncludeComparison = true;
        var replies = await Client.SweepAsync(request, Cancellation).ToListAsync(Cancellation);
        return ([.. replies.Select(reply => reply.Result).OfType<VariantResult>().OrderBy(result => result.Index)], replies[^1].Comparison);
    }
}
