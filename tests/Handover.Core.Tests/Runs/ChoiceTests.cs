using static Handover.Core.Tests.Cases;

namespace Handover.Core.Tests.Runs;

public sealed class ChoiceTests
{
    private const int None = -1;
    private const double BandwidthMhz = 300;

    // Some of the satellites over the terminals see neither, and the second is short of antennas.
    private static readonly Gateway[] Gateways =
    [
        new("west", new(Angle.FromDegrees(10), Angle.FromDegrees(-5), 0)),
        new("north", new(Angle.FromDegrees(35), Angle.FromDegrees(20), 0)) { AntennaCount = 2 },
    ];

    public static MatrixTheoryData<PolicyKind, bool, bool> Networks =>
        new([.. Enum.GetValues<PolicyKind>().Except([PolicyKind.Planned, default])], [false, true], [false, true]);

    [Theory]
    [MemberData(nameof(Networks))]
    public void Random_choices_never_break_a_constraint(PolicyKind policy, bool sharesBandwidth, bool hasGateways)
    {
        var scenario = Network(policy, sharesBandwidth, hasGateways);
        var random = new Random((int)policy);
        var run = new Run(scenario, Workers.One);
        var reasons = new HashSet<Reason>();
        foreach (var time in scenario.StepTimes())
        {
            var due = scenario.ChangesBetween(run.LastTime, time).SingleOrDefault(new TimedChanges(time, Changes.None));
            var rules = new Rules(scenario, time, run.Preview(due with { Time = time }, DecisionDetail.None, new(100), Cancellation));
            var action = random.Next(2) == 0 ? BadChoiceAction.LeaveToPolicy : BadChoiceAction.LeaveUnserved;
            var choices = rules.RandomChoices(random);

            var changes = due.Changes with { Choices = choices, OnBadChoice = action };
            var result = run.Step(time, [new(time, changes)], DecisionDetail.All, Cancellation);

            rules.AssertKept(choices, action, result);
            reasons.UnionWith(result.RefusedChoices.Select(choice => choice.Reason));
        }

        Assert.Contains(Reason.BelowMask, reasons);
        Assert.Contains(sharesBandwidth && MeetsDemand(policy) ? Reason.NoBandwidthLeft : Reason.SatelliteFull, reasons);
        Assert.Equal(hasGateways, reasons.Contains(Reason.NoGateway));
    }

    [Theory]
    [MemberData(nameof(Networks))]
    public void Previews_and_rejected_steps_leave_no_trace_and_a_step_decides_what_its_preview_said(
        PolicyKind policy, bool sharesBandwidth, bool hasGateways)
    {
        var scenario = Network(policy, sharesBandwidth, hasGateways);
        var undisturbed = new Run(scenario, Workers.One);
        var run = new Run(scenario, Workers.One);
        var stranger = Changes.Of(At("stranger", 10, 10)) with { Gateways = hasGateways ? [new(0, InService: false)] : [] };
        foreach (var time in scenario.StepTimes())
        {
            var due = scenario.ChangesBetween(run.LastTime, time).SingleOrDefault(new TimedChanges(time, Changes.None));
            var impossible = stranger with { Satellites = [new(0, InService: false)], Choices = [new("stranger", 0)] };

            run.Preview(new(time + 700, stranger with { Choices = [new("stranger", None)] }), DecisionDetail.All, new(3), Cancellation);
            Assert.Throws<RefusedChoiceException>(() => run.Step(time, [new(time, impossible)], DecisionDetail.All, Cancellation));
            var preview = run.Preview(due with { Time = time }, DecisionDetail.All, new(3), Cancellation);

            var expected = undisturbed.Step(time, [due with { Time = time }], DecisionDetail.All, Cancellation);
            AssertSame(expected, preview.Result);
            AssertSame(expected, run.Step(time, [due with { Time = time }], DecisionDetail.All, Cancellation));
        }

        Assert.Equal(undisturbed.Summarize().Totals, run.Summarize().Totals);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void Choosing_what_demand_aware_decided_reproduces_it(bool sharesBandwidth, bool hasGateways)
    {
        var scenario = Network(PolicyKind.DemandAware, sharesBandwidth, hasGateways);
        var decided = scenario.Under(PolicyKind.DemandAware);
        var run = new Run(scenario with { Policy = PolicyKind.LookAhead }, Workers.One);

        foreach (var step in decided.Steps)
        {
            var stay = step.Decisions.Where(decision => decision.Transition != Transition.Leave);
            var choices = Changes.None with { Choices = [.. stay.Select(one => new Choice(one.TerminalId, one.Satellite))] };
            run.Step(step.Time, [.. scenario.ChangesBetween(run.LastTime, step.Time), new(step.Time, choices)], default, Cancellation);
        }

        Assert.True(decided.Summary.Totals is { HandoverCount: > 0, OutageCount: > 0 });
        Assert.Equal(decided.Summary.Totals, run.Summarize().Totals);
        Assert.Equal(decided.Summary.Terminals, run.Summarize().Terminals);
    }

    [Fact]
    public void A_stored_step_stands_even_if_its_choice_would_now_be_refused()
    {
        // Satellite 9 is on the far side of the Earth.
        var run = new Run(Paper with { Initial = Changes.Of(At("a", 0, 0)) }, Workers.One);
        var changes = new TimedChanges(Paper.Start, Changes.None with { Choices = [new("a", 9)] });

        var result = run.Replay(changes, DecisionDetail.All, new(new Dictionary<string, int> { ["a"] = 0 }, default), Cancellation);

        Assert.Equal(0, Assert.Single(result.Decisions).Satellite);
    }

    private static Scenario Network(PolicyKind policy, bool sharesBandwidth, bool hasGateways) =>
        Huddle(seed: 7, terminalCount: 50, stepCount: 12, stepS: 45).WithSurprises(seed: 7) with
        {
            Policy = policy,
            TerminalsPerSatellite = sharesBandwidth ? 4 : 2,
            SatelliteBandwidthMhz = sharesBandwidth ? BandwidthMhz : null,
            Gateways = hasGateways ? Gateways : [],
            Planning = new(Effort: 1, HorizonS: 200),
        };

    private static bool MeetsDemand(PolicyKind policy) => policy is PolicyKind.DemandAware or PolicyKind.LookAhead;

    private static void AssertSame(StepResult expected, StepResult actual)
    {
        Assert.Equal(expected.Decisions, actual.Decisions);
        Assert.Equal(
            (expected.Sequence, expected.ServedCount, expected.OutageCount, expected.HandoverCount, expected.Objective),
            (actual.Sequence, actual.ServedCount, actual.OutageCount, actual.HandoverCount, actual.Objective));
    }

    /// <summary>The rules of one step, from the list of links and the scenario's changes, and not from the run.</summary>
    private sealed class Rules
    {
        private readonly Scenario scenario;
        private readonly NetworkAt network;
        private readonly ListedLink[] visible;
        private readonly Dictionary<(string Terminal, int Satellite), Link> allowed;

        public Rules(Scenario scenario, double time, Preview preview)
        {
            this.scenario = scenario;
            network = new(scenario, time);
            allowed = preview.Terminals
                .SelectMany(terminal => terminal.Candidates, (terminal, one) => ((terminal.TerminalId, one.Satellite), one.Link))
                .ToDictionary();

            // Who gets a scarce antenna depends on the run so far, so the list is of what unlimited antennas would allow.
            var unlimited = scenario with { Gateways = [.. scenario.Gateways.Select(one => one with { AntennaCount = null })] };
            visible = [.. new LinkList(unlimited, time, Workers.One).Links(allowedOnly: false)];
            var listed = visible.Where(link => link.Refusal == Reason.None).Select(link => (link.TerminalId, link.Satellite));
            Assert.Empty(allowed.Keys.Except(listed));
            Assert.True(scenario.Gateways.Count > 0 || allowed.Count == listed.Count());
        }

        public List<Choice> RandomChoices(Random random) =>
        [
            .. from id in network.Terminals.Keys
               where random.Next(4) > 0
               let own = visible.Where(link => link.TerminalId == id).Select(link => link.Satellite).ToArray()
               select new Choice(id, random.Next(8) switch
               {
                   0 => None,
                   1 => random.Next(scenario.Constellation.Count),
                   _ => own[random.Next(own.Length)],
               }),
        ];

        public void AssertKept(List<Choice> choices, BadChoiceAction action, StepResult result)
        {
            var given = result.Decisions.Where(one => one.Transition != Transition.Leave).ToDictionary(one => one.TerminalId);
            var served = given.Values.Where(one => one.Satellite != None).ToLookup(one => one.Satellite, one => one.TerminalId);
            Assert.All(served, users => Assert.All(users, id => Assert.Contains((id, users.Key), allowed.Keys)));
            Assert.All(served, users => Assert.True(Fit(users, users.Key, slackMhz: 1e-6)));
            Assert.All(
                given.Values.Where(one => one.Gateway is not null).DistinctBy(one => one.Satellite).CountBy(one => one.Gateway!),
                load => Assert.InRange(load.Value, 1, load.Key.AntennaCount ?? int.MaxValue));

            // A choice is followed unless its link is not allowed, or it does not fit beside the choices that were followed.
            var refused = result.RefusedChoices.Select(one => one.TerminalId).ToHashSet();
            var followed = choices.FindAll(choice => !refused.Contains(choice.TerminalId));
            var chosen = followed.ToLookup(choice => choice.Satellite, choice => choice.TerminalId);
            Assert.All(followed, choice => Assert.Equal(choice.Satellite, given[choice.TerminalId].Satellite));
            Assert.All(result.RefusedChoices, one => Assert.False(HasRoom(chosen, one.TerminalId, one.Satellite)));

            // The policy leaves none of its own terminals unserved while there is a place for it.
            var settled = action == BadChoiceAction.LeaveUnserved ? choices : followed;
            var unserved = given.Keys.Where(id => given[id].Satellite == None).ToHashSet();
            Assert.True(action == BadChoiceAction.LeaveToPolicy || refused.IsSubsetOf(unserved));
            unserved.ExceptWith(settled.Select(choice => choice.TerminalId));
            Assert.DoesNotContain(allowed.Keys, link => unserved.Contains(link.Terminal) && HasRoom(served, link.Terminal, link.Satellite));
        }

        private bool HasRoom(ILookup<int, string> users, string id, int satellite) =>
            allowed.ContainsKey((id, satellite)) && Fit(users[satellite].Append(id), satellite, slackMhz: -1e-6);

        // L2, and L7: a terminal needs D/η, where η = log2(1 + SNR).
        private bool Fit(IEnumerable<string> ids, int satellite, double slackMhz)
        {
            var needMhz = ids.Sum(id => network.Terminals[id].Receiver.DemandMbps / Math.Log2(1 + allowed[(id, satellite)].Snr));
            var limitMhz = MeetsDemand(scenario.Policy) ? scenario.SatelliteBandwidthMhz : null;
            return ids.Count() <= network.Capacities[satellite] && !(needMhz > limitMhz + slackMhz);
        }
    }
}
