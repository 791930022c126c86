namespace Handover.Core.Tests.Runs;

public sealed class AvailabilityTests
{
    [Theory]
    [InlineData(60, 0.05, 584, 17_111.9, 0.92078, 0.92051)]
    [InlineData(60, 60, 597, 0, 1, 0.99973)]
    [InlineData(1, 0.05, 584, 247.0, 0.99886, 0.99859)]
    public void Sixty_cities_have_the_reference_figures(
        double stepS, double minTimeLeftS, int handoverCount, double lapseS, double availability, double interrupted)
    {
        var scenario = Cases.WithTerminalsOf(SharedData.PathOf("terminals/cities-60.csv")) with
        {
            Mask = Angle.FromDegrees(25),
            TerminalsPerSatellite = 16,
            DurationS = 3600,
            StepS = stepS,
            MinTimeLeftS = minTimeLeftS,
        };

        var summary = scenario.Under(PolicyKind.DemandAware).Summary;
        var withInterruptions = (scenario with { InterruptionS = 0.1 }).Under(PolicyKind.DemandAware).Summary;

        Assert.Equal(0, summary.Totals.OutageCount);
        Assert.Equal(handoverCount, summary.Totals.HandoverCount, 0.02 * handoverCount);
        Assert.Equal(lapseS, summary.Totals.Delivery.LapseS, 0.02 * lapseS);
        Assert.Equal(availability, summary.Totals.Delivery.Availability, 0.02 * (1 - availability));
        Assert.Equal(interrupted, withInterruptions.Totals.Delivery.Availability, 0.02 * (1 - interrupted));
        Assert.Equal(availability < 0.995, summary.Notices.Any(notice => notice.Kind == NoticeKind.Lapse));
    }

    [Theory]
    [InlineData(PolicyKind.DemandAware, 1, 0.0)]
    [InlineData(PolicyKind.SignalStrength, 2, 0.5)]
    [InlineData(PolicyKind.VisibilityTime, 3, 100.0)]
    public void Each_terminals_lost_time_follows_from_its_decisions(PolicyKind policy, int seed, double interruptionS)
    {
        const double StepS = 45;
        const double CapS = 400;
        var huddle = Cases.Huddle(seed, terminalCount: 16, stepCount: 80, StepS).WithSurprises(seed);

        var outcome = (huddle with { InterruptionS = interruptionS, TimeLeftCapS = CapS }).Under(policy);

        var decisions = outcome.Decisions.ToLookup(decision => decision.TerminalId);
        foreach (var terminal in outcome.Summary.Terminals)
        {
            var own = decisions[terminal.Id].ToList();
            var followed = own.Zip(own.Skip(1))
                .Where(pair => pair.First.Transition != Transition.Leave && pair.Second.Transition != Transition.Leave)
                .Select(pair => pair.First)
                .ToList();
            var delivery = terminal.Counts.Delivery;
            Assert.Equal(StepS * followed.Count, delivery.TimeS, 1e-6);
            Assert.Equal(followed.Where(one => one.Satellite >= 0).Sum(one => StepS - LastsS(one)), delivery.LapseS, 1e-3);
            Assert.Equal(followed.Sum(one => StepS - UsefulS(one)), delivery.LostS, 1e-3);
        }

        Assert.InRange(outcome.Summary.Totals.Delivery.Availability, 0.1, 0.99);

        static double LastsS(Decision decision) => decision.Satellite < 0 ? 0 : Math.Min(StepS, decision.Link.TimeLeftS);

        double UsefulS(Decision decision) =>
            Math.Max(0, LastsS(decision) - (decision.Transition == Transition.Handover ? interruptionS : 0));
    }

    [Fact]
    public void A_time_left_at_its_cap_has_no_lapse()
    {
        var scenario = Cases.Huddle(seed: 1, terminalCount: 3, stepCount: 10, stepS: 60) with { TimeLeftCapS = 5, MinTimeLeftS = 5 };

        Assert.Equal(1, scenario.Under(PolicyKind.DemandAware).Summary.Totals.Delivery.Availability);
    }

    [Fact]
    public void Outage_from_the_default_of_one_terminal_a_satellite_gets_a_notice()
    {
        var crowd = Cases.Huddle(seed: 1, terminalCount: 40, stepCount: 3, stepS: 1);

        var byDefault = crowd.Under(PolicyKind.DemandAware).Summary;
        var stated = (crowd with { TerminalsPerSatellite = 1 }).Under(PolicyKind.DemandAware).Summary;

        Assert.Equal(NoticeKind.DefaultCapacity, Assert.Single(byDefault.Notices).Kind);
        Assert.Empty(stated.Notices);
        Assert.Contains(stated.Terminals, terminal => terminal.Counts is { ServedCount: 0, Delivery.Availability: 0 });
    }
}
