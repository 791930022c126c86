using System.Globalization;

namespace Handover.Core.Tests.Links;

public sealed class LinkBudgetTests
{
    // The report's losses are given as they stand, but for gas, which the model works out from the loss straight up.
    [Fact]
    public void The_30_downlinks_of_TR_38_821_are_within_a_tenth_of_a_decibel()
    {
        var downlinks = Rows("link/tr38821-cases.csv").Where(row => row["direction"] == "DL").ToList();

        Assert.Equal(30, downlinks.Count);
        Assert.All(downlinks, row =>
        {
            var name = $"set{row["set"]}-{row["orbit"].Replace("-", "")}-{row["band"]}".ToLowerInvariant();
            var sine = Angle.FromDegrees(Number(row["elevation_deg"])).Sin;
            var budget = LinkPresets.ByName[name] with { ZenithGasLossDb = Number(row["atmospheric_loss_db"]) * sine };
            string[] others = ["shadow_margin_db", "scintillation_loss_db", "polarization_loss_db", "additional_loss_db"];
            var weather = new Weather { ExtraLossDb = others.Sum(column => Number(row[column])) };
            var rangeKm = Number(row["range_km"]);
            Assert.Equal(Number(row["cnr_db"]), Decibels.FromRatio(ReceiverOf(budget, weather).Snr(rangeKm * sine, rangeKm)), 0.1);
        });
    }

    [Theory]
    [InlineData(30, 0.5, 0, 1)]
    [InlineData(1, 0.5, 0, 5.7369)]
    [InlineData(30, 0, 1, 3.0103)]
    [InlineData(30, 0.25, 1.5, 5.0154)]
    public void Gas_and_scan_loss_follow_the_elevation(double elevationDeg, double gasDb, double exponent, double lossDb)
    {
        var heightKm = 2000 * Angle.FromDegrees(elevationDeg).Sin;

        var snr = ReceiverOf(new() { ZenithGasLossDb = gasDb, ScanLossExponent = exponent }).Snr(heightKm, 2000);

        Assert.Equal(lossDb, Decibels.FromRatio(ReceiverOf(new()).Snr(heightKm, 2000) / snr), 1e-4);
    }

    // Table I gives an SNR of 17.571 at 1200 km, and 1 / (1/17.571 + 1/10) is 6.373.
    [Fact]
    public void Interference_adds_to_the_noise() =>
        Assert.Equal(6.373, ReceiverOf(new() { CarrierToInterferenceDb = 10 }).Snr(1200, 1200), 1e-3);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Capacity_is_that_of_the_best_mode_of_the_standard(bool isExtended)
    {
        var modes = Rows("link/dvb-s2-modcods.csv").Where(row => isExtended || row["standard"] == "DVB-S2")
            .Select(row => new Modcod(Number(row["esn0_db"]), Number(row["efficiency_bit_per_symbol"])))
            .ToList();
        var receiver = ReceiverOf(new() { Modcods = isExtended ? ModcodTable.DvbS2X : ModcodTable.DvbS2 });

        foreach (var snrDb in modes.SelectMany(mode => new[] { mode.EsN0Db - 0.001, mode.EsN0Db + 0.001 }))
        {
            var best = modes.Where(mode => mode.EsN0Db <= snrDb).Select(mode => mode.Efficiency).DefaultIfEmpty().Max();
            Assert.Equal(250 * best, receiver.CapacityMbps(Decibels.ToRatio(snrDb)), 1e-9);
        }
    }

    [Theory]
    [InlineData(PolicyKind.DemandAware, 380, null)]
    [InlineData(PolicyKind.DemandAware, 250, 9.0)]
    [InlineData(PolicyKind.SignalStrength, 380, 9.0)]
    public void A_link_is_usable_until_its_mode_falls_short(PolicyKind policy, double demandMbps, double? carrierToInterferenceDb)
    {
        var scenario = Cases.Scattered(6, seed: 3) with
        {
            Policy = policy,
            DemandMbps = demandMbps,
            Link = new()
            {
                Modcods = ModcodTable.DvbS2,
                ZenithGasLossDb = 0.3,
                ScanLossExponent = 1.4,
                CarrierToInterferenceDb = carrierToInterferenceDb,
            },
        };
        var neededMbps = policy == PolicyKind.DemandAware ? demandMbps : 1;

        var links = scenario.LinksAt(0).ToList();

        Assert.NotEmpty(links);
        foreach (var (id, satellite, link, _) in links)
        {
            double[] before = [0, link.UsableS / 3, link.UsableS * 2 / 3, link.UsableS - 0.005];
            Assert.All(before, time => Assert.True(At(time).Link.CapacityMbps >= neededMbps));
            Assert.True(At(link.UsableS + 0.005).Link.CapacityMbps < neededMbps);
            Assert.Equal(Reason.DemandNotMet, At(link.UsableS + 0.005).Refusal);

            ListedLink At(double time) => scenario.LinksAt(time, allowedOnly: false)
                .Single(other => other.TerminalId == id && other.Satellite == satellite);
        }

        (scenario with { DurationS = 300 }).Under(policy).AssertKeepsEveryRule();
    }

    private static Receiver ReceiverOf(LinkBudget budget, Weather? weather = null) =>
        new(budget, budget.TerminalGainDbi, budget.BandwidthMhz, 0, weather, default);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<Dictionary<string, string>> Rows(string name)
    {
        var lines = File.ReadAllLines(SharedData.PathOf(name)).Select(line => line.Split(',')).ToList();
        return lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary());
    }
}
